using Sets.Nodes.Loop;
using Sets.Nodes.Simulation;
using Sets.Nodes.Views;
using Sets.Robots.Hazards;
using Sets.Robots.Tracked;
using Sets.Ros;
using Sets.Ros.GeometryMsgs;

namespace Sets.Nodes.Tracked;

/// <summary>The tracked vehicle in a report: its clearance, and the driver's command against the planner's.</summary>
internal sealed class TrackedViews(TrackedRobot robot) : RobotViews(robot)
{
    /// <summary>A departure from the driver, in m/s or rad/s, that they would feel.</summary>
    private const double Noticeable = 0.1;

    public override IEnumerable<View> Charts =>
    [
        new("Clearance round the footprint", "m, up to 1", "clearance") { Levels = [("margin", robot.Vehicle.Margin)] },
        new("Speed: driver against output", "m/s", "output_v", "driver_v"),
        new("Turn rate: driver against output", "rad/s", "output_omega", "driver_omega"),
    ];

    public override string DriverTopic => TrackedMapping.DriverTopic;

    public override (bool AsksMotion, bool IsObeyed) Answer(IMessage asked, double[]? command)
    {
        Twist twist = asked is TwistStamped stamped ? stamped.Twist : (Twist)asked;
        Drive wish = robot.Vehicle.Asked(new Drive(twist.Linear.X, twist.Angular.Z));
        Drive given = command is [double speed, double turn] ? new(speed, turn) : default;
        return (wish != default, IsNear(given.Speed, wish.Speed) && IsNear(given.Turn, wish.Turn));

        // A slow driver who is stopped is not obeyed, however small the difference.
        static bool IsNear(double rate, double wanted) => Math.Abs(rate - wanted) <= Math.Clamp(Math.Abs(wanted) / 4, 0.02, Noticeable);
    }

    public override IEnumerable<(string Name, double Value)> Figures(Snapshot world, double[] command)
    {
        var here = (TrackedSnapshot)world with { Clearance = FootprintIn(world).Clearance(TrackedState.From(world.State).Pose, 1) };
        return [.. here.Figures, ("output_v", command[0]), ("output_omega", command[1])];
    }

    /// <summary>Making up for a weak track is no intervention, so the command is judged by what it is expected to achieve.</summary>
    public override string? Intervention(Snapshot world, double[] command)
    {
        var tracked = (TrackedSnapshot)world;
        Drive asked = robot.Vehicle.Asked(tracked.Command), given = tracked.Gains.Apply(new Drive(command[0], command[1]));
        return Math.Max(Math.Abs(given.Speed - asked.Speed), Math.Abs(given.Turn - asked.Turn)) > Noticeable
            ? $"overrode the driver's {asked.Speed:F2} m/s, {asked.Turn:F2} rad/s with {given.Speed:F2} m/s, {given.Turn:F2} rad/s"
            : null;
    }

    public override void Draw(Scene scene, Snapshot world) =>
        scene.Polygon(ShapeRole.Robot, "footprint", robot.Vehicle.Shape.At(TrackedState.From(world.State).Pose));

    public override bool Touches(HazardMap map, int body, ReadOnlySpan<double> state) =>
        map.Touches(TrackedState.From(state).Pose, robot.Vehicle.Shape);

    private Footprint FootprintIn(Snapshot world) => new(world.Hazards ?? HazardMap.Open, robot.Vehicle.Shape);
}
