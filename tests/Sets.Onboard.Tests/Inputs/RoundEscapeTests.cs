using Sets.Robots.Aircraft;
using Sets.Robots.Glider;
using Sets.Ros;
using Sets.Ros.NavMsgs;
using Sets.Ros.SetsMsgs;
using static Sets.Testing.AircraftRig;

namespace Sets.Onboard.Tests.Inputs;

/// <summary>The nodes of the round robots, started on a hazard, with their mission beyond another.</summary>
public class RoundEscapeTests
{
    private const string Search = "planner.max_simulations:=300";

    [Fact]
    public void A_quadrotor_on_unknown_ground_does_not_fly_through_a_wall()
    {
        using AircraftRig rig = Quadrotor(-0.3, "world.targets:=[1, 0, 2.7]");
        rig.Send("hazard_map", Bands(4, 0.05, x => x < 0 ? -1 : x < 0.05 ? 100 : 0), Qos.Latched);
        rig.Run(2);
        Assert.InRange(rig.Plans.SelectMany(Track).Max(at => at.East), -0.31, -0.1);
    }

    [Theory]
    [InlineData(-1, -0.3)]
    [InlineData(100, -0.3)]
    [InlineData(100, 0.05)]
    public void A_quadrotor_leaves_a_zone_and_goes_no_deeper(int zone, double start)
    {
        using AircraftRig rig = Quadrotor(start, "world.targets:=[1, 0, 2.7]");
        rig.Send("hazard_map", Bands(4, 0.05, x => x < 0 ? zone : 0), Qos.Latched);
        rig.Run(0.7);
        Assert.Equal(Status.STATE_ESCAPING, rig.Status.State);
        Assert.InRange(rig.Plans.SelectMany(Track).Min(at => at.East), start - (zone < 0 ? 0.01 : 0.001), start + 0.001);
        Assert.True(Track(rig.Plans[^1]).Last().East > 0.15);
    }

    [Fact]
    public void A_quadrotor_in_one_sphere_goes_no_deeper_and_enters_no_other()
    {
        using AircraftRig rig = Quadrotor(0, "world.targets:=[1.2, 0, 2.7]", "world.obstacles:=[-0.2, 0, 2.7, 0.4,  0.5, 0, 2.7, 0.2]");
        rig.Run(2);
        Ned[] track = [.. rig.Plans.SelectMany(Track)];
        Assert.InRange(track.Min(at => (at - Ned.FromEnu(-0.2, 0, 2.7)).Length), 0.199, 0.201);
        Assert.InRange(track.Min(at => (at - Ned.FromEnu(0.5, 0, 2.7)).Length), 0.2, 0.5);
        Assert.True((track[^1] - Ned.FromEnu(-0.2, 0, 2.7)).Length > 0.4);
    }

    [Fact]
    public void A_glider_on_unknown_ground_does_not_fly_through_a_wall()
    {
        using AircraftRig rig = Glider(-400, "world.targets:=[600, 0, 300]");
        rig.Send("hazard_map", Bands(2400, 10, x => x < 0 ? -1 : x < 10 ? 100 : 0), Qos.Latched);
        rig.Run(6);
        Assert.InRange(rig.Plans.SelectMany(Track).Max(at => at.East), -400, -1.45);
    }

    [Fact]
    public void A_glider_that_leaves_one_sphere_enters_no_other()
    {
        using AircraftRig rig = Glider(0, "world.targets:=[800, 0, 300]", "world.obstacles:=[-300, 0, 400, 800]");
        rig.Run(6);
        Assert.Equal(1UL, rig.Status.Plans);

        // The small sphere is inside the large one, on the plan's way out.
        Ned small = Track(rig.Plans[^1]).ElementAt(400);
        Obstacle[] both = [new(new(-300, 0, 400), new(), 800), new(new(small.East, small.North, -small.Down), new(), 40)];
        rig.Send("obstacles", new ObstacleArray(rig.Header(), both));
        rig.Run(1);
        Assert.InRange(Track(rig.Plans[^1]).Min(at => (at - small).Length), 40 + 1.45, 260);
    }

    [Fact]
    public void Spacecraft_on_unknown_ground_do_not_cross_a_wall()
    {
        using var rig = new NodeRig("spacecraft", "planner.max_simulations:=40", "mission.direction:=0");
        Odometry At(double x, double y) => new() { Header = rig.Header(), Pose = new() { Pose = Poses.From(new(x, y, 0)) } };
        rig.Feed = () =>
        {
            rig.Send("craft0/odom", At(-0.5, 0));
            rig.Send("craft1/odom", At(-0.5, 1.9));
            rig.Send("target/odom", At(1.5, 0.95));
        };
        rig.Send("hazard_map", Bands(12, 0.1, x => x < 0 ? -1 : x < 0.1 ? 100 : 0), Qos.Latched);
        rig.Run(1);
        Assert.NotEqual(0UL, rig.Status.Plans);
        Assert.InRange(rig.Plans.SelectMany(plan => Column(plan, "craft0_x").Concat(Column(plan, "craft1_x"))).Max(), -0.51, -0.2);
    }

    private static IEnumerable<double> Column(Plan plan, string name) => NodeRig.Column(plan, name);

    /// <summary>A square about the origin, whose cells depend on x alone.</summary>
    private static OccupancyGrid Bands(double side, double cell, Func<double, int> value)
    {
        int width = (int)Math.Round(side / cell);
        sbyte[] cells = [.. Enumerable.Range(0, width * width).Select(i => (sbyte)value((((i % width) + 0.5) * cell) - (side / 2)))];
        return Grids.Create(width, cells, cell, new PlanarPose(-side / 2, -side / 2, 0));
    }

    private static AircraftRig Quadrotor(double x, params string[] parameters) =>
        new("quadrotor", _ => [0, x, -2.7, .. new double[9]], [Search, "world.obstacles:=[]", "world.wind_columns:=[]", .. parameters]);

    private static AircraftRig Glider(double x, params string[] parameters) =>
        new("glider", robot => ((GliderRobot)robot).Start, [$"sim.start:=[{x}, 0, 400, 0]", "planner.max_simulations:=40", .. parameters]);
}
