namespace Sets.Onboard;

/// <summary>A ground robot's outline: <c>robot.footprint</c>, or else the rectangle of a length and a width.</summary>
internal static class FootprintParameters
{
    private const string Name = "robot.footprint";

    private static readonly Interval Side = new(0.01, 20), Coordinate = new(-20, 20);

    public static Polygon Read(ParameterSet p)
    {
        double length = p.Real("robot.footprint_length", "Metres, centred on frames.base. robot.footprint takes its place.", Side).Value;
        double width = p.Real("robot.footprint_width", "Metres.", Side).Value;
        var corners = new Parameter<double[]>(p, (value, _) => ReadCorners(value))
        {
            Name = Name,
            Description = "The outline about frames.base, in metres; empty for the rectangle.",
            Access = ParameterAccess.Changeable,
            Range = Coordinate,
            Constraint = "a list of x, y pairs, flat or as Nav2's \"[[x, y], ...]\"",
        };
        return p.Add(corners, null).Value is { Length: > 0 } flat ? ToPolygon(flat) : Polygon.Rectangle(length, width);
    }

    private static Polygon ToPolygon(double[] flat) => new(flat.Chunk(2).Select(pair => (pair[0], pair[1])));

    private static double[] ReadCorners(YamlNode value)
    {
        // ROS has no nested lists, so Nav2 takes them as text, and takes empty text for none.
        YamlNode list = value is YamlScalar { Text: var text } && text.TrimStart() is ['[', ..] or ""
            ? Yaml.ParseValue(string.IsNullOrWhiteSpace(text) ? "[]" : text, value.Place.Source is null ? null : $"{value.Place}")
            : value;
        IReadOnlyList<YamlNode> items = list.AsList(Name, flat => flat.Count >= 6 && flat.Count % 2 == 0);
        IEnumerable<YamlNode> numbers = !items.Any(item => item is YamlList) ? items : items.SelectMany((item, index) =>
            item.AsList($"{Name}[{index}]") is { Count: 2 } pair ? pair : throw item.Expected($"{Name}[{index}]", "a pair of x and y"));
        double[] flat = [.. numbers.Select(number =>
            number.AsReal(Name) is var metres && Coordinate.Contains(metres)
                ? metres
                : throw number.Expected(Name, $"{Coordinate} metres"))];
        if (flat.Length % 2 != 0)
        {
            throw list.Expected(Name, "a list of x, y pairs");
        }

        try
        {
            return flat.Length == 0 || ToPolygon(flat) is { Length: >= 0.01, Width: >= 0.01 } ? flat
                : throw new ArgumentException("must be at least 0.01 m long and wide");
        }
        catch (ArgumentException refusal)
        {
            throw value.Place.Error($"{Name} {refusal.Message}");
        }
    }
}
