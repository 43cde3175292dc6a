using System.Globalization;

namespace Sets.World;

/// <summary>A value in a YAML document. Each <c>As</c> method reads it as people write that type, or throws with its place.</summary>
public abstract class YamlNode
{
    private protected YamlNode(Place place) => Place = place;

    /// <summary>Where it stands, such as <c>robot.yaml:12</c>.</summary>
    internal Place Place { get; }

    /// <summary>The value in a few words, for an error.</summary>
    internal abstract string Summary { get; }

    /// <summary>The value of a key that must be there.</summary>
    public YamlNode this[string key] => Find(key) ?? throw new Place(Place.Source).Error($"{key} is missing");

    /// <param name="text">A document.</param>
    /// <param name="source">Names it in errors.</param>
    public static YamlNode Parse(string text, string source) => Yaml.Parse(text, source);

    /// <summary>The value of a key; null if there is no such key, or this has no keys. A key that is given twice is refused.</summary>
    public YamlNode? Find(string key) => (this as YamlMap)?.Entries.Where(entry => entry.Key.Text == key).ToArray() switch
    {
        null or [] => null,
        [var only] => only.Value,
        [var first, var second, ..] => throw second.Key.Error($"{key} was already given on line {first.Key.Place.Line}"),
    };

    /// <param name="name">What the value is, for the error.</param>
    internal YamlMap AsMap(string name) => this as YamlMap ?? throw Expected(name, "'key: value' lines");

    public IReadOnlyList<YamlNode> AsList(string name) =>
        (this as YamlList)?.Items ?? throw Expected(name, "a list in brackets, such as [1.0, 2.0]");

    /// <summary>Refuses a list that makes sense only with decimal commas. Otherwise a comma separates, as it does for ROS.</summary>
    /// <param name="name">What the value is, for the error.</param>
    /// <param name="fits">Whether some items could be meant.</param>
    internal IReadOnlyList<YamlNode> AsList(string name, Func<IReadOnlyList<YamlNode>, bool> fits) =>
        this is YamlList { OtherReading: { } other } list && (other.IsCertain || !fits(list.Items))
            ? throw Error(DecimalCommas.Problem(name, other.Example))
            : AsList(name);

    public string AsText(string name) => (this as YamlScalar)?.Text ?? throw Expected(name, "text");

    public bool AsBool(string name) => Word() switch
    {
        "true" or "yes" or "y" or "on" or "1" => true,
        "false" or "no" or "n" or "off" or "0" => false,
        _ => throw Expected(name, "true or false"),
    };

    /// <summary>
    /// Takes <c>50</c>, <c>4.</c>, <c>.3</c> and <c>5e-06</c>, quoted or not. Infinities and NaN are the caller's to refuse.
    /// </summary>
    public double AsReal(string name) => Word() switch
    {
        ".inf" or "+.inf" or "inf" or "+inf" => double.PositiveInfinity,
        "-.inf" or "-inf" => double.NegativeInfinity,
        ".nan" or "-.nan" => double.NaN,
        string word when double.TryParse(word, NumberStyles.Float, CultureInfo.InvariantCulture, out double value) => value,
        string word when word.Contains(',') => throw Expected(name, "a number with a decimal point and no comma, such as 0.5"),
        _ => throw Expected(name, "a number"),
    };

    /// <summary>Takes <c>1000</c>, <c>1000.0</c>, <c>1e3</c> and <c>0x3e8</c>.</summary>
    public long AsInteger(string name)
    {
        const double LargestExact = 1L << 53;
        string word = Word();
        CultureInfo culture = CultureInfo.InvariantCulture;
        if (long.TryParse(word, NumberStyles.Integer, culture, out long whole)
            || (word is ['0', 'x', .. string hex] && long.TryParse(hex, NumberStyles.AllowHexSpecifier, culture, out whole) && whole >= 0))
        {
            return whole;
        }

        if (word is [>= '1' and <= '9', .., '.', '0', '0', '0'] and { Length: <= 7 })
        {
            throw Expected(name, "a whole number with no separator, since this point may mark either thousands or decimals");
        }

        return double.TryParse(word, NumberStyles.Float, culture, out double real) && double.IsInteger(real)
            && Math.Abs(real) < LargestExact
            ? (long)real
            : throw Expected(name, "a whole number");
    }

    public BadInputException Error(string problem) => Place.Error(problem);

    public BadInputException Expected(string name, string expectation) => Error($"{name} must be {expectation}, but is {Summary}");

    /// <summary>The text in lower case, with the minus sign that word processors use made plain.</summary>
    private string Word() => (this as YamlScalar)?.Text.Trim().Replace('\u2212', '-').ToLowerInvariant() ?? "";
}

internal sealed class YamlScalar(Place place, string text) : YamlNode(place)
{
    public string Text => text;

    internal override string Summary => text.Length == 0 ? "empty" : text.Length > 60 ? $"'{text[..60]}...'" : $"'{text}'";
}

internal sealed class YamlList(Place place, IReadOnlyList<YamlNode> items) : YamlNode(place)
{
    public IReadOnlyList<YamlNode> Items => items;

    public DecimalCommas? OtherReading { get; init; }

    internal override string Summary => $"a list of {items.Count}";
}

internal sealed class YamlMap(Place place, IReadOnlyList<(YamlScalar Key, YamlNode Value)> entries) : YamlNode(place)
{
    /// <summary>In the file's order, repeated keys included.</summary>
    public IReadOnlyList<(YamlScalar Key, YamlNode Value)> Entries => entries;

    internal override string Summary => "a group of keys";
}

/// <summary>Where input came from: a file and a line, or an argument and line 0. With no source, an error is the problem alone.</summary>
internal readonly record struct Place(string? Source, long Line = 0)
{
    public BadInputException Error(string problem) => new(Source is null ? problem : $"{this}: {problem}");

    public override string ToString() => Line > 0 ? $"{Source}:{Line}" : Source ?? "";
}
