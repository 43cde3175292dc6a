using Sets.Ros;
using Sets.Ros.GeometryMsgs;
using Sets.Ros.Tf2Msgs;

namespace Sets.Onboard.Tests.Inputs;

/// <summary>The base frame, the frames that the robot carries, and a localiser's corrections.</summary>
public class FrameTests
{
    [Fact]
    public void On_a_backward_cameras_odometry_the_vehicle_waits_for_tf_and_then_stops_short_of_the_wall()
    {
        using var rig = new TrackedNodeRig { Driver = new(1, 0) };
        rig.SpoilOdometry = message =>
        {
            (double x, double y, double yaw) = rig.Vehicle.Pose;
            message.ChildFrameId = "rear";
            message.Pose.Pose = Poses.From(new(x - (0.4 * Math.Cos(yaw)), y - (0.4 * Math.Sin(yaw)), yaw + Math.PI));
            message.Twist.Twist.Linear = new Vector3(-rig.Vehicle.Speed, 0.4 * rig.Vehicle.Turn, 0);
            return message;
        };
        rig.Drive(TrackedNodeRig.WallAt(2), 0.8);
        Assert.Empty(rig.Plans);

        var link = new TransformStamped(rig.Header("base_link"), "rear", new Transform(new Vector3(-0.4, 0, 0), Poses.Heading(Math.PI)));
        rig.Send("/tf_static", new TFMessage([link]), Qos.Latched);
        rig.Run(3);
        Assert.InRange(rig.Vehicle.X, 1, 2 - 0.165);
    }

    /// <summary>The base is at the origin, and turns left at 2 rad/s while it goes ahead at 1 m/s.</summary>
    [Theory]
    [InlineData("tracked_vehicle", "", "base_link")]
    [InlineData("quadrotor", "robot1/", "base_link")]
    [InlineData("glider", "", "fuselage")]
    public void Pose_and_twist_are_moved_to_the_base_with_the_lever_arm(string robot, string prefix, string name)
    {
        using var rig = new OdometryRig(robot, name == "base_link" ? [] : [$"frames.base:={name}"]) { Child = $"{prefix}camera" };
        rig.Link(prefix + name, rig.Child, x: -0.5, yaw: Math.PI);
        rig.Send(x: -0.5, yaw: Math.PI, amend: message => message.Twist.Twist = new(new(-1, 1, 0), new(0, 0, 2)));
        BodyState body = rig.Read().Body!;
        double[] found = [body.Planar.X, body.Planar.Y, body.Planar.Yaw, body.Velocity.X, body.Velocity.Y, body.AngularVelocity.Z];
        Assert.Equal([0, 0, 0, 1, 0, 2], found, (a, b) => Math.Abs(a - b) < 1e-9);
    }

    /// <summary>Nothing links the child to a base. tf may know of some frame, which holds a laser.</summary>
    [Theory]
    [InlineData("", "", "chassis", true, true)]
    [InlineData("/base_link", "", "", true, true)]
    [InlineData("base_footprint", "", "", true, true)]
    [InlineData("base_footprint", "base_link", "base_link", true, true)]
    [InlineData("robot1/base_link", "base_link", "", true, true)]
    [InlineData("camera_link", "", "camera_link", true, true)]
    [InlineData("chassis", "chassis", "", false, true)]
    [InlineData("chassis", "base_link", "", false, false)]
    [InlineData("chassis", "", "base_link", false, true)]
    [InlineData("base_link", "", "chassis", false, false)]
    [InlineData("zed_camera_link", "", "", false, true)]
    public void A_child_frame_with_no_link_is_the_base_only_if_nothing_says_otherwise(
        string child, string known, string chosen, bool isAtOnce, bool isInTheEnd)
    {
        using var rig = new OdometryRig(parameters: chosen.Length > 0 ? [$"frames.base:={chosen}"] : []) { Child = child };
        rig.Link(known, "laser");
        rig.Send();
        Assert.Equal(isAtOnce, rig.Read().Body is not null);
        rig.Send(after: 1);
        (BodyState? body, Faults faults) = rig.Read();
        Assert.Equal((isInTheEnd, !isInTheEnd), (body is not null, faults.MustStop));
        Assert.Matches(isInTheEnd ? "^$" : $"odometry is of {child}, but frames.base is .*: no transform", faults.ToString());
    }

    [Fact]
    public void A_base_that_tf_joins_to_the_child_only_through_the_world_is_not_believed()
    {
        using var rig = new OdometryRig("quadrotor") { Child = "drone" };
        rig.Link("odom", "drone", stamp: rig.Now);
        rig.Link("odom", "base_link", x: 5, stamp: rig.Now);
        rig.Send();
        Assert.Null(rig.Read().Body);
        Assert.Contains("odometry is of drone, but frames.base is base_link", rig.Read().Faults.ToString());
    }

