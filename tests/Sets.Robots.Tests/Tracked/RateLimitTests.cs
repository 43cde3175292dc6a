using Sets.Robots.Tracked;
using static Sets.Testing.TrackedNodeRig;

namespace Sets.Robots.Tests.Tracked;

/// <summary>A base that gathers speed at 1 m/s² and brakes at 0.5 m/s².</summary>
public class RateLimitTests
{
    private const double Rounding = 1e-9;

    private static readonly string[] Limits =
        ["robot.max_acceleration:=1", "robot.max_deceleration:=0.5", "robot.max_angular_acceleration:=2"];

    [Fact]
    public void Commands_and_plans_keep_the_limits_up_to_a_wall_and_the_horizon_covers_the_stop()
    {
        using var rig = new TrackedNodeRig(["planner.horizon:=4", .. Limits]) { Driver = new(1, 0) };
        rig.Send("hazard_map", WallAt(6));
        List<TrackedState> states = rig.Trace(seconds: 14);
        Assert.True(states.Max(state => state.Speed) > 0.99);
        Assert.InRange(states.Max(state => state.X), 5.5, 6 - 0.165);
        AssertRamps(rig.Commands.Select(command => new Drive(command.Linear.X, command.Angular.Z)), 0.1);
        Assert.All(rig.Plans, plan =>
        {
            Assert.True(plan.Inputs.Length / 2 >= 20);
            AssertRamps(plan.Inputs.Chunk(2).Select(input => new Drive(input[0], input[1])), 0.1);
            AssertRamps(NodeRig.Column(plan, "v").Zip(NodeRig.Column(plan, "omega"), (speed, turn) => new Drive(speed, turn)), 0.1);
        });
    }

    [Theory]
    [InlineData(true)]
    [InlineData(false)]
    public void A_stop_is_a_ramp_to_exact_rest_whichever_input_is_lost(bool isDriverLost)
    {
        using TrackedNodeRig rig = new TrackedNodeRig(Limits) { Driver = new(1, 0.5) }.Drive(Ground(), seconds: 2);
        rig.Driver = isDriverLost ? null : rig.Driver;
        rig.SpoilOdometry = message => isDriverLost ? message : null;
        rig.Run(2.8);
        rig.AssertStopped("is stale");
        AssertRamps(rig.Commands.Select(command => new Drive(command.Linear.X, command.Angular.Z)), 0.1);
    }

    [Fact]
    public void The_simulated_vehicle_has_the_limits_and_finishes_the_yard()
    {
        Simulator run = NodeRig.Simulate("tracked_vehicle", null, [.. Limits, "planner.max_simulations:=500"]);
        Assert.True(run.HasSucceeded);
        Assert.Empty(run.Violations);
        AssertRamps(run.Run.Points("v", "omega").Select(velocity => new Drive(velocity.X, velocity.Y)), 0.02);
    }

    [Fact]
    public void A_base_that_is_held_still_is_not_given_its_whole_speed_on_release()
    {
        using TrackedNodeRig rig = new TrackedNodeRig(Limits) { Driver = new(1, 0), IsHeld = true }.Drive(Ground(), seconds: 3);
        Assert.InRange(rig.Output.Speed, 0.1, 0.4 + Rounding);
        Assert.Contains("does not follow its commands", rig.Status.Reason);
        rig.IsHeld = false;
        rig.Run(1.5);
        rig.AssertFollowsDriver();
    }

    [Fact]
    public void A_stop_that_would_take_minutes_is_refused() => Assert.Contains(
        "raise robot.max_deceleration",
        Assert.Throws<BadInputException>(() => new TrackedNodeRig("robot.max_deceleration:=0.005")).Message);

    private static void AssertRamps(IEnumerable<Drive> series, double seconds) => Assert.All(series.Zip(series.Skip(1)), pair =>
    {
        Assert.InRange((Math.Abs(pair.Second.Speed) - Math.Abs(pair.First.Speed)) / seconds, -0.5 - Rounding, 1 + Rounding);
        Assert.InRange((pair.Second.Turn - pair.First.Turn) / seconds, -2 - Rounding, 2 + Rounding);
    });
}
