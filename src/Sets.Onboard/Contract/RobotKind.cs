namespace Sets.Onboard;

/// <summary>A robot that the commands know by name.</summary>
/// <param name="name">Also the default name of its node.</param>
/// <param name="defaults">The text of a ROS parameter file, which comes after config/common.yaml and before the user's.</param>
/// <param name="create">Makes the robot, at the start and for each change of a parameter.</param>
public sealed class RobotKind(string name, string defaults, Func<Declarations, Robot> create)
{
    private static readonly string Common = ReadCommon();

    public string Name => name;

    /// <summary>The default name of its controller's node, if <see cref="Robot.CreateController"/> makes one.</summary>
    public string? ControllerName { get; init; }

    /// <summary>
    /// Whether it is the authors' experiment: the default of <c>bench</c>, whose paper's study then takes their settings.
    /// </summary>
    public bool IsBenchmark { get; init; }

    /// <summary>
    /// For each earlier release of the robot, a parameter file of the defaults that have changed since. With them, <c>tune</c> goes on
    /// with that release's results.
    /// </summary>
    public IReadOnlyList<string> EarlierDefaults { get; init; } = [];

    /// <summary>Each parameter that it has gained since its first release, with its default: <c>goal.patience: 20.0</c>.</summary>
    public IReadOnlyList<string> LaterParameters { get; init; } = [];

    /// <summary>What no file gives.</summary>
    internal PlannerOptions PlannerDefaults { get; init; } = new();

    internal IEnumerable<ParameterSource> Defaults =>
        [ParameterSource.FromText("config/common.yaml", Common), ParameterSource.FromText($"the defaults of {name}", defaults), .. Changes];

    /// <summary>The robot as each earlier release had it.</summary>
    internal IEnumerable<RobotKind> Earlier => EarlierDefaults.Select(text => new RobotKind(name, defaults, create)
    {
        PlannerDefaults = PlannerDefaults,
        LaterParameters = LaterParameters,
        Changes = [ParameterSource.FromText($"the earlier defaults of {name}", text)],
    });

    private ParameterSource[] Changes { get; init; } = [];

    /// <exception cref="BadInputException">A parameter cannot be meant.</exception>
    internal Robot Create(ParameterSet parameters) => Create(parameters, create);

    internal T Create<T>(ParameterSet parameters, Func<Declarations, T> make)
        where T : Robot
    {
        T robot = make(new Declarations(parameters) { PlannerDefaults = PlannerDefaults });
        robot.Sources.CheckFor(robot, name);
        robot.Sim.DeclareStart(robot.Declared, robot.Layout);
        return robot;
    }

    private static string ReadCommon()
    {
        using var reader = new StreamReader(typeof(RobotKind).Assembly.GetManifestResourceStream("common.yaml")!);
        return reader.ReadToEnd();
    }
}
