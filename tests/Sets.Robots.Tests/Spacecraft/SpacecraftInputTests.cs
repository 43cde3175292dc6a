using Sets.Robots.Spacecraft;
using Sets.Ros;
using Sets.Ros.GeometryMsgs;
using Sets.Ros.NavMsgs;
using Sets.Ros.SetsMsgs;
using Sets.Ros.Tf2Msgs;
using Sets.Ros.TrajectoryMsgs;
using static Sets.Robots.Spacecraft.Formation;
using static Sets.Testing.NodeRig;

namespace Sets.Robots.Tests.Spacecraft;

/// <summary>The node alone, with three bodies that stay where the test puts them.</summary>
public class SpacecraftInputTests
{
    [Fact]
    public void Odometry_a_hazard_and_each_adapted_value_change_the_plan()
    {
        double[] usual = FirstPlan(_ => { }).Inputs;
        Assert.Equal(usual, FirstPlan(_ => { }).Inputs);
        Assert.NotEqual(usual, FirstPlan(rig => rig.Bodies[Target].Pose.Pose.Position.X = 1.5).Inputs);
        Assert.NotEqual(usual, FirstPlan(rig => rig.Adapt("craft0_effectiveness", 0.5)).Inputs);
        Assert.NotEqual(usual, FirstPlan(rig => rig.Adapt("target_mass", 40)).Inputs);
        Plan open = FirstPlan(_ => { }), walled = FirstPlan(rig => rig.SendMap((x, y) => x < 0.2 && y < 1));
        Assert.True(Column(open, "craft0_y").Min() < 1);
        Assert.All(Column(walled, "craft0_x").Zip(Column(walled, "craft0_y")), at => Assert.True(at.First > 0.4 || at.Second > 1.2));
    }

    [Fact]
    public void With_one_craft_out_of_thrust_it_plans_with_the_other()
    {
        Plan plan = FirstPlan(rig => rig.Adapt("craft0_effectiveness", 0));
        Assert.All(plan.States.Concat(plan.Inputs), value => Assert.True(double.IsFinite(value)));
        Assert.Contains(Column(plan, "craft1_vy"), speed => Math.Abs(speed) > 0.01);
    }

    [Fact]
    public void The_trajectory_has_both_craft_and_the_plan_has_the_estimated_net()
    {
        using var rig = new Rig();
        List<MultiDOFJointTrajectory> trajectories = rig.Listen<MultiDOFJointTrajectory>("spacecraft/trajectory");
        rig.Run(0.7);
        Assert.Equal(["craft0", "craft1"], trajectories[^1].JointNames);
        Assert.Equal(2, trajectories[^1].Points[0].Transforms[1].Translation.X, 0.01);
        Assert.Equal(0.8, Column(rig.Plans[^1], "net1_x").First(), 0.01);
    }

    [Fact]
    public void A_missing_odometry_is_named_and_one_that_falls_silent_nulls_the_velocity()
    {
        using var rig = new Rig();
        rig.Bodies.Remove(Target, out Odometry? target);
        rig.Run(1);
        Assert.Empty(rig.Plans);
        Assert.Contains("target/odom", rig.Status.Reason);

        rig.Bodies[Target] = target!;
        rig.Run(2);
        Assert.Equal(Status.STATE_PLANNING, rig.Status.State);
        rig.Bodies.Remove(Craft1);
        rig.Run(1);
        Assert.Equal((Status.STATE_STOPPING, Plan.SOURCE_STOP), (rig.Status.State, rig.Plans[^1].Source));
        Assert.Contains("craft1/odom is stale", rig.Status.Reason);
        Assert.Equal(0, Column(rig.Plans[^1], "craft0_vy").Last(), 0.002);
    }

    [Fact]
    public void A_sample_with_NaN_is_dropped_and_planning_goes_on()
    {
        using var rig = new Rig();
        rig.Run(0.7);
        rig.Send("target/odom", rig.Bodies[Target] with { Pose = new() { Pose = Poses.From(new(double.NaN, 0, 0)) } });
        rig.Run(1);
        Assert.Equal((Status.STATE_PLANNING, 1UL, 2UL), (rig.Status.State, rig.Status.DroppedMessages, rig.Status.Plans));
    }

    [Fact]
    public void A_target_in_another_frame_is_placed_through_tf_with_its_twist()
    {
        using var rig = new Rig();
        rig.Bodies[Target].Header.FrameId = "camera";
        rig.Bodies[Target].Twist.Twist.Linear.X = 0.05;
        rig.Run(1);
        Assert.Contains("camera", rig.Status.Reason);
        var turned = new Transform(new Vector3(2, -1, 0), Poses.Heading(Math.PI / 2));
        rig.Send("/tf_static", new TFMessage([new TransformStamped(rig.Header(), "camera", turned)]), Qos.Latched);
        rig.Run(1);
        Assert.Equal(1.5, Column(rig.Plans[^1], "target_x").First(), 0.01);
        Assert.Equal(0.05, Column(rig.Plans[^1], "target_vy").First(), 1e-9);
    }

    [Fact]
    public void Craft_too_far_apart_for_their_tether_get_no_plan()
    {
        using var rig = new Rig();
        rig.Bodies[Craft1].Pose.Pose.Position.X = 4;
        rig.Run(1);
        Assert.Empty(rig.Plans);
        Assert.Contains("farther apart than their tether", rig.Status.Reason);
    }

    [Fact]
    public void A_craft_inside_its_margin_goes_no_deeper_and_the_status_says_so()
    {
        using var rig = new Rig();
        rig.SendMap((x, _) => x < -0.25);
        rig.Run(0.7);
        Assert.Contains("inside its margin", rig.Status.Reason);
        Assert.InRange(Column(rig.Plans[^1], "craft0_x").Min(), -1e-6, 0.001);
    }

    private static Plan FirstPlan(Action<Rig> change)
    {
        using var rig = new Rig();
        change(rig);
        rig.Run(0.7);
        return Assert.Single(rig.Plans, plan => plan.Source == Plan.SOURCE_SEARCH);
    }

    private sealed class Rig : NodeRig
    {
        public Rig()
            : base("spacecraft", "planner.max_simulations:=40", "branches.herding_speeds:=[1.0]")
        {
            Dictionary<int, Publisher<Odometry>> topics = Measured.ToDictionary(
                body => body, body => Peer.Advertise<Odometry>(SpacecraftRobot.TopicOf(body), Qos.SensorData));
            Feed = () =>
                Bodies.ToList().ForEach(body => topics[body.Key].Publish(body.Value with { Header = Header(body.Value.Header.FrameId) }));
        }

        public Dictionary<int, Odometry> Bodies { get; } = new() { [Craft0] = At(0, 2), [Craft1] = At(2, 2), [Target] = At(1, 0.5) };

        public void SendMap(Func<double, double, bool> isHazard) =>
            Send("hazard_map", SpacecraftMissionTests.Ground(isHazard), Qos.Latched);

        private static Odometry At(double x, double y) =>
            new() { Header = new() { FrameId = "map" }, Pose = new() { Pose = Poses.From(new PlanarPose(x, y, 0)) } };
    }
}
