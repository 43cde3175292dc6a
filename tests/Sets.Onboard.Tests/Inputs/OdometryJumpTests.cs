using Sets.Ros;
using Sets.Ros.GeometryMsgs;
using Sets.Ros.NavMsgs;
using Sets.Ros.SetsMsgs;

namespace Sets.Onboard.Tests.Inputs;

public class OdometryJumpTests
{
    [Theory]
    [MemberData(nameof(StateFaultTests.RobotsWithOdometry), MemberType = typeof(StateFaultTests))]
    public void A_jump_stops_every_robot_for_half_a_second_and_then_planning_resumes(string robot)
    {
        using EveryRobotRig rig = new EveryRobotRig(robot).Start();
        rig.Run(1);
        int plans = rig.Plans.Count;
        rig.Spoil = message =>
        {
            ((Odometry)message).Pose.Pose.Position.X += 2.3;
            ((Odometry)message).Pose.Pose.Position.Y += 0.5;
            return message;
        };
        rig.RunUntil(() => rig.Status.Reason.Contains($"{rig.StateTopic} jumped by"), rig.Node.Robot.Loop.Beat + 0.04);
        RosTime stopped = rig.Status.Header.Stamp;
        Assert.NotEqual(Plan.SOURCE_SEARCH, rig.Plans[plans].Source);
        rig.Run(0.48);
        Assert.DoesNotContain(rig.Plans.Skip(plans), plan => plan.Source == Plan.SOURCE_SEARCH);

        rig.RunUntil(() => !rig.Status.Reason.Contains("jumped"));
        Assert.InRange(rig.Status.Header.Stamp - stopped, 0.5, 1);
        rig.RunUntil(() => rig.Plans[^1].Source == Plan.SOURCE_SEARCH, 6);
    }

    [Theory]
    [InlineData("quadrotor", new[] { 2.3 }, 0)]
    [InlineData("quadrotor", new[] { 2.3, 2.3 }, 2.3)]
    [InlineData("quadrotor", new[] { 2.3, 0, 2.3, 2.3 }, 0)]
    [InlineData("tracked_vehicle", new[] { 2.3, 2.3 }, 0)]
    public void A_robot_that_tracks_positions_stops_in_the_new_place_once_a_jump_has_held(string robot, double[] path, double place)
    {
        using var rig = new OdometryRig(robot);
        rig.Send();
        Array.ForEach(path, x => rig.Send(x));
        (BodyState? body, Faults faults) = rig.Read();
        Assert.Equal((place, true, place == 0), (body?.Planar.X, faults.MustStop, faults.IsBlind));
    }

    [Fact]
    public void A_slow_watchdog_does_not_miss_a_jump()
    {
        using var rig = new OdometryRig("quadrotor", "loop.period:=3", "loop.watch_period:=3");
        rig.Send();
        Array.ForEach(new int[30], _ => rig.Send(x: 2.3));
        Assert.Contains("jumped by 2.3 m", rig.Read().Faults.ToString());
    }

    [Fact]
    public void Two_publishers_are_named_while_they_agree_and_their_slow_drift_apart_is_not_taken_for_noise()
    {
        using var rig = new OdometryRig();
        rig.Advertise();
        for (int i = 0; i <= 400; i++)
        {
            rig.Send(x: i % 2 * i / 800.0, after: 0.02);
            Assert.Contains("/odom has 2 publishers", rig.Read().Faults.ToString());
            Assert.False(i < 200 && rig.Read().Faults.MustStop);
        }

        Assert.True(rig.Read().Faults.MustStop);
    }

    [Fact]
    public void A_sample_that_is_sent_again_and_again_does_not_make_the_noise_a_jump()
    {
        using var rig = new OdometryRig("glider");
        for (int i = 0; i < 100; i++)
        {
            rig.Send(x: i % 2 * 0.6, after: 0.02);
            Assert.False(rig.Read().Faults.MustStop);
            Enumerable.Range(0, i == 50 ? 200 : 0).ToList().ForEach(_ => rig.Send(after: 0));
        }
    }

