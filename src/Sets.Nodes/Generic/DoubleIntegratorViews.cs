using Sets.Nodes.Loop;
using Sets.Nodes.Simulation;
using Sets.Nodes.Views;
using Sets.Robots.DoubleIntegrator;

namespace Sets.Nodes.Generic;

/// <summary>The double integrator in a report: its arena, and how far it is from the goal.</summary>
internal sealed class DoubleIntegratorViews(Robot robot, DoubleIntegratorSettings settings) : RobotViews(robot)
{
    public override IEnumerable<View> Charts => [new("Distance to the goal", "m", "distance"), new("Velocity", "m/s", "vx", "vy")];

    public override IEnumerable<(string Name, double Value)> Figures(Snapshot world, double[] command) =>
    [
        ("distance", double.Hypot(world.State[0] - settings.Goal.X, world.State[1] - settings.Goal.Y)),
        ("vx", world.State[2]),
        ("vy", world.State[3]),
    ];

    public override void Draw(Scene scene, Snapshot world)
    {
        base.Draw(scene, world);
        scene.Box(ShapeRole.Boundary, "arena", (-settings.Arena, -settings.Arena), (settings.Arena, settings.Arena));
        scene.Line(ShapeRole.Target, "goal", [settings.Goal]);
        foreach ((double x, double y, double radius) in settings.Obstacles)
        {
            scene.Circle(ShapeRole.Hazard, "obstacle", x, y, radius);
        }
    }
}
