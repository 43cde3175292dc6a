namespace Sets.Onboard;

/// <summary>
/// Where a robot declares its parameters and topics. Each method for a parameter gives the value in force, and throws
/// <see cref="BadInputException"/> if a file or an argument gives one that is not allowed. A <c>fallback</c> is the default of a parameter
/// that the robot's defaults do not hold. One that is <c>readOnly</c> can be set only at the start.
/// </summary>
public sealed partial class Declarations
{
    private readonly HashSet<string> _lists = [];

    internal Declarations(ParameterSet parameters) => Parameters = parameters;

    /// <summary>The least occupancy, of 100, that is a hazard.</summary>
    public int HazardThreshold => Integer("hazards.threshold", "The least occupancy that is a hazard.", new(1, 100), readOnly: true);

    internal ParameterSet Parameters { get; }

    internal PlannerOptions PlannerDefaults { get; init; } = new();

    public double Real(string name, string description, Interval? range = null, double? fallback = null, bool readOnly = false) =>
        Parameters.Real(name, description, range, fallback, readOnly).Value;

    public int Integer(string name, string description, Interval? range = null, int? fallback = null, bool readOnly = false) =>
        Parameters.Integer(name, description, range, fallback, readOnly).Value;

    public bool Flag(string name, string description, bool? fallback = null, bool readOnly = false) =>
        Parameters.Flag(name, description, fallback, readOnly).Value;

    /// <summary>A member of an enum, spelt in snake case: <c>BestEffort</c> is <c>best_effort</c>.</summary>
    public T Choice<T>(string name, string description, T? fallback = null, bool readOnly = false)
        where T : struct, Enum => Parameters.Choice(name, description, fallback, readOnly).Value;

    /// <summary>A flat list of numbers, of a fixed <paramref name="length"/>, or in groups such as x, y pairs.</summary>
    public double[] Reals(
        string name, string description, int? length = null, int groupOf = 1, Interval? range = null, double[]? fallback = null,
        bool readOnly = false)
    {
        _lists.Add(name);
        return Parameters.Reals(name, description, length, groupOf, range, fallback, readOnly).Value;
    }

    /// <summary>A flat list for which giving none, which is null, is not the same as giving an empty one.</summary>
    public double[]? RealsIfGiven(string name, string description, int groupOf, Interval range) =>
        Parameters.RealsIfGiven(name, description, groupOf, range);

    /// <summary>The outline of <c>robot.footprint</c>, or else of <c>robot.footprint_length</c> and <c>robot.footprint_width</c>.</summary>
    public Polygon Footprint() => FootprintParameters.Read(Parameters);

    /// <summary>A parameter that names a file. It is loaded once, as the node starts; the path is empty if none is given.</summary>
    public Input<T> File<T>(string name, string description, Func<string, T> load)
        where T : class
    {
        string path = Parameters.Path(name, description).Value;
        return Add("", _ => load(path), (loaded, _) => loaded);
    }

    internal bool HasList(string name) => _lists.Contains(name);
}
