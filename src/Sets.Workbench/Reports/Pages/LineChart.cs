namespace Sets.Workbench;

internal enum SeriesStyle
{
    Line,

    /// <summary>A line with a dot at each point.</summary>
    Marked,

    /// <summary>A value that holds until the next.</summary>
    Steps,

    Dots,

    /// <summary>A grey dashed line: a limit, or something to compare with.</summary>
    Reference,
}

/// <summary>An axis. A logarithmic one leaves out what is not positive.</summary>
internal sealed record Axis(string Label, bool IsLog = false)
{
    /// <summary>The run's time. A chart over it follows the slider, and moves it.</summary>
    public static Axis Time { get; } = new("time (s)");

    /// <summary>Values that the axis reaches, whatever the data.</summary>
    public IReadOnlyList<double> Includes { get; init; } = [];

    /// <summary>Names for 0, 1, 2 and so on, in place of numbers.</summary>
    public IReadOnlyList<string> Categories { get; init; } = [];

    public JsonObject ToJson() => new()
    {
        ["label"] = Label,
        ["log"] = IsLog,
        ["time"] = ReferenceEquals(this, Time),
        ["includes"] = Json.List(Includes, Json.Number),
        ["categories"] = Json.List(Categories, name => name),
    };
}

/// <summary>Points in order of x. A y that is not finite is a gap.</summary>
internal sealed record Series(string Name, IReadOnlyList<(double X, double Y)> Points, SeriesStyle Style = SeriesStyle.Line)
{
    /// <summary>A band about a line, or a whisker through each dot: none, or one pair a point.</summary>
    public IReadOnlyList<(double Low, double High)> Spread { get; init; } = [];

    public JsonObject ToJson() => new()
    {
        ["name"] = Name,
        ["style"] = Style.ToString().ToLowerInvariant(),
        ["x"] = Json.List(Points, point => Json.Number(point.X)),
        ["y"] = Json.List(Points, point => Json.Number(point.Y)),
        ["low"] = Json.List(Spread, band => Json.Number(band.Low)),
        ["high"] = Json.List(Spread, band => Json.Number(band.High)),
    };
}

internal sealed record LineChart(string Title, Axis X, Axis Y, IReadOnlyList<Series> Series, string Note = "") : IBlock
{
    public JsonObject ToJson() => new()
    {
        ["kind"] = "chart",
        ["title"] = Title,
        ["note"] = Note,
        ["x"] = X.ToJson(),
        ["y"] = Y.ToJson(),
        ["series"] = Json.List(Series, series => series.ToJson()),
    };
}
