using Sets.Nodes.Loop;
using Sets.Nodes.Simulation;
using Sets.Nodes.Views;
using static Sets.Robots.Spacecraft.Formation;

namespace Sets.Nodes.Spacecraft;

/// <summary>The pair in a report: the net round the target, and where the target is heading.</summary>
internal sealed class SpacecraftViews(SpacecraftRobot robot) : RobotViews(robot)
{
    private double Goal => double.RadiansToDegrees(robot.Mission.Direction);

    public override IEnumerable<View> Charts =>
    [
        new("The target's direction", "degrees", "target_direction") { Levels = [("mission", Goal)] },
        new("The target's speed", "m/s", "target_speed") { Levels = [("least", robot.Mission.LeastSpeed)] },
        new("Time on course", "s", "seconds_on_course"),
    ];

    /// <summary>The direction is given within half a turn of the mission's, and not at all for a target that has barely moved.</summary>
    public override IEnumerable<(string Name, double Value)> Figures(Snapshot world, double[] command)
    {
        (double speed, double degrees) = SpacecraftSnapshot.Course(world.State);
        double direction = speed < robot.Mission.LeastSpeed / 5 ? double.NaN : Goal + Math.IEEERemainder(degrees - Goal, 360);
        return world.Figures.Select(figure => figure.Name == "target_direction" ? (figure.Name, direction) : figure);
    }

    public override void Draw(Scene scene, Snapshot world)
    {
        scene.Box(ShapeRole.Boundary, "arena", (robot.Pair.Arena.Min, robot.Pair.Arena.Min), (robot.Pair.Arena.Max, robot.Pair.Arena.Max));
        scene.Line(ShapeRole.Robot, "tether", Chain.ToArray().Select(body => Place(body, world.State)));
        Disc(ShapeRole.Robot, "craft", Craft0, robot.Pair.CraftRadius);
        Disc(ShapeRole.Robot, "craft", Craft1, robot.Pair.CraftRadius);
        Disc(ShapeRole.Target, "target", Target, robot.Pair.TargetRadius);

        void Disc(ShapeRole role, string label, int body, double radius) =>
            scene.Circle(role, label, Place(body, world.State).X, Place(body, world.State).Y, radius);
    }
}
