using Sets.Ros.NavMsgs;
using Sets.Ros.SetsMsgs;

namespace Sets.Robots.Tests.Quadrotor;

/// <summary>With the simulated quadrotor: noise, latency, gusts and a plant that is not the model.</summary>
public class QuadrotorMissionTests
{
    [Theory]
    [InlineData("sim.seed:=1")]
    [InlineData("world.wind_columns:=[-1, -1, 0.5, -6, 0.8, 0.8, 0.7, 10]")]
    [InlineData("sim.start:=[-1.29, -1.29, 3.19]")]
    [InlineData("sim.obstacle_velocities:=[0, 0.2, 0, -0.3, 0, 0, 0.1, 0.1, 0]")]
    public void It_sees_all_four_targets_within_twelve_seconds(string parameter) =>
        Assert.True(Run(null, parameter, "sim.duration:=12").HasSucceeded);

    [Fact]
    public void It_goes_round_a_wall_one_cell_thick()
    {
        Simulator[] runs =
        [
            .. Enumerable.Range(0, 4).Select(seed => Run(
                Ground((x, y) => x is > 0 and < 0.05 && y < 0.4),
                "world.targets:=[1, -1, 2.7]", "world.obstacles:=[]", "sim.duration:=12", $"planner.seed:={seed}")),
        ];
        Assert.All(runs, run => Assert.Empty(run.Violations));
        Assert.All(runs, run => Assert.True(run.HasSucceeded));
        Assert.All(runs, run => Assert.InRange(run.Run["pn"].Max(), 0.5, 1.3));
    }

    /// <summary>The way out of the trap leads away from the target, and is longer than a plan.</summary>
    [Fact]
    public void In_a_hall_it_leaves_a_trap_and_finds_a_door()
    {
        static bool IsWall(double x, double y) => (Math.Abs(x) < 0.1 && Math.Abs(y - 6) > 0.5)
            || (Math.Abs(Math.Abs(y) - 2) < 0.1 && x is > -6 and < 0);
        Simulator run = Run(
            Grids.Draw(new PlanarPose(-9, -9, 0), 18, 18, 0.05, IsWall), "world.arena_min:=[-8, -8, 1]", "world.arena_max:=[8, 8, 3]",
            "sim.start:=[-1, 0, 2]", "world.targets:=[2, -6, 2]", "world.obstacles:=[]", "world.wind_columns:=[]", "sim.duration:=35",
            "planner.max_simulations:=2000");
        Assert.True(run.HasSucceeded);
        Assert.InRange(run.Run["pn"].Max(), 5.5, 8);
    }

    [Theory]
    [InlineData(0.7, 0.8, "no way to a goal")]
    [InlineData(0, 0.8, "a goal is in a hazard")]
    public void A_target_that_it_cannot_get_to_is_reported_and_the_others_are_seen(double inner, double outer, string reason)
    {
        Simulator run = Run(
            Ground((x, y) => double.Hypot(x - 0.7, y - 0.7) is var radius && radius >= inner && radius < outer),
            "world.targets:=[0.7, 0.7, 2.7, 0.8, -0.9, 2.7]", "world.obstacles:=[]", "sim.duration:=5", "planner.max_simulations:=1000");
        Assert.Empty(run.Violations);
        Assert.Contains(reason, run.Status.Reason);
        Assert.Equal(1, (int)run.Summarize()["targets_seen"]!);
    }

    [Fact]
    public void The_wind_model_keeps_it_nearer_to_its_plan_in_a_layout_that_it_was_not_fitted_on()
    {
        const string Columns = "world.wind_columns:=[0, -0.7, 0.6, 10, 0.3, 0.6, 0.6, -6]";
        static double Error(bool usesWind) =>
            (double)Run(null, Columns, $"wind.enabled:={usesWind}", "sim.duration:=5").Summarize()["largest_tracking_error"]!;
        Assert.InRange(Error(true), 0, Error(false) - 0.01);
    }

    [Fact]
    public void In_a_wind_too_strong_for_any_plan_it_hovers_and_says_so()
    {
        Simulator run = Run(
            null, "world.wind_columns:=[-1, -1, 2, 11]", "robot.reserve:=0.6", "planner.max_simulations:=50", "sim.duration:=4");
        Assert.Empty(run.Violations);
        Assert.Equal((Status.STATE_STOPPING, 0UL), (run.Status.State, run.Status.Plans));
        Assert.Contains("no safe plan", run.Status.Reason);
        Assert.InRange(run.Run["pd"].Max(down => Math.Abs(down + 2.7)), 0, 0.04);
    }

    [Theory]
    [InlineData("sim.start:=[2, 0, 2.7]", "sim.start is outside the arena")]
    [InlineData("sim.start:=[0, 0, -2.7]", "sim.start is outside the arena")]
    [InlineData("sim.start:=[0.9, 0, 2.7]", "inside obstacle 1")]
    [InlineData("sim.start:=[0.9, -0.8, 2.7]", "keep-out of target 0")]
    [InlineData("sim.start:=[0, 0]", "a list of 3 numbers")]
    [InlineData("world.targets:=[0, 0, 2.7, 1]", "groups of 3")]
    [InlineData("world.targets:=[0, 0, 2.7, 0, 0, 1]", "target 1 is too far outside")]
    [InlineData("world.obstacles:=[0, 0, 2.7, 0]", "world.obstacles[3] is a radius")]
    [InlineData("world.wind_columns:=[0, 0, 1]", "groups of 4")]
    [InlineData("world.wind_columns:=[-1, -1, 1, 25]", "cannot hover")]
    [InlineData("world.wind_columns:=[-1, -1, 1, -25]", "cannot hover")]
    [InlineData("world.arena_max:=[1.3, 1.3, 2]", "world.arena_max")]
    [InlineData("sim.obstacle_velocities:=[1, 0, 0]", "each of the 3 obstacles")]
    [InlineData("mission.max_targets:=3", "the demo has 4 targets")]
    [InlineData("mission.sensing_radius:=0.3", "mission.sensing_radius")]
    [InlineData("robot.mass:=2", "too little to lift")]
    [InlineData("wind.model:=absent.yaml", "absent.yaml")]
    public void A_scene_that_cannot_be_meant_is_refused(string parameter, string cause) =>
        Assert.Contains(cause, Assert.Throws<BadInputException>(() => Run(null, parameter)).Message);

    internal static OccupancyGrid Ground(Func<double, double, bool> isHazard) =>
        Grids.Draw(new PlanarPose(-2, -2, 0), 4, 4, 0.05, isHazard);

    private static Simulator Run(OccupancyGrid? map, params string[] parameters) => NodeRig.Simulate("quadrotor", map, parameters);
}
