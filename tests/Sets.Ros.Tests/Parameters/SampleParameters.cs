namespace Sets.Ros.Tests;

/// <summary>One parameter of each kind.</summary>
internal sealed class SampleParameters
{
    public SampleParameters(params IEnumerable<ParameterSource> sources)
        : this(new NodeName("planner"), sources)
    {
    }

    public SampleParameters(NodeName node, params IEnumerable<ParameterSource> sources)
    {
        Set = new ParameterSet(node, sources);
        Rate = Set.Real("planner.rate", "Plans a second.", Interval.Positive, 10);
        Horizon = Set.Integer("planner.horizon", "Steps.", new(1, 100), 16);
        Method = Set.Choice<SampleMethod>("planner.method", "How to search.", SampleMethod.Sets);
        Route = Set.Reals("route", "x, y pairs.", groupOf: 2, fallback: []);
        Enabled = Set.Flag("enabled", "On or off.", false);
        Name = Set.Text("name", "Fixed text.", "", readOnly: true);
        Map = Set.Path("map", "A file.", "");
        Set.Texts("tags", "Some words.", []);
    }

    public ParameterSet Set { get; }

    public Parameter<double> Rate { get; }

    public Parameter<int> Horizon { get; }

    public Parameter<SampleMethod> Method { get; }

    public Parameter<double[]> Route { get; }

    public Parameter<bool> Enabled { get; }

    public Parameter<string> Name { get; }

    public Parameter<string> Map { get; }

    /// <summary>A file called <c>f.yaml</c> whose third line is the first of these.</summary>
    public static ParameterSource FileOf(string lines, string section = "/**") =>
        ParameterSource.FromText(
            "f.yaml",
            $"{section}:\n  ros__parameters:\n    {lines.Replace("\n", "\n    ", StringComparison.Ordinal)}\n");
}

internal enum SampleMethod
{
    Sets,
    UdMcts,
}
