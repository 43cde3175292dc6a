using Sets.Robots.Tracked;
using Sets.Ros;
using Sets.Ros.DiagnosticMsgs;
using Sets.Ros.GeometryMsgs;
using Sets.Ros.NavMsgs;
using Sets.Ros.SetsMsgs;
using Sets.Ros.Tf2Msgs;
using static Sets.Testing.TrackedNodeRig;

namespace Sets.Robots.Tests.Tracked;

public class OdometryFaultTests
{
    [Fact]
    public void With_no_odometry_and_no_map_there_is_no_plan_and_the_diagnostics_name_both()
    {
        using var rig = new TrackedNodeRig { SpoilOdometry = _ => null };
        List<DiagnosticArray> diagnostics = rig.Listen<DiagnosticArray>("/diagnostics");
        rig.Run(1.5);
        Assert.Empty(rig.Plans);
        Assert.Equal((Status.STATE_WAITING, default), (rig.Status.State, rig.Output));
        Assert.Contains("/odom", diagnostics[^1].Status[0].Message);
        Assert.Contains("nobody publishes /hazard_map", diagnostics[^1].Status[0].Message);
    }

    [Theory]
    [InlineData("pose.pose.position")]
    [InlineData("pose.pose.orientation")]
    [InlineData("twist.twist.linear")]
    [InlineData("header.stamp is out of order")]
    [InlineData("header.stamp is ahead")]
    public void A_bad_sample_is_dropped_counted_and_named_while_planning_goes_on(string field)
    {
        using TrackedNodeRig rig = new TrackedNodeRig().Drive(Ground());
        Odometry bad = rig.Odometry();
        bad.Pose.Pose.Position.X = field == "pose.pose.position" ? double.NaN : 50;
        bad.Pose.Pose.Orientation.W = field == "pose.pose.orientation" ? 0 : 1;
        bad.Twist.Twist.Linear.X = field == "twist.twist.linear" ? double.PositiveInfinity : 0;
        bad.Header.Stamp = rig.Now + (
            field.EndsWith("order", StringComparison.Ordinal) ? -0.1 : field.EndsWith("ahead", StringComparison.Ordinal) ? 60 : 0);
        rig.SpoilOdometry = _ => null;
        rig.Send("odom", bad);
        rig.Run(0.2);
        rig.AssertFollowsDriver();
        Assert.Equal(1UL, rig.Status.DroppedMessages);
        Assert.Contains(field, rig.Status.Reason);
    }

    [Fact]
    public void Odometry_that_stops_brings_a_stop_and_planning_resumes_with_it()
    {
        using TrackedNodeRig rig = new TrackedNodeRig().Drive(Ground());
        rig.SpoilOdometry = _ => null;
        rig.Run(0.7);
        rig.AssertStopped("/odom is stale");
        rig.SpoilOdometry = message => message;
        rig.Run(0.3);
        rig.AssertFollowsDriver();
    }

    [Theory]
    [InlineData(true)]
    [InlineData(false)]
    public void Stamps_from_another_clock_are_named_or_ignored_by_parameter(bool usesStamps)
    {
        using var rig = new TrackedNodeRig($"inputs.use_stamps:={usesStamps}");
        rig.SpoilOdometry = message => message with { Header = new(rig.Now - 500, "map") };
        rig.Drive(Ground());
        Assert.Equal(usesStamps ? 0 : 0.5, rig.Output.Speed);
        Assert.Equal(usesStamps, rig.Status.Reason.Contains("use_sim_time"));
    }

    [Theory]
    [InlineData("child", 0.8, 0)]
    [InlineData("world", 0, 0.8)]
    public void The_twist_is_in_the_child_frame_or_by_parameter_in_the_world(string frame, double x, double y)
    {
        using var rig = new TrackedNodeRig($"odometry.twist_frame:={frame}")
        {
            Vehicle = new(0, 0, Math.PI / 2, 0, 0),
            Driver = new(0.8, 0),
        };
        rig.SpoilOdometry = message => message with { Twist = new() { Twist = new(new Vector3(x, y, 0), new Vector3()) } };
        rig.Drive(Ground());
        Assert.Equal(0.8, rig.Plans[^1].States[3], 1e-9);
    }

    [Theory]
    [InlineData("", "odom")]
    [InlineData("map", "map")]
    public void A_map_in_another_frame_is_placed_through_tf_and_a_missing_link_is_named(string planFrame, string published)
    {
        using var rig = new TrackedNodeRig($"frames.plan:='{planFrame}'", "hazards.unknown_is_hazard:=false") { Driver = new(1, 0) };
        rig.SpoilOdometry = message => message with { Header = rig.Header("odom") };
        rig.Drive(Ground((_, y) => y > 5) with { Header = rig.Header("map") });
        Assert.Empty(rig.Plans);
        Assert.Matches("no transform from (map to odom|odom to map)", rig.Status.Reason);

        // The odometry's x axis is the map's y axis, and begins 2 m short of the hazard.
        var link = new TransformStamped(rig.Header("map"), "odom", new Transform(new Vector3(0, 3, 0), Poses.Heading(Math.PI / 2)));
        rig.Send("/tf_static", new TFMessage([link]), Qos.Latched);
        rig.Run(3);
        Assert.InRange(rig.Vehicle.X, 1, 2 - 0.165);
        Assert.Equal(published, rig.Plans[^1].Header.FrameId);
    }

    [Fact]
    public void Winding_up_over_many_turns_makes_no_jump_and_meets_no_bound()
    {
        using var rig = new TrackedNodeRig("planner.max_simulations:=10") { Driver = new(0.3, 1) };
        rig.Drive(Ground(), 40);
        Assert.True(rig.Vehicle.Yaw > 12 * Math.PI);
        Assert.All(rig.Commands, command => Assert.Equal(new Drive(0.3, 1), new Drive(command.Linear.X, command.Angular.Z)));
    }

    [Theory]
    [InlineData(-500)]
    [InlineData(500)]
    public void After_the_clock_jumps_planning_resumes_with_the_latched_map(double jump)
    {
        using TrackedNodeRig rig = new TrackedNodeRig().Drive(Ground());
        rig.Bus.Clock.Set(rig.Now + jump);
        rig.Run(0.5);
        rig.AssertFollowsDriver();
        Assert.InRange(rig.Now - rig.Plans[^1].Header.Stamp, -0.1, 0.1);
        Assert.Equal(0UL, rig.Status.DroppedMessages);
    }

    [Fact]
    public void A_paused_clock_times_nothing_out()
    {
        using TrackedNodeRig rig = new TrackedNodeRig().Drive(Ground());
        int cycles = rig.Cycles.Count;
        Enumerable.Range(0, 100).ToList().ForEach(_ => rig.Node.Tick());
        Assert.Equal(cycles, rig.Cycles.Count);
        rig.Run(0.2);
        Assert.All(rig.Statuses, status => Assert.Equal(Status.STATE_PLANNING, status.State));
    }
}
