using Sets.Robots.Aircraft;
using Sets.Robots.Glider;
using Sets.Robots.Quadrotor;
using Sets.Ros;
using Sets.Ros.GeometryMsgs;
using Sets.Ros.NavMsgs;
using Sets.Ros.SetsMsgs;
using static Sets.Testing.AircraftRig;
using static Sets.Testing.NodeRig;

namespace Sets.Robots.Tests.Aircraft;

/// <summary>A node that is given no scene holds where it is. The demo's scene is the simulator's.</summary>
public class NoSceneTests
{
    private const string SmallSearch = "planner.max_simulations:=100";

    [Theory]
    [InlineData(-1, -1, 2.7)]
    [InlineData(1.29, 0, 2.21)]
    [InlineData(0, 0, 0)]
    [InlineData(40, -25, 10)]
    [InlineData(0, 0, 0, "world.arena_min:=[-5, -5, 0]")]
    [InlineData(0, 0, 0, "world.targets:=[]")]
    [InlineData(0, 0, 0, "world.targets:=[]", "world.arena_min:=[-5, -5, 0]")]
    [InlineData(-1, -1, 2.7, "world.obstacles:=[1, 1, 2.7, 0.2]")]
    public void A_quadrotor_with_no_targets_stays_where_it_is_and_says_what_it_waits_for(
        double x, double y, double z, params string[] parameters)
    {
        using AircraftRig rig = Quadrotor(Ned.FromEnu(x, y, z), parameters);
        rig.Run(6);
        Assert.InRange(Farthest(rig, Ned.FromEnu(x, y, z)), 0, 0.01);
        Assert.Equal(Status.STATE_STOPPING, rig.Status.State);
        Assert.Matches("waiting for .* /targets or in world.targets", rig.Status.Reason);
    }

    [Theory]
    [InlineData("topic")]
    [InlineData("service")]
    public void Targets_set_a_waiting_quadrotor_off_among_none_of_the_demos_obstacles(string way)
    {
        using AircraftRig rig = Quadrotor(Ned.FromEnu(-1, -1, 2.7));
        rig.Run(1);
        if (way == "topic")
        {
            rig.Send("targets", new TargetArray(rig.Header(), [new Point(1, -1, 2.7)]));
        }
        else
        {
            Assert.True(rig.Set("world.targets", new[] { 1, -1, 2.7 }).Successful);
        }

        rig.Run(1);
        Assert.Equal((Status.STATE_PLANNING, ""), (rig.Status.State, rig.Status.Reason));
        Assert.InRange(Track(rig.Plans[^1]).Min(at => (at - Ned.FromEnu(1, -1, 2.7)).Length), 0.3, 0.5);
        Airspace known = rig.Known;
        Assert.Equal((0, 0), (known.Obstacles.Length, known.Columns.Length));
    }

    [Theory]
    [InlineData(0, 0, 400, 200)]
    [InlineData(5000, -3000, 900, 200)]
    [InlineData(0, 0, 0, 1)]
    public void A_glider_with_no_scene_circles_where_it_is_or_stays_on_the_ground(double x, double y, double z, double reach)
    {
        using var rig = new AircraftRig("glider", robot => ((GliderRobot)robot).Start, $"sim.start:=[{x}, {y}, {z}, 0]");
        rig.Run(6);
        Assert.InRange(rig.Plans.SelectMany(Track).Max(at => double.Hypot(at.East - x, at.North - y)), 0, reach);
        Assert.Equal(0UL, rig.Status.Plans);
        Assert.Contains("waiting for targets or thermals, on /targets or /wind", rig.Status.Reason);
    }

    [Fact]
    public void A_glider_that_is_given_only_targets_trusts_no_thermal()
    {
        using var rig = new AircraftRig("glider", robot => ((GliderRobot)robot).Start, "planner.max_simulations:=8");
        rig.Send("targets", new TargetArray(rig.Header(), [new Point(400, 400, 250)]));
        rig.Run(5);
        Assert.Equal(1UL, rig.Status.Plans);
        Assert.Contains("no thermal is known", rig.Status.Reason);
    }

    [Fact]
    public void The_spacecraft_command_nothing_until_a_target_is_measured()
    {
        using var rig = new NodeRig("spacecraft");
        Odometry At(double x) => new() { Header = rig.Header(), Pose = new() { Pose = Poses.From(new(x, 2, 0)) } };
        rig.Feed = () =>
        {
            rig.Send("craft0/odom", At(0));
            rig.Send("craft1/odom", At(2));
        };
        rig.Run(2);
        Assert.Empty(rig.Plans);
        Assert.Contains("/target/odom", rig.Status.Reason);
    }

    [Theory]
    [InlineData("quadrotor", 4, 3, 2)]
    [InlineData("quadrotor", 4, 0, 2, "-p", "world.obstacles:=[]")]
    [InlineData("glider", 1, 0, 1)]
    [InlineData("glider", 1, 0, 0, "-p", "world.wind_columns:=[]")]
    public void Printed_parameters_give_a_node_no_scene_and_leave_the_simulator_its_own(
        string robot, int targets, int obstacles, int columns, params string[] more)
    {
        using var folder = new TempFolder();
        string file = folder["my.yaml"];
        using (NodeSetup printed = SetUp(robot))
        {
            File.WriteAllText(file, printed.Parameters.ToYaml());
        }

        using var setup = new NodeSetup(Kinds.Named(robot), RosArguments.Parse(["--ros-args", "--params-file", file, .. more]));
        Airspace given = setup.Robot is GliderRobot glider ? glider.World.Given : ((QuadrotorRobot)setup.Robot).World.Given;
        Assert.Equal((0, 0, 0), Count(given));
        Assert.Equal((targets, obstacles, columns), Count(AirspaceOf(new SingleSearch(setup).World)));
    }

    private static (int, int, int) Count(Airspace air) => (air.Targets.Length, air.Obstacles.Length, air.Columns.Length);

    private static AircraftRig Quadrotor(Ned at, params string[] parameters) =>
        new("quadrotor", _ => [at.North, at.East, at.Down, .. new double[9]], [SmallSearch, .. parameters]);

    private static double Farthest(NodeRig rig, Ned from) => rig.Plans.SelectMany(Track).Max(at => (at - from).Length);
}
