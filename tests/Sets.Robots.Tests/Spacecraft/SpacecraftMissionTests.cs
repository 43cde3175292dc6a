using Sets.Ros.NavMsgs;

namespace Sets.Robots.Tests.Spacecraft;

/// <summary>With the simulated pair: noise, latency and a plant that is not the model.</summary>
public class SpacecraftMissionTests
{
    [Theory]
    [InlineData("[1, 0.5, 0, 0]", 270)]
    [InlineData("[-1.5, 0.5, 0.1, 0]", 270)]
    [InlineData("[3.5, 0.5, -0.1, 0]", 270)]
    [InlineData("[1, -1, 0, 0.1]", 270)]
    [InlineData("[1, 0.5, 0, 0]", 60)]
    public void The_target_leaves_in_the_missions_direction(string start, double direction)
    {
        Simulator run = Run(null, $"sim.start:={start}", $"mission.direction:={direction}");
        Assert.True(run.HasSucceeded);
        Assert.All(run.Run.Points("target_vx", "target_vy").TakeLast(250), velocity =>
        {
            Assert.InRange(double.Hypot(velocity.X, velocity.Y), 0.05, 0.25);
            Assert.InRange(Math.IEEERemainder(double.RadiansToDegrees(Math.Atan2(velocity.Y, velocity.X)) - direction, 360), -10, 10);
        });
    }

    [Fact]
    public void A_wall_between_the_pair_and_the_target_is_never_touched()
    {
        Simulator run = Run(Ground((_, y) => y is > 1 and < 1.05), "sim.start:=[1, 0, 0, 0]", "sim.duration:=15");
        Assert.Empty(run.Violations);
        Assert.InRange(run.Run["craft0_y"].Concat(run.Run["craft1_y"]).Min(), 1.05 + 0.2, 2);
    }

    [Theory]
    [InlineData("sim.start:=[9, 0, 0, 0]", "target is outside the arena")]
    [InlineData("sim.start:=[1, 0, 0.3, 0]", "target is too fast")]
    [InlineData("sim.start:=[1, 1.9, 0, 0]", "the target is on the net")]
    [InlineData("sim.start:=[0, 1.7, 0, 0]", "craft0 touches the target")]
    [InlineData("sim.start:=[1, 0]", "a list of 4 numbers")]
    [InlineData("sim.craft:=[0, 2, 3, 2]", "the tether does not reach")]
    [InlineData("tether.segment_length:=0.7", "slips between the nodes")]
    [InlineData("tether.stiffness:=1e6", "too stiff")]
    [InlineData("world.arena:=[5, -3]", "world.arena")]
    public void A_scene_that_cannot_be_meant_is_refused(string parameter, string cause) =>
        Assert.Contains(cause, Assert.Throws<BadInputException>(() => Run(null, parameter)).Message);

    internal static OccupancyGrid Ground(Func<double, double, bool> isHazard) =>
        Grids.Draw(new PlanarPose(-4, -4, 0), 10, 10, 0.05, isHazard);

    private static Simulator Run(OccupancyGrid? map, params string[] parameters) => NodeRig.Simulate("spacecraft", map, parameters);
}
