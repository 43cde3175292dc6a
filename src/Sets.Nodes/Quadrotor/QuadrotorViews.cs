using Sets.Nodes.Aircraft;
using Sets.Nodes.Loop;
using Sets.Nodes.Simulation;
using Sets.Nodes.Views;
using Sets.Robots.Aircraft;
using Sets.Ros;

namespace Sets.Nodes.Quadrotor;

/// <summary>The quadrotor in a report: how near it comes to each target, and to everything else.</summary>
internal sealed class QuadrotorViews(QuadrotorRobot robot) : RobotViews(robot)
{
    public override IEnumerable<View> Charts =>
    [
        new("Distance to each target", "m", "target*_distance") { Levels = [("seen within", robot.Settings.SensingRadius)] },
        new("Clearance", "m", "clearance") { Levels = [("margin", robot.Settings.Margin)] },
        new("Targets seen", "targets", "targets_seen"),
    ];

    public override Snapshot Later(Snapshot world, RosTime time, double[] state) =>
        (QuadrotorSnapshot)world with
        {
            Stamp = time,
            State = state,
            Airspace = ((QuadrotorSnapshot)world).Airspace.After(time - world.Stamp),
        };

    public override void Draw(Scene scene, Snapshot world)
    {
        Airspace airspace = ((QuadrotorSnapshot)world).Airspace;
        scene.Box(ShapeRole.Boundary, "arena", robot.Settings.ArenaMin, robot.Settings.ArenaMax);
        scene.Add(airspace);
        Array.ForEach(airspace.Targets, target =>
            scene.Circle(ShapeRole.Target, "target's keep-out", target, robot.Settings.KeepOutRadius));
        base.Draw(scene, world);
    }
}
