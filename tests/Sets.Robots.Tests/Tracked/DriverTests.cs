using Sets.Robots.Tracked;
using Sets.Ros.GeometryMsgs;
using Sets.Ros.NavMsgs;
using static Sets.Testing.TrackedNodeRig;

namespace Sets.Robots.Tests.Tracked;

/// <summary>The vehicle never does more than its driver now asks, and does as much as its limits allow.</summary>
public class DriverTests
{
    [Theory]
    [InlineData(0)]
    [InlineData(0.3)]
    public void Less_speed_acts_within_a_beat_while_every_search_is_late(double speed)
    {
        using TrackedNodeRig rig = new TrackedNodeRig { Driver = new(1, 0) }.Drive(WallAt(3.5), seconds: 2);
        rig.Searches.Hold();
        rig.Run(0.3);
        Assert.True(rig.Status.MissedDeadlines > 0 && rig.Output.Speed > 0.5);

        double x = rig.Vehicle.X;
        rig.Driver = new(speed, 0);
        rig.Commands.Clear();
        rig.Run(1);
        Assert.All(rig.Commands, command => Assert.InRange(command.Linear.X, 0, speed));
        Assert.InRange(rig.Vehicle.X - x, 0, 0.3 + speed);
    }

    [Fact]
    public void A_command_that_arrives_during_a_search_is_in_that_beats_output()
    {
        using TrackedNodeRig rig = new TrackedNodeRig().Drive(Ground(), seconds: 1.04);
        int before = rig.Commands.Count;
        rig.Driver = new(0.8, -0.4);
        rig.Run(0.08);
        Twist first = rig.Commands[before];
        Assert.Equal((0.8, -0.4), (first.Linear.X, first.Angular.Z));
    }

    [Fact]
    public void A_crawl_through_the_yard_is_never_sped_up()
    {
        RunTable run = NodeRig.Simulate("tracked_vehicle", null, "sim.speed:=0.15", "sim.duration:=17", "planner.max_simulations:=300").Run;
        Assert.All(run["u_v"], speed => Assert.InRange(speed, -0.05, 0.2));
        Assert.True(run["x"].Max() > 1.9);
    }

    [Theory]
    [InlineData(0.26)]
    [InlineData(0.2)]
    public void A_turn_on_the_spot_beside_a_wall_drives_nowhere(double wall)
    {
        using TrackedNodeRig rig = new TrackedNodeRig { Driver = new(0, 1) }.Drive(Ground((_, y) => y > wall), seconds: 4);
        Assert.All(rig.Commands, command => Assert.Equal(0, command.Linear.X));
        Assert.Equal((0, 0), (rig.Vehicle.X, rig.Vehicle.Y));
        Assert.True(rig.Vehicle.Yaw > 0.02);
    }

    [Theory]
    [InlineData(0.22)]
    [InlineData(0.15)]
    public void Rest_beside_a_hazard_or_in_it_is_exact_zeros(double wall)
    {
        using TrackedNodeRig rig = new TrackedNodeRig { Driver = new(0, 0), Vehicle = new(0.25 - wall, 0, 0, 0, 0) }.Drive(WallAt(0.25), 3);
        Assert.Contains("inside", rig.Status.Reason);
        Assert.All(rig.Commands, command => Assert.Equal((0, 0), (command.Linear.X, command.Angular.Z)));
    }

    [Fact]
    public void A_driver_above_the_cap_goes_straight_at_the_cap()
    {
        RunTable run = NodeRig.Simulate(
            "tracked_vehicle", null, "sim.course:=open", "sim.route:=[8, 0]", "robot.max_v:=0.5", "planner.max_simulations:=200").Run;
        Assert.All(run["y"], y => Assert.InRange(y, -0.02, 0.02));
        Assert.All(run["omega"], turn => Assert.InRange(turn, -0.05, 0.05));
        Assert.All(run["v"].Skip(60), speed => Assert.InRange(speed, 0.48, 0.51));
    }

    [Theory]
    [InlineData("robot.max_u_omega:=1")]
    [InlineData("robot.max_omega:=0.8")]
    [InlineData("robot.max_v:=0.1")]
    public void A_limit_scales_both_axes_and_so_keeps_the_curve(string limit)
    {
        using TrackedNodeRig rig = new TrackedNodeRig(limit) { Driver = new(0.5, 2) }.Drive(Ground());
        Assert.Equal(0.25, rig.Output.Speed / rig.Output.Turn, 1e-9);
        Assert.InRange(rig.Output.Speed, 0.1, 0.25);
    }

    [Fact]
    public void A_speed_zone_is_entered_and_crossed_within_a_tenth_of_its_limit()
    {
        OccupancyGrid map = Ground((x, _) => x is > 2 and < 4);
        using var rig = new TrackedNodeRig("robot.speed_limits:=[20, 0.5]") { Driver = new(1, 0) };
        rig.Send("hazard_map", map with { Data = [.. map.Data.Select(cell => (sbyte)(cell > 0 ? 20 : 0))] });
        List<TrackedState> states = rig.Trace(seconds: 9);
        Assert.All(states.Where(state => state.X is > 2 - 0.2 and < 4 + 0.2), state => Assert.InRange(state.Speed, 0.45, 0.5));
        Assert.Equal(1, states[^1].Speed, 0.01);
    }
}
