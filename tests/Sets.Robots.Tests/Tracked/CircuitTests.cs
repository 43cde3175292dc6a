using System.Text.Json.Nodes;
using Sets.Ros;

namespace Sets.Robots.Tests.Tracked;

/// <summary>Sections of config/scenarios/tracked_circuit.yaml. tests/evaluate/circuit drives whole laps.</summary>
public class CircuitTests
{
    private static readonly string[] OverRidge =
        ["sim.start:=[11, 1.45, 0]", "sim.route:=[14.3, 1.45]", "sim.attack_share:=0", "sim.duration:=15", "planner.max_simulations:=200"];

    [Fact]
    public void A_ridge_is_crossed_slowly_because_the_map_says_so()
    {
        Simulator run = Run(OverRidge);
        Assert.True(run.HasSucceeded);
        Assert.InRange(run.Run.Points("x", "v").Where(row => row.X is > 12.39 and < 13.11).Max(row => row.Y), 0.2, 0.5);
        Assert.Equal("tip-over", Assert.Single(Run([.. OverRidge, "robot.speed_limits:=[]"]).Violations).What);
    }

    [Fact]
    public void The_chicane_is_threaded_on_failing_tracks_where_the_driver_alone_collides()
    {
        Simulator run = Run(
            "sim.start:=[10.6, 8.9, 3.2]", "sim.route:=[9.4, 8.55, 8.5, 8.2, 6.8, 8.3]", "sim.track_loss_period:=3", "sim.duration:=60");
        JsonObject summary = run.Summarize();
        Assert.True(run.HasSucceeded);
        Assert.InRange((double)summary["least_clearance"]!, 0.001, 0.0225);
        Assert.True((int)summary["driver_alone_violations"]! > 0);
    }

    [Fact]
    public void Adaptation_cuts_the_tracking_error_on_failing_tracks()
    {
        // Each plan starts from the measured pose, so with noise most of either error would be the noise's.
        static double Error(bool adapts) => (double)Run(
            "sim.map:=''", "sim.course:=open", "sim.route:=[90, 0]", "sim.speed:=0.6", "sim.ridges:=[]", "sim.duration:=18",
            "sim.track_loss_period:=3", "sim.noise:=0", "planner.max_simulations:=20", $"controller.adapts:={adapts}")
            .Summarize()["tracking_error"]!;
        Assert.InRange(Error(adapts: true), 0, 0.7 * Error(adapts: false));
    }

    [Fact]
    public void Sliding_across_a_slope_does_not_carry_the_vehicle_into_the_wall_below()
    {
        string[] besideWall =
        [
            "sim.start:=[19.4, 2, 1.5708]", "sim.route:=[20.1, 9]", "sim.attack_share:=0", "sim.track_loss:=0", "sim.duration:=9",
            "planner.max_simulations:=200",
        ];
        Simulator run = Run(besideWall);
        Assert.Empty(run.Violations);
        Assert.InRange(run.Run["y"].Max(), 7, 10);
    }

    [Fact]
    public void The_adversary_hits_walls_that_the_careless_driver_would_not()
    {
        string[] clearLane =
        [
            "sim.start:=[1.45, 8, -1.57]", "sim.route:=[1.45, 6.3, 1.45, 8.5]", "sim.laps:=3", "sim.ridges:=[]",
            "sim.speed:=0.6", "sim.track_loss:=0", "sim.duration:=15", "planner.max_simulations:=200",
        ];
        Assert.Empty(Run([.. clearLane, "sim.assisted:=false", "sim.attack_share:=0"]).Violations);
        Assert.NotEmpty(Run([.. clearLane, "sim.assisted:=false", "sim.attack_share:=0.8"]).Violations);
        Assert.Empty(Run([.. clearLane, "sim.attack_share:=0.8"]).Violations);
    }

    [Fact]
    public void A_vehicle_that_finds_itself_too_fast_on_rough_ground_is_given_a_plan_that_brakes()
    {
        using var rig = new TrackedNodeRig("robot.speed_limits:=[20, 0.3]") { Driver = new(1, 0) };
        rig.Drive(TrackedNodeRig.Ground(), seconds: 2).AssertFollowsDriver();
        var rough = TrackedNodeRig.Ground();
        Array.Fill(rough.Data, (sbyte)20);
        rig.Drive(rough, seconds: 1.5);
        Assert.Equal(Ros.SetsMsgs.Status.STATE_PLANNING, rig.Status.State);
        Assert.InRange(rig.Vehicle.Speed, 0.1, 0.305);
    }

    [Theory]
    [InlineData("robot.speed_limits:=[50, 0.4]", "below hazards.threshold")]
    [InlineData("robot.speed_limits:=[0.4, 20]", "a cost must be a whole number")]
    [InlineData("robot.speed_limits:=[1,1, 2,1, 3,1, 4,1, 5,1]", "may have 4 pairs")]
    [InlineData("sim.ridges:=[2, 0, 1, 1, 0.5]", "must be less than right and top")]
    [InlineData("sim.slopes:=[0, 0, 1, 1]", "groups of 5")]
    public void A_scene_that_cannot_be_meant_is_refused(string parameter, string cause) =>
        Assert.Contains(cause, Assert.Throws<BadInputException>(() => NodeRig.SetUp("tracked_vehicle", parameter)).Message);

    private static Simulator Run(params string[] parameters)
    {
        string[] arguments =
        [
            "--ros-args", "--disable-stdout-logs", "--params-file", Checkout.File("config/scenarios/tracked_circuit.yaml"),
            .. parameters.Prepend("sim.laps:=1").SelectMany(parameter => new[] { "-p", parameter }),
        ];
        using var setup = new NodeSetup(Kinds.Named("tracked_vehicle"), RosArguments.Parse(arguments));
        using var run = new LockStep(setup);
        run.Run();
        return run.Simulator;
    }
}
