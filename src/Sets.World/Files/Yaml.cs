using YamlDotNet.Core;
using YamlDotNet.Core.Events;

namespace Sets.World;

/// <summary>
/// Loads YAML into nodes that know their line, within <see cref="InputLimits"/>. Tags are ignored: the reader knows the types.
/// </summary>
internal sealed class Yaml
{
    private readonly Parser _parser;
    private readonly string? _source;
    private readonly bool _hasLines;
    private readonly Dictionary<AnchorName, (YamlNode Node, int Values, int Height)> _anchors = [];
    private int _values;
    private int _aliases;
    private int _deepest;

    private Yaml(string text, string? source, bool hasLines)
    {
        _parser = new Parser(new StringReader(text));
        _source = source;
        _hasLines = hasLines;
    }

    public static YamlNode Load(string path) => Parse(TextFile.Read(path), path);

    /// <summary>One document; an empty one is an empty scalar. <paramref name="source"/> names it in errors.</summary>
    public static YamlNode Parse(string text, string source) => Parse(text, source, hasLines: true);

    /// <summary>A value from the command line or a service, which has no line to name.</summary>
    public static YamlNode ParseValue(string text, string? source) => Parse(text, source, hasLines: false);

    private static YamlNode Parse(string text, string? source, bool hasLines)
    {
        if (text.Length > InputLimits.TextFileBytes)
        {
            throw new Place(source).Error($"the text is longer than the limit of {InputLimits.TextFileBytes} characters");
        }

        // Text pasted from a web page is indented with no-break spaces, which YAML would take as part of a key.
        text = text.Replace('\u00A0', ' ');
        var yaml = new Yaml(text, source, hasLines);
        int control = text.AsSpan().IndexOfAnyInRange('\0', '\b');
        if (control >= 0)
        {
            throw yaml.At(text.AsSpan(0, control).Count('\n') + 1).Error("this is not text: it holds a control character");
        }

        try
        {
            return yaml.ReadDocument();
        }
        catch (Exception error) when (error is YamlException or InvalidOperationException or ArgumentException)
        {
            // YamlDotNet's scanner throws the last two, with no position, for some unclosed brackets and bad escapes.
            throw yaml.SyntaxError(text.Split('\n'), error as YamlException);
        }
    }

    private BadInputException SyntaxError(string[] lines, YamlException? error)
    {
        long line = Math.Clamp(error?.Start.Line ?? _parser.Current?.End.Line ?? 1, 1, lines.Length);
        int tabbed = Array.FindIndex(lines, row => row.TrimStart(' ').StartsWith('\t') && row.Trim() is not ("" or ['#', ..])) + 1;
        if (tabbed > 0 && (tabbed <= line || error?.Message.Contains(" tab", StringComparison.Ordinal) == true))
        {
            return At(tabbed).Error("this line is indented with a tab, and YAML allows only spaces");
        }

        var near = new YamlScalar(At(line), lines[line - 1].Trim());
        return near.Error($"not valid YAML near {near.Summary}: {error?.Message ?? "check the brackets and quotes"}");
    }

    private YamlNode ReadDocument()
    {
        YamlNode? document = null;
        _parser.Consume<StreamStart>();
        while (_parser.TryConsume<DocumentStart>(out _))
        {
            YamlNode node = Read(1);
            _parser.Consume<DocumentEnd>();
            if (node is not YamlScalar { Text: "" })
            {
                document = document is null ? node : throw node.Error("a second YAML document starts here; a file holds one");
            }
        }

        _parser.Consume<StreamEnd>();
        return document ?? new YamlScalar(At(1), "");
    }

    private YamlNode Read(int depth)
    {
        if (_parser.TryConsume<AnchorAlias>(out var alias))
        {
            return Follow(alias, depth);
        }

        NodeEvent start = _parser.Consume<NodeEvent>();
        Place place = At(start.Start.Line);
        int valuesBefore = _values, deepestBefore = _deepest;
        _deepest = 0;
        Count(place, 1, depth);
        YamlNode node = start switch
        {
            Scalar scalar when scalar.Value.Contains(TextFile.Undecodable) =>
                throw place.Error($"'{scalar.Value}' is in an unknown encoding; save the file as UTF-8"),
            Scalar scalar => new YamlScalar(place, scalar.Value),
            SequenceStart => ReadList(place, depth),
            _ => ReadMap(place, depth),
        };
        if (!start.Anchor.IsEmpty)
        {
            _anchors[start.Anchor] = (node, _values - valuesBefore, _deepest - depth);
        }

        _deepest = Math.Max(_deepest, deepestBefore);
        return node;
    }

    private YamlList ReadList(Place place, int depth)
    {
        List<List<YamlNode>> groups = [];
        long? afterComma = null;
        while (!_parser.TryConsume<SequenceEnd>(out _))
        {
            Scalar? plain = _parser.Accept<Scalar>(out var next) && next.Style == ScalarStyle.Plain ? next : null;
            if (plain is null || plain.Start.Index != afterComma)
            {
                groups.Add([]);
            }

            groups[^1].Add(Read(depth + 1));
            afterComma = plain?.End.Index + 1;
        }

        return new YamlList(place, [.. groups.SelectMany(group => group)]) { OtherReading = DecimalCommas.In(groups) };
    }

    private YamlMap ReadMap(Place place, int depth)
    {
        List<(YamlScalar Key, YamlNode Value)> entries = [];
        while (!_parser.TryConsume<MappingEnd>(out _))
        {
            YamlNode key = Read(depth + 1);
            entries.Add((key as YamlScalar ?? throw key.Expected("a key", "text"), Read(depth + 1)));
        }

        return new YamlMap(place, entries);
    }

    private YamlNode Follow(AnchorAlias alias, int depth)
    {
        Place place = At(alias.Start.Line);
        if (!_anchors.TryGetValue(alias.Value, out var anchor))
        {
            throw place.Error($"no anchor &{alias.Value} ends before this alias; put text that starts with * in quotes");
        }

        Count(place, anchor.Values, depth + anchor.Height);
        return ++_aliases <= InputLimits.YamlAliases
            ? anchor.Node
            : throw place.Error($"past the limit of {InputLimits.YamlAliases} aliases");
    }

    private void Count(Place place, int more, int depth)
    {
        _deepest = Math.Max(_deepest, depth);
        if (depth > InputLimits.YamlDepth)
        {
            throw place.Error($"nested deeper than the limit of {InputLimits.YamlDepth} levels");
        }

        if ((_values += more) > InputLimits.YamlValues)
        {
            throw place.Error($"past the limit of {InputLimits.YamlValues} values, counting what aliases stand for");
        }
    }

    private Place At(long line) => new(_source, _hasLines ? line : 0);
}
