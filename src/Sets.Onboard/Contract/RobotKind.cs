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

    /// <summary>What no file gives.</summary>
    internal PlannerOptions PlannerDefaults { get; init; } = new();

    internal IEnumerable<ParameterSource> Defaults =>
        [ParameterSource.FromText("config/common.yaml", Common), ParameterSource.FromText($"the defaults of {name}", defaults), .. Changes];

    private ParameterSource[] Changes { get; init; } = [];

    /// <summary>The robot under other defaults, such as an earlier release's.</summary>
    internal RobotKind With(ParameterSource changes) =>
        new(name, defaults, create) { PlannerDefaults = PlannerDefaults, Changes = [changes] };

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
