namespace Sets.Ros;

/// <summary>One value that a file or an argument gives a parameter.</summary>
/// <param name="Place">Where the name stands.</param>
/// <param name="Folder">What a path in the value is relative to; null in a built-in file, whose paths stay as they are.</param>
/// <param name="IsShared">Whether it is in a file's wildcard section, which other nodes may read too.</param>
internal sealed record Assignment(string Name, YamlNode Value, Place Place, string? Folder, bool IsShared)
{
    /// <summary>Whether a bag holds it. Nobody can mend a name there that this version no longer has, so that is only a warning.</summary>
    public bool IsRecorded { get; init; }
}

/// <summary>A parameter file or a <c>-p</c> argument: one layer of values, for the nodes that its sections name.</summary>
internal sealed class ParameterSource
{
    private const string Marker = "ros__parameters";

    private readonly List<(string Pattern, List<Assignment> Assignments)> _sections = [];
    private readonly string _label;
    private readonly string? _folder;

    private ParameterSource(string label, string? folder)
    {
        _label = label;
        _folder = folder;
    }

    public static ParameterSource FromFile(string path) =>
        FromText(path, TextFile.Read(path), Path.GetDirectoryName(Path.GetFullPath(path)));

    /// <summary>A parameter file that is not on disk, such as a robot's built-in defaults.</summary>
    public static ParameterSource FromText(string label, string text, string? folder = null)
    {
        var source = new ParameterSource(label, folder);
        YamlNode root = Yaml.Parse(text, label);
        BadInputException.ThrowIf(root is YamlScalar { Text: "" }, $"{label}: the parameter file is empty");
        source.ReadSections(root.AsMap("a parameter file"), "");
        return source;
    }

    /// <summary>From <c>[node:]name:=value</c>, where the value is YAML.</summary>
    public static ParameterSource FromAssignment(string text)
    {
        var place = new Place($"-p {text}");
        if (text.Split(":=", 2) is not [string left, string value] || left.Trim().Length == 0)
        {
            throw place.Error("expected name:=value");
        }

        (string? node, string name) = RemapRule.SplitNode(left.Trim());
        var source = new ParameterSource(place.ToString(), Environment.CurrentDirectory);

        // A shell has removed the quotes that would protect a path with # or a colon in it, so plain text is taken as it is.
        // ros2 launch passes a whole YAML document, line ends included.
        YamlNode parsed = value.Contains('\n') || value.TrimStart() is ['[' or '{' or '"' or '\'' or '!', ..]
            ? Yaml.ParseValue(value, source._label)
            : new YamlScalar(place, value.Trim());
        source._sections.Add((node is null ? "/**" : $"/**/{node}", [.. source.Flatten(name, place, parsed, isShared: false)]));
        return source;
    }

    /// <summary>The parameters that a bag holds, less one.</summary>
    public static ParameterSource FromRecording(string label, string text, string leftOut)
    {
        var source = new ParameterSource(label, folder: null);
        source._sections.AddRange(
            FromText(label, text)
                ._sections.Select(section =>
                    (
                        section.Pattern,
                        section.Assignments.Where(value => value.Name != leftOut).Select(value => value with { IsRecorded = true }).ToList()
                    )));
        return source;
    }

    /// <summary>The values for a node, in the order written.</summary>
    /// <exception cref="BadInputException">No section is for this node.</exception>
    public IEnumerable<Assignment> For(NodeName node)
    {
        string[] name = node.FullName[1..].Split('/');
        var matching = _sections.FindAll(section => Matches(section.Pattern[1..].Split('/'), name));
        if (matching.Count == 0)
        {
            string found = _sections.Count == 0 ? "none" : string.Join(", ", _sections.Select(section => section.Pattern).Distinct());
            throw new BadInputException(
                $"{_label}: no section matches the node {node}. Sections found: {found}. Use /**/{node.Name}, or /** for every node");
        }

        return matching.SelectMany(section => section.Assignments);
    }

    /// <summary>ROS's wildcards: <c>*</c> is one part of a name, and <c>**</c> is any number of parts.</summary>
    private static bool Matches(string[] pattern, string[] name)
    {
        // matched[n] says whether the pattern so far can stand for the first n parts.
        bool[] matched = [true, .. new bool[name.Length]];
        foreach (string part in pattern)
        {
            bool[] before = matched;
            matched = [.. before.Select((_, n) => part == "**"
                ? before.AsSpan(0, n + 1).Contains(true)
                : n > 0 && before[n - 1] && (part == "*" || part == name[n - 1]))];
        }

        return matched[^1];
    }

    private void ReadSections(YamlMap map, string pattern)
    {
        foreach ((YamlScalar key, YamlNode value) in map.Entries)
        {
            if (key.Text == Marker && pattern.Length > 0)
            {
                bool isEmpty = value is YamlScalar { Text: "" };
                _sections.Add((pattern, isEmpty ? [] : [.. Flatten("", key.Place, value.AsMap(Marker), pattern.EndsWith('*'))]));
            }
            else if (key.Text == Marker)
            {
                throw key.Error($"{Marker} must be under a node's name, or under /** for every node");
            }
            else if (value is YamlMap inner)
            {
                ReadSections(inner, Join(pattern + "/", key.Text.Trim().Trim('/'), key.Place));
            }
            else
            {
                throw key.Error($"{key.Text} is not under '{Marker}:' (with two underscores), which goes under a node's name or /**");
            }
        }
    }

    private IEnumerable<Assignment> Flatten(string name, Place place, YamlNode value, bool isShared) => value is YamlMap map
        ? map.Entries.SelectMany(entry => Flatten(
            Join(name.Length == 0 ? "" : name + ".", entry.Key.Text.Trim(), entry.Key.Place), entry.Key.Place, entry.Value, isShared))
        : [new Assignment(Join("", name, place), value, place, _folder, isShared)];

    private static string Join(string prefix, string part, Place place) => prefix.Length + part.Length <= InputLimits.NameLength
        ? prefix + part
        : throw place.Error($"this name is longer than the limit of {InputLimits.NameLength} characters");
}
