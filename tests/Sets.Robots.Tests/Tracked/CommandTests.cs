using Sets.Robots.Tracked;
using Sets.Ros;
using Sets.Ros.GeometryMsgs;
using Sets.Ros.LifecycleMsgs;
using Sets.Ros.SetsMsgs;
using Sets.Ros.TrajectoryMsgs;
using Sets.Ros.VisualizationMsgs;
using static Sets.Testing.TrackedNodeRig;

namespace Sets.Robots.Tests.Tracked;

public class CommandTests
{
    [Fact]
    public void In_open_space_the_output_is_the_drivers_command_within_one_period()
    {
        using var rig = new TrackedNodeRig();
        rig.Send("hazard_map", Ground());
        foreach (Drive command in new Drive[] { new(1, 0), new(0.37, -0.81), new(-0.6, 0.2), new(0, 1), new(0, 0), new(0.013, 0.004) })
        {
            rig.Driver = command;
            for (int period = 0; period < 8; period++)
            {
                rig.Run(0.1);
                rig.AssertFollowsDriver();
            }
        }
    }

    [Fact]
    public void When_the_drivers_commands_stop_the_vehicle_stops()
    {
        using TrackedNodeRig rig = new TrackedNodeRig().Drive(Ground());
        rig.Driver = null;
        rig.Run(0.6);
        rig.AssertStopped("/cmd_vel_teleop is stale");
    }

    [Fact]
    public void A_command_with_NaN_is_dropped()
    {
        using TrackedNodeRig rig = new TrackedNodeRig().Drive(Ground());
        rig.Driver = new(double.NaN, 0);
        rig.Run(0.6);
        rig.AssertStopped("linear.x is not finite");
    }

    [Fact]
    public void Stamped_twists_go_in_and_out_by_parameter_and_the_other_type_is_named()
    {
        using var rig = new TrackedNodeRig("teleop.stamped:=true", "cmd_vel.stamped:=true");
        List<TwistStamped> output = rig.Listen<TwistStamped>("cmd_vel");
        rig.Drive(Ground());
        rig.AssertStopped("/cmd_vel_teleop is published as geometry_msgs/msg/Twist,", "geometry_msgs/msg/TwistStamped");
        rig.Send("cmd_vel_teleop", new TwistStamped(rig.Header(), new Twist(new Vector3(0.4, 0, 0), new Vector3())));
        rig.Run(0.2);
        Assert.Equal((0.4, "base_link"), (output[^1].Twist.Linear.X, output[^1].Header.FrameId));
    }

    [Theory]
    [InlineData(-0.5, 0, 0.8, 0.3)]
    [InlineData(-0.8, 0, 1, 0.15)]
    [InlineData(0, -1, 0.4, 0.3)]
    [InlineData(-1, -1, 0.4, 0.3)]
    public void Adaptation_is_made_up_for_with_what_is_left(double a1, double a4, double speed, double turn)
    {
        using var rig = new TrackedNodeRig { Driver = new(0.4, 0.3) };
        rig.Send("adaptation", new Adaptation(rig.Header(), ["a4", "a1"], [a4, a1]));
        rig.Drive(Ground());
        Assert.Equal(Status.STATE_PLANNING, rig.Status.State);
        Assert.Equal(speed, rig.Output.Speed, 1e-6);
        Assert.Equal(turn, rig.Output.Turn, 1e-6);
        Assert.All(rig.Plans, plan => Assert.True(plan.States.All(double.IsFinite)));
    }

    [Theory]
    [InlineData("a5", new[] { 0.1 }, "'a5' is not one of a1, a2, a3, a4")]
    [InlineData("a1", new[] { double.NaN }, "a1 is not finite")]
    [InlineData("a1", new[] { 9.0 }, "a1 must be from")]
    [InlineData("a1", new[] { 0.1, 0.2 }, "values has 2")]
    public void Bad_adaptation_is_refused_whole(string name, double[] values, string reason)
    {
        using var rig = new TrackedNodeRig();
        rig.Send("adaptation", new Adaptation(rig.Header(), [name], values));
        rig.Drive(Ground()).AssertFollowsDriver();
        Assert.Contains(reason, rig.Status.Reason);
    }

    [Fact]
    public void An_input_whose_limits_are_equal_is_held()
    {
        using TrackedNodeRig rig = new TrackedNodeRig("robot.max_u_omega:=0") { Driver = new(0.5, 1) }.Drive(WallAt(5));
        Assert.Equal(new Drive(0.5, 0), rig.Output);
    }

    [Fact]
    public void A_parameter_changes_between_searches_and_a_bad_one_changes_nothing()
    {
        using TrackedNodeRig rig = new TrackedNodeRig().Drive(Ground(), 1.02);
        Assert.Contains("planner.vector_bits", rig.Set("planner.vector_bits", 100L).Reason);
        Assert.False(rig.Set("sim.map", "other.yaml").Successful);
        Assert.True(rig.Set("planner.horizon", 10L).Successful);
        rig.Plans.Clear();
        rig.Run(0.3);
        Assert.Equal([16, 10, 10], rig.Plans.Select(plan => plan.Inputs.Length / 2));
        rig.AssertFollowsDriver();
    }

    [Fact]
    public void An_inactive_node_sends_one_stop_and_then_commands_nothing()
    {
        using TrackedNodeRig rig = new TrackedNodeRig().Drive(Ground());
        rig.Call("change_state", new ChangeStateRequest(new Transition(0, "deactivate")));
        rig.Bus.Deliver();
        rig.AssertStopped("deactivated");
        int commands = rig.Commands.Count, plans = rig.Plans.Count;
        rig.Run(1);
        Assert.Equal((commands, plans, Status.STATE_INACTIVE), (rig.Commands.Count, rig.Plans.Count, rig.Status.State));
        rig.Call("change_state", new ChangeStateRequest(new Transition(0, "activate")));
        rig.Run(0.2);
        rig.AssertFollowsDriver();
    }

    [Fact]
    public void The_trajectory_is_the_plan_and_the_tree_is_built_only_for_a_listener()
    {
        using var rig = new TrackedNodeRig { Vehicle = new(1, 2, Math.PI / 2, 0, 0) };
        List<MultiDOFJointTrajectory> trajectories = rig.Listen<MultiDOFJointTrajectory>("tracked_vehicle/trajectory");
        rig.Drive(Ground());
        MultiDOFJointTrajectoryPoint end = trajectories[^1].Points[16];
        Assert.Equal((rig.Plans[^1].Header, rig.Plans[^1].States[^4]), (trajectories[^1].Header, end.Transforms[0].Translation.Y));
        Assert.Equal(1.6, RosTime.ToSeconds(end.TimeFromStart), 1e-9);
        Assert.Equal(0.5, end.Velocities[0].Linear.Y, 1e-3);
        Assert.Empty(rig.Cycles[^1].Search!.Tree);

        List<MarkerArray> trees = rig.Listen<MarkerArray>("tracked_vehicle/tree");
        List<Ros.NavMsgs.Path> paths = rig.Listen<Ros.NavMsgs.Path>("tracked_vehicle/path");
        rig.Run(0.1);
        Assert.True(Assert.Single(trees).Markers[0].Points.Length >= 2 * 8);
        Assert.Equal(17, Assert.Single(paths).Poses.Length);
    }
}
