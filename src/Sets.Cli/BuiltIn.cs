using Sets.Nodes;
using Sets.Onboard;
using Sets.Robots.DoubleIntegrator;
using Sets.Robots.Glider;
using Sets.Robots.Quadrotor;
using Sets.Robots.Spacecraft;
using Sets.Robots.Tracked;

namespace Sets.Cli;

/// <summary>The one list of the robots.</summary>
internal static class BuiltIn
{
    public static IReadOnlyList<RobotKind> Robots { get; } =
        [TrackedRobot.Kind, QuadrotorRobot.Kind, SpacecraftRobot.Kind, GliderRobot.Kind, GliderBenchmark.Kind, DoubleIntegratorRobot.Kind];

    public static IReadOnlyList<Tool> Tools { get; } = [WindTraining.Tool];
}
