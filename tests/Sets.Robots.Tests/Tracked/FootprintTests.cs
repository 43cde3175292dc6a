using static Sets.Testing.TrackedNodeRig;

namespace Sets.Robots.Tests.Tracked;

public class FootprintTests
{
    [Theory]
    [InlineData("[0.7, 0.2, 0.7, -0.2, -0.1, -0.2, -0.1, 0.2]")]
    [InlineData("[[0.7, 0.2], [-0.1, 0.2], [-0.1, -0.2], [0.7, -0.2]]")]
    [InlineData("'[ [0.7, 0.2], [0.7, -0.2], [-0.1, -0.2], [-0.1, 0.2], [0.7, 0.2] ]'")]
    public void A_long_nose_is_kept_off_a_wall_that_a_short_tail_comes_close_to(string footprint)
    {
        using var rig = new TrackedNodeRig($"robot.footprint:={footprint}", "robot.max_u_omega:=0");
        rig.Send("hazard_map", Ground((x, _) => Math.Abs(x) > 1.5));
        Assert.InRange(rig.Trace(seconds: 10).Max(state => state.X), 0.7, 0.8 - 0.01);
        rig.Driver = new(-0.5, 0);
        Assert.InRange(rig.Trace(seconds: 14).Min(state => state.X), -1.4 + 0.01, -1.3);
    }

    [Fact]
    public void A_fork_takes_a_post_between_its_prongs()
    {
        using var rig = new TrackedNodeRig(
            "robot.footprint:=[0.8, 0.3, 0.8, 0.2, 0.2, 0.2, 0.2, -0.2, 0.8, -0.2, 0.8, -0.3, -0.2, -0.3, -0.2, 0.3]",
            "robot.max_u_omega:=0", "teleop.detour_reach:=0");
        rig.Send("hazard_map", Ground((x, y) => x is > 1.5 and < 1.6 && Math.Abs(y) < 0.05));
        Assert.InRange(rig.Trace(seconds: 12).Max(state => state.X), 1.2, 1.3 - 0.01);
    }

    [Theory]
    [InlineData("[0.1, 0.2, 0.3]", "x, y pairs")]
    [InlineData("[0, 0, 1, 0]", "3")]
    [InlineData("[[1, 1], [1, -1, 0], [-1, 0]]", "robot.footprint[1]")]
    [InlineData("[1, 1, -1, -1, 1, -1, -1, 1]", "cross")]
    [InlineData("[300, 200, 300, -200, -300, 0]", "metres")]
    [InlineData("'[[1, 1], [1, x], [-1, 0]]'", "x")]
    public void An_outline_that_cannot_be_meant_is_refused(string footprint, string cause)
    {
        string message = Assert.Throws<BadInputException>(() => NodeRig.SetUp("tracked_vehicle", $"robot.footprint:={footprint}")).Message;
        Assert.Contains("robot.footprint", message);
        Assert.Contains(cause, message.Replace(footprint, ""));
    }
}
