using Sets.Nodes.Generic;
using Sets.Nodes.Glider;
using Sets.Nodes.Quadrotor;
using Sets.Nodes.Spacecraft;
using Sets.Nodes.Tracked;
using Sets.Ros;

namespace Sets.Nodes;

/// <summary>A robot that the commands know by name. Its defaults are config/common.yaml, then config/NAME.yaml.</summary>
/// <param name="Name">Also the default name of its node.</param>
/// <param name="Create">Declares and reads its parameters.</param>
internal sealed record RobotKind(string Name, Func<ParameterSet, Robot> Create)
{
    public static IReadOnlyList<RobotKind> All { get; } =
    [
        new("tracked_vehicle", parameters => new TrackedRobot(parameters)),
        new("quadrotor", parameters => new QuadrotorRobot(parameters)),
        new("spacecraft", parameters => new SpacecraftRobot(parameters)),
        new("glider", parameters => new GliderRobot(parameters)),
        new("glider_benchmark", GliderBenchmark.Create),
        new("double_integrator", parameters => new DoubleIntegratorRobot(parameters)),
    ];

    /// <summary>Defaults in place of config/NAME.yaml, for a robot that is not built in.</summary>
    public ParameterSource? OwnDefaults { get; init; }

    public IEnumerable<ParameterSource> Defaults => [Embedded("common"), OwnDefaults ?? Embedded(Name)];

    public static RobotKind Named(string name) =>
        All.FirstOrDefault(kind => kind.Name.Equals(name.Replace('-', '_'), StringComparison.OrdinalIgnoreCase))
        ?? throw new BadInputException($"there is no robot '{name}'. The robots are {string.Join(", ", All.Select(kind => kind.Name))}");

    /// <summary>A file under config/, as it was built in.</summary>
    public static string EmbeddedText(string path)
    {
        using var reader =
            new StreamReader(typeof(RobotKind).Assembly.GetManifestResourceStream(path) ?? throw new FileNotFoundException(path));
        return reader.ReadToEnd();
    }

    private static ParameterSource Embedded(string name) =>
        ParameterSource.FromText($"config/{name}.yaml", EmbeddedText($"config/{name}.yaml"));
}
