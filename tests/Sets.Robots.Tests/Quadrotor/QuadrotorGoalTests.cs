namespace Sets.Robots.Tests.Quadrotor;

public sealed class QuadrotorGoalTests
{
    private static readonly string[] Hall =
    [
        "world.targets:=[]", "world.obstacles:=[]", "world.wind_columns:=[]", "world.arena_min:=[-1, -2.5, 0]",
        "world.arena_max:=[4, 2.5, 2]", "sim.start:=[0, 0, 1]", "planner.max_simulations:=1500",
    ];

    [Theory]
    [InlineData("map")]
    [InlineData("cloud")]
    public void It_flies_round_a_wall_to_a_goal(string source)
    {
        Simulator run = NodeRig.Simulate(
            "quadrotor", TrackedNodeRig.Ground((x, y) => x is > 1.5 and < 1.6 && Math.Abs(y) < 1),
            [.. Hall, $"hazards.sources:=[{source}]", "sim.goal:=[3, 0, 1.4]", "sim.duration:=15"]);
        Assert.True(run.HasSucceeded);
    }

    [Fact]
    public void A_goal_with_no_height_keeps_the_one_that_it_has()
    {
        Simulator run = NodeRig.Simulate("quadrotor", null, [.. Hall, "sim.goal:=[2, 0, 0]", "sim.duration:=7"]);
        Assert.Contains("at the goal", run.Status.Reason);
        Assert.InRange(run.Run.Points("pe", "pd").Last().Y, -1.2, -0.8);
    }

    [Fact]
    public void A_goal_outside_the_arena_is_rejected_and_it_stays()
    {
        Simulator run = NodeRig.Simulate("quadrotor", null, [.. Hall, "sim.goal:=[9, 0, 1]", "sim.duration:=2"]);
        Assert.Contains("outside the arena", run.Status.Reason);
        Assert.All(run.Run.Points("pe", "pn"), at => Assert.InRange(double.Hypot(at.X, at.Y), 0, 0.05));
    }
}
