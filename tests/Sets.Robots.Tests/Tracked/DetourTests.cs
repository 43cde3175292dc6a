using Sets.Robots.Tracked;
using static Sets.Testing.TrackedNodeRig;

namespace Sets.Robots.Tests.Tracked;

/// <summary>A driver who keeps pushing at something that stands squarely in the way.</summary>
public class DetourTests
{
    [Fact]
    public void A_box_on_the_route_is_driven_round_unless_a_parameter_forbids_it()
    {
        Assert.True(Run(IsInBox).HasSucceeded);
        Simulator held = Run(IsInBox, "teleop.detour_reach:=0");
        Assert.Empty(held.Violations);
        Assert.InRange(held.Run["x"].Max(), 1.4, 2);
    }

    [Fact]
    public void A_door_beside_the_route_is_found() =>
        Assert.True(Run((x, y) => x is > 2 and < 2.1 && Math.Abs(y - 0.6) > 0.35).HasSucceeded);

    [Fact]
    public void A_wide_wall_is_not_followed() =>
        Assert.All(Run((x, _) => x is > 2 and < 2.1).Run["y"], y => Assert.InRange(y, -0.25, 0.25));

    [Fact]
    public void A_detour_is_no_faster_than_the_driver_asks_and_ends_when_they_let_go()
    {
        using TrackedNodeRig rig = new TrackedNodeRig { Vehicle = new(1.2, 0, 0, 0, 0), Driver = new(0.5, 0) }.Drive(Ground(IsInBox), 0.1);
        for (int period = 0; period < 150 && Math.Abs(rig.Vehicle.Y) < 0.2; period++)
        {
            rig.Run(0.1);
            Assert.InRange(rig.Output.Speed, -1, 0.6);
        }

        Assert.InRange(Math.Abs(rig.Vehicle.Y), 0.2, 1);
        rig.Driver = default(Drive);
        rig.Run(0.2);
        rig.AssertFollowsDriver();
    }

    private static bool IsInBox(double x, double y) => x is > 2 and < 2.6 && Math.Abs(y) < 0.5;

    private static Simulator Run(Func<double, double, bool> isHazard, params string[] parameters) => NodeRig.Simulate(
        "tracked_vehicle",
        Grids.Draw(new PlanarPose(2, -7, 0.8), 10, 10, 0.05, isHazard),
        ["sim.route:=[4, 0]", "sim.duration:=12", "planner.max_simulations:=200", .. parameters]);
}
