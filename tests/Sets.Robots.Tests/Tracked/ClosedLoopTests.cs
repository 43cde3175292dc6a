namespace Sets.Robots.Tests.Tracked;

/// <summary>With the simulated vehicle: noise, latency and a plant that is not the model.</summary>
public class ClosedLoopTests
{
    [Fact]
    public void The_built_in_course_is_finished_untouched_where_the_driver_alone_collides()
    {
        Assert.True(Run(null).HasSucceeded);
        Assert.NotEmpty(Run(null, "sim.assisted:=false").Violations);
    }

    [Fact]
    public void The_same_seeds_give_the_same_run_at_any_vector_width_and_another_seed_does_not()
    {
        IReadOnlyList<double[]> Rows(params string[] parameters) => Run(null, ["sim.duration:=3", .. parameters]).Run.Rows;
        Assert.Equal(Rows(), Rows("planner.vector_bits:=128"));
        Assert.NotEqual(Rows(), Rows("sim.seed:=1"));
    }

    [Fact]
    public void Sensor_noise_puts_no_dither_on_the_tracks()
    {
        RunTable run = Run(null, "sim.course:=open", "sim.route:=[8, 0]", "sim.speed:=0.7").Run;
        Assert.All(run.Points("u_v", "u_omega").Skip(15), input => Assert.InRange(double.Hypot(input.X - 0.7, input.Y), 0, 0.01));
    }

    [Fact]
    public void A_driver_who_keeps_pushing_at_a_dead_end_never_touches_it()
    {
        Simulator run = Run((x, y) => x > 2 || Math.Abs(y) > 0.25, "sim.route:=[5, 0]", "sim.duration:=30", "planner.max_simulations:=200");
        Assert.Empty(run.Violations);
        Assert.InRange(run.Run["x"].Max(), 1.7, 2 - 0.21 - 0.004);
        Assert.InRange(run.Run["v"].Min(), -0.3, 0);
    }

    [Fact]
    public void Minutes_of_pushing_and_sensor_noise_do_not_wear_the_margin_away()
    {
        Simulator run = Run(
            null, "planner.horizon:=8", "planner.max_simulations:=97", "teleop.detour_reach:=0", "planner.seed:=1", "sim.seed:=1");
        Assert.False(run.HasSucceeded);
        Assert.InRange((double)run.Summarize()["least_clearance"]!, 0.005, 0.02);
    }

    [Fact]
    public void A_corridor_with_three_centimetres_to_spare_each_side_is_driven_through()
    {
        Assert.True(Run((x, y) => x is > 1.5 and < 3 && Math.Abs(y - 0.05) > 0.195, "sim.route:=[5, 0]", "sim.duration:=20").HasSucceeded);
    }

    private static Simulator Run(Func<double, double, bool>? isHazard, params string[] parameters) => NodeRig.Simulate(
        "tracked_vehicle", isHazard is null ? null : Grids.Draw(new PlanarPose(-1, -1, 0), 7, 2, 0.005, isHazard), parameters);
}
