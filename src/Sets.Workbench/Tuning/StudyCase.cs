using System.Security.Cryptography;
using System.Text;
using Serilog.Core;
using Serilog.Events;

namespace Sets.Workbench;

/// <summary>One scenario or bag that every candidate is tried on.</summary>
/// <param name="name">As the user gave it.</param>
internal abstract class StudyCase(string name)
{
    /// <summary>A poor candidate warns at every step. <c>--log-level</c> still shows that.</summary>
    public const LogEventLevel Quiet = LogEventLevel.Fatal;

    /// <summary>
    /// Parameters that the first results files did not know. A digest leaves each out while it has this value, or if its name
    /// begins with this and a dot. A robot adds its own <see cref="RobotKind.LaterParameters"/>.
    /// </summary>
    private static readonly string[] Later =
    [
        "frames.base: base_link", "hazards.sources: [map]", "loop.lock_step: false", "scan.delay: 0.0", "scan.timeout: 0.75",
        "robot.footprint: []", "robot.max_acceleration: 0.0", "robot.max_angular_acceleration: 0.0", "robot.max_deceleration: 0.0",
        "planner.own_branches: true", "planner.without: []", "mission.revisit_range: 400.0", "cloud.max_height: 1.0",
        "cloud.min_height: 0.05", "cloud.timeout: 0.75", "sim.goal: []", "sim.goal_tolerance: 0.0",
        "qos_overrides./hazard_map_updates.", "qos_overrides./goal_pose.",
    ];

    public string Name => name;

    /// <summary>
    /// Sets the case up under the starting values, so that whatever is wrong with it is not taken for a candidate's fault.
    /// </summary>
    /// <returns>A digest that tells it from any other case, and is the same on every machine that has the same files.</returns>
    /// <exception cref="BadInputException">It cannot be run.</exception>
    public abstract string Inspect(RobotKind robot, LogEventLevel level);

    /// <summary>What the tuned file is made of: the candidate on top of the user's own parameters.</summary>
    public abstract ParameterSet ParametersOf(Candidate candidate);

    /// <exception cref="BadInputException">The candidate's values are not allowed together.</exception>
    public abstract Outcome Run(Candidate candidate, int seed);

    protected static ParameterSource Seeded(string parameter, int seed) => ParameterSource.FromAssignment($"{parameter}:={seed}");

    protected static double DeadlineShare(Judge judge, Robot robot) => judge.LongestSearch / robot.Loop.LeadTime;

    /// <summary>Of every value, with a file's content in place of its path.</summary>
    protected static string DigestOf(NodeSetup setup, string more = "") => Hash(Encoding.UTF8.GetBytes(more + ParameterFile.Write(
        from entry in setup.Parameters.All
        let line = $"{entry.Parameter.Name}: {ParameterFile.Format(entry.Value)}"
        where !Later.Concat(setup.Kind.LaterParameters)
            .Any(later => later == line || (later[^1] == '.' && line.StartsWith(later, StringComparison.Ordinal)))
        let isFile = entry.Parameter.Access == ParameterAccess.Path
        select (entry.Parameter.Name, isFile ? ContentOf((string)entry.Value, setup) : entry.Value))));

    private static string ContentOf(string path, NodeSetup setup) =>
        !File.Exists(path)
            ? path
            : Hash(path == setup.Robot.Sim.Map ? Cdr.Serialize(GridMessages.Load(path, Logger.None)) : File.ReadAllBytes(path));

    private static string Hash(ReadOnlySpan<byte> bytes) => Convert.ToHexStringLower(SHA256.HashData(bytes))[..16];
}