    [Fact]
    public void A_body_among_several_is_moved_to_its_own_base_and_to_no_other()
    {
        using var rig = new OdometryRig("spacecraft") { Topic = "target/odom", Child = "target" };
        rig.Link("odom", "target");
        rig.Link("odom", "base_link", x: 5);
        rig.Send(x: 1);
        Assert.Equal(1, rig.Read().Body?.Planar.X);

        rig.Link("target", "target/base_link", x: 0.3);
        Assert.Equal(1.3, rig.Read().Body?.Planar.X);
    }

    [Theory]
    [InlineData("base_link", true)]
    [InlineData("base_link", false)]
    [InlineData("base_footprint", false)]
    [InlineData("", false)]
    public void A_carried_frame_is_located_at_its_stamp_by_the_odometry_whatever_tf_says_of_the_base(string child, bool isOnTf)
    {
        using var rig = new OdometryRig { Child = child };
        rig.Send(x: 1);
        Assert.Equal(1, rig.Frames.Locate("base_link", rig.Now, out _)!.Value.X);
        Assert.Null(rig.Frames.Locate("laser", rig.Now, out string problem));
        Assert.Contains("no transform from laser", problem);

        rig.Link("base_link", "laser", x: 0.2, yaw: Math.PI);
        rig.Link(isOnTf ? "odom" : "", "base_link", x: 7, stamp: rig.Now);
        rig.Send(x: 1.1, amend: message => message.Twist.Twist = new(new(1, 0, 0), new(0, 0, 1)));
        Framed<RigidTransform> between = rig.Frames.Locate("laser", rig.Now - 0.05, out _)!;
        Assert.Equal("odom", between.Frame);
        Assert.Equal(1.25, between.Value.X, 1e-9);
        Assert.Equal(-1, between.Value.Rotate(new Vector3(1, 0, 0)).X, 1e-9);

        RigidTransform ahead = rig.Frames.Locate("laser", rig.Now + 0.2, out _)!.Value;
        Assert.Equal(1.1 + Math.Sin(0.2) + (0.2 * Math.Cos(0.2)), ahead.X, 1e-3);
        Assert.Equal(1 - Math.Cos(0.2) + (0.2 * Math.Sin(0.2)), ahead.Y, 1e-3);
        Assert.Null(rig.Frames.Locate("laser", rig.Now + 0.6, out _));
    }

    [Fact]
    public void Nothing_is_located_across_a_jump()
    {
        using var rig = new OdometryRig();
        rig.Send();
        rig.Send(x: 2.3);
        Assert.Equal(1, rig.Frames.Breaks);
        Assert.Null(rig.Frames.Locate("", rig.Now - 0.05, out _));
        Assert.Equal(2.3, rig.Frames.Locate("", rig.Now, out _)!.Value.X);
    }

    [Theory]
    [InlineData(1, 1)]
    [InlineData(1, 0.3)]
    [InlineData(0, 1)]
    public void A_correction_that_is_dated_ahead_is_used_at_once_is_no_jump_and_goes_stale(double ahead, double timeout)
    {
        using var rig = new OdometryRig("tracked_vehicle", "frames.plan:=map", $"frames.timeout:={timeout}");
        for (int i = 0; i < 30; i++)
        {
            double correction = i < 15 ? 0 : 2.3;
            rig.Send();
            rig.Link("map", "odom", correction, stamp: rig.Now + ahead);
            (BodyState? body, Faults faults) = rig.Read();
            Assert.Equal((correction, ""), (body?.Planar.X, faults.ToString()));
            Assert.Equal(-correction, rig.Frames.Find("odom", "map", rig.Now, faults)?.X);
        }

        rig.Send(after: ahead + timeout + 0.1);
        Assert.Contains("from odom to map is stale", rig.Read().Faults.ToString());
    }

    [Theory]
    [InlineData(1e6)]
    [InlineData(4)]
    [InlineData(0.9)]
    [InlineData(-100)]
    public void One_correction_with_a_wild_stamp_is_over_with_the_next(double wild)
    {
        using var rig = new OdometryRig("tracked_vehicle", "frames.plan:=map");
        rig.Link("map", "odom", 1, stamp: rig.Now + 1);
        rig.Link("map", "odom", 99, stamp: rig.Now + wild);
        for (int i = 0; i < 60; i++)
        {
            rig.Send();
            rig.Link("map", "odom", 1, stamp: rig.Now + 1);
            Assert.Equal(1, rig.Read().Body?.Planar.X);
        }
    }
}
