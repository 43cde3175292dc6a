using System.Text.Json.Nodes;
using Sets.Ros.NavMsgs;

namespace Sets.Robots.Tests.Glider;

/// <summary>With the simulated glider: noise, latency and a plant that is not the model.</summary>
public class GliderMissionTests
{
    [Fact]
    public void It_flies_the_whole_mission_and_returns_to_the_target_after_climbs()
    {
        Simulator run = Run(null);
        JsonObject summary = run.Summarize();
        Assert.True(run.HasSucceeded);
        Assert.Equal(600, (double)summary["time"]!);
        Assert.InRange((int)summary["returns"]!, 2, (int)summary["observations"]!);
    }

    [Fact]
    public void With_no_thermal_it_lands_gently_and_has_said_that_it_must()
    {
        Simulator run = Run(null, "world.wind_columns:=[]", "sim.start:=[0, 0, 120, 0]", "planner.max_simulations:=60");
        Assert.Empty(run.Violations);
        Assert.True((bool)run.Summarize()["landed"]!);
        Assert.False(run.HasSucceeded);
        Assert.Contains("will have to land", run.Status.Reason);
    }

    [Fact]
    public void It_keeps_off_a_hazard_and_a_moving_obstacle_on_its_way_to_the_target()
    {
        Simulator run = Run(
            Ground((x, y) => double.Hypot(x - 120, y - 120) < 60),
            "sim.start:=[-200, -200, 340, 0.8]",
            "world.obstacles:=[150, -150, 330, 40]",
            "sim.obstacle_velocities:=[-10, 10, 0]",
            "sim.duration:=180");
        Assert.True(run.HasSucceeded);
        Assert.NotEqual(0, (int)run.Summarize()["observations"]!);
    }

    [Theory]
    [InlineData("sim.start:=[1200, 0, 300, 0]", "outside the arena")]
    [InlineData("sim.start:=[0, 0, -300, 0]", "on the ground")]
    [InlineData("sim.start:=[0, 0, 300]", "a list of 4 numbers")]
    [InlineData("world.obstacles:=[0, 0, 400, 10]", "touches an obstacle")]
    [InlineData("world.wind_columns:=[0, 0, 100]", "groups of 4")]
    [InlineData("world.targets:=[0, 0, 900]", "world.targets")]
    [InlineData("robot.cruise_speed:=50", "robot.cruise_speed")]
    [InlineData("robot.time_step:=0.1", "robot.time_step")]
    public void A_scene_that_cannot_be_meant_is_refused(string parameter, string cause) =>
        Assert.Contains(cause, Assert.Throws<BadInputException>(() => Run(null, parameter)).Message);

    internal static OccupancyGrid Ground(Func<double, double, bool> isHazard) =>
        Grids.Draw(new PlanarPose(-1100, -1100, 0), 2200, 2200, 10, isHazard);

    private static Simulator Run(OccupancyGrid? map, params string[] parameters) => NodeRig.Simulate("glider", map, parameters);
}