    [Fact]
    public void A_fast_glider_whose_late_samples_are_lost_does_not_jump()
    {
        static BodyState At(double time) => BodyState.OnGround(new(30 * time, 0, 0), new(new(30, 0, 0), new()));
        var continuity = new Continuity(isPlanar: false);
        Assert.All(Enumerable.Range(-100, 100), i => Assert.Null(continuity.Jump(At(0.02 * i), At(0.02 * (i + 1)), seconds: 0.02)));
        Assert.Null(continuity.Jump(At(0), At(0.02), seconds: 0.4));
        Assert.Null(continuity.Jump(At(0.02), At(0.4), seconds: 0.001));
        Assert.NotNull(continuity.Jump(At(0.4), At(0.8), seconds: 0.02));
    }

    [Theory]
    [InlineData(2.3, 0, "map", "jumped by 2.")]
    [InlineData(0, 1, "map", "jumped by 1.0 rad")]
    [InlineData(0, 0, "camera_odom", "jumped from the frame")]
    public void A_second_publisher_that_disagrees_is_named_and_the_vehicle_stays_stopped(double x, double yaw, string frame, string reason)
    {
        using TrackedNodeRig rig = new TrackedNodeRig("planner.max_simulations:=20").Drive(TrackedNodeRig.Ground());
        Publisher<Odometry> second = rig.Peer.Advertise<Odometry>("odom", Qos.SensorData);
        int first = rig.Commands.Count + 2;
        for (int round = 0; round < 3; round++)
        {
            Pose pose = Poses.From(new(rig.Vehicle.X + x, 0, yaw));
            second.Publish(rig.Odometry() with { Header = rig.Header(frame), Pose = new() { Pose = pose } });
            rig.Run(1);
        }

        rig.AssertStopped(reason, "/odom has 2 publishers");
        Assert.All(rig.Commands.Skip(first), command => Assert.Equal(0, command.Linear.X));
        rig.Run(3);
        rig.AssertFollowsDriver();
    }

    [Fact]
    public void A_bag_that_loops_is_a_break_but_no_jump()
    {
        using var rig = new OdometryRig();
        rig.Send(x: 5);
        rig.Bus.Clock.Set(rig.Now - 100);
        rig.Send(x: 0);
        Assert.Equal(("", 1), (rig.Read().Faults.ToString(), rig.Frames.Breaks));
    }

    /// <summary>On a circle, stamped on arrival: late, in bunches, with gaps and with noise. Then it is put to one side.</summary>
    [Theory]
    [InlineData(0.2, 1, 5, 0.005, true)]
    [InlineData(1, 1, 5, 0.005, false)]
    [InlineData(2, 2, 50, 0.02, false)]
    [InlineData(0, 3, 10, 0.01, true)]
    [InlineData(8, 1, 30, 0.05, true)]
    [InlineData(30, 0.3, 10, 0.1, true)]
    [InlineData(30, 0.3, 100, 0.1, true)]
    [InlineData(15, 0.3, 20, 0.5, true, 8)]
    public void Ragged_odometry_never_jumps_and_a_jump_in_it_is_seen(
        double speed, double turn, double rate, double noise, bool hasTwist, double jump = 2.3)
    {
        var random = new Random(1);
        var continuity = new Continuity(isPlanar: false);
        BodyState At(double time, double aside = 0)
        {
            double Noise() => noise * (random.NextDouble() + random.NextDouble() + random.NextDouble() - 1.5) * 2;
            double yaw = turn * time, radius = speed / turn, reach = radius + aside;
            var position = new Point((reach * Math.Sin(yaw)) + Noise(), radius - (reach * Math.Cos(yaw)) + Noise(), Noise());
            return BodyState.FromBodyTwist(new(position, Poses.Heading(yaw)), hasTwist ? new(new(speed, 0, 0), new(0, 0, turn)) : new());
        }

        double time = 0, heard = 0;
        BodyState last = At(0);
        for (int i = 1; i <= 5000; i++)
        {
            time += i % 500 == 250 ? 3 : 1 / rate;
            double arrival = Math.Max(heard + 1e-4, time + (i % 100 == 30 ? 0.4 : 0.3 * random.NextDouble() / rate));
            BodyState next = At(time);
            Assert.Null(continuity.Jump(last, next, arrival - heard));
            last = next;
            heard = arrival;
        }

        Assert.NotNull(continuity.Jump(last, At(time + (1 / rate), aside: jump), 1 / rate));
    }
}
