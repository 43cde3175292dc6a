using static Sets.Testing.TrackedNodeRig;

namespace Sets.Robots.Tests.Tracked;

/// <summary>The simulated vehicle, sent to a goal with no map.</summary>
public sealed class ExplorationTests
{
    /// <summary>The lane bends, so its end is seen only from well inside, and is deeper than the grid round the vehicle reaches.</summary>
    [Theory]
    [InlineData("scan")]
    [InlineData("cloud")]
    public void It_finds_its_way_out_of_a_dead_end_and_does_not_go_back_in(string source)
    {
        static bool IsLane(double x, double y, double half) =>
            (x is > -0.5 && x < 4 + half && Math.Abs(y) < half) || (Math.Abs(x - 4) < half && y > 0 && y < 1.5 + half);
        Simulator run = NodeRig.Simulate(
            "tracked_vehicle", Ground((x, y) => x > 0 && IsLane(x, y, 0.65) && !IsLane(x, y, 0.55)), $"hazards.sources:=[{source}]",
            "sim.start:=[0.5, 0, 0]", "sim.goal:=[6, 1.5]", "sim.duration:=35", "planner.max_simulations:=200");
        Assert.True(run.HasSucceeded);
        Assert.Contains(run.Run.Points("x", "y"), at => at.X > 2.5 && Math.Abs(at.Y) < 0.55);
    }

    [Fact]
    public void It_drives_no_faster_than_it_can_stop_in_what_it_has_seen()
    {
        // A wall is hidden just round a corner, and the base needs over 2 m to stop from its top speed.
        Simulator run = NodeRig.Simulate(
            "tracked_vehicle", Ground((x, y) => (x < 4 && y is > 0.6 and < 0.7) || (x is > 3 and < 5.5 && y is > 1.6 and < 1.7)),
            "hazards.sources:=[scan]", "sim.goal:=[4.3, 4]", "robot.max_u_v:=1.8", "robot.max_acceleration:=2",
            "robot.max_deceleration:=0.7", "sim.duration:=25", "planner.max_simulations:=200");
        Assert.True(run.HasSucceeded);
        Assert.True(run.Run.Points("v", "omega").Max(velocity => velocity.X) > 1);
    }
}
