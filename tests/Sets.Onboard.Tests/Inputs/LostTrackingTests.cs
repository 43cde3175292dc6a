using Sets.Ros.GeometryMsgs;
using Sets.Ros.NavMsgs;
using Sets.Ros.SetsMsgs;

namespace Sets.Onboard.Tests.Inputs;

public class LostTrackingTests
{
    /// <summary>What RTAB-Map sends: 9999 on every axis, and no pose.</summary>
    [Theory]
    [MemberData(nameof(StateFaultTests.RobotsWithOdometry), MemberType = typeof(StateFaultTests))]
    public void Every_robot_stops_when_tracking_is_lost_and_says_so(string robot)
    {
        using EveryRobotRig rig = new EveryRobotRig(robot).Start();
        rig.Spoil = message =>
        {
            var odometry = (Odometry)message;
            Array.ForEach([0, 7, 14, 21, 28, 35], i => odometry.Pose.Covariance[i] = odometry.Twist.Covariance[i] = 9999);
            odometry.Pose.Pose.Orientation = new Quaternion(0, 0, 0, 0);
            return odometry;
        };
        rig.RunUntil(() => rig.Status.Reason.Contains($"{rig.StateTopic} is stale"));
        Assert.Contains("pose.covariance says that tracking is lost: the variance of x is 9999", rig.Status.Reason);
        Assert.NotEqual(Status.STATE_PLANNING, rig.Status.State);
    }

    /// <summary>Axes 0 to 5 are the pose's, and 6 to 11 the twist's. The variance is one value for a second, and then another.</summary>
    [Theory]
    [InlineData("tracked_vehicle", new[] { 1 }, 1e4, 1e4, true)]
    [InlineData("tracked_vehicle", new[] { 0 }, 9999, 1e4, true)]
    [InlineData("tracked_vehicle", new[] { 6 }, 0.01, 9999, true)]
    [InlineData("tracked_vehicle", new[] { 0 }, 0.01, double.NaN, true)]
    [InlineData("tracked_vehicle", new[] { 6 }, 0.01, -5, true)]
    [InlineData("tracked_vehicle", new[] { 5 }, 0.01, 9999, true)]
    [InlineData("tracked_vehicle", new[] { 0, 1, 6 }, 9999, 0.01, false)]
    [InlineData("tracked_vehicle", new[] { 2, 3, 4, 7, 8, 9, 10 }, 0, double.MaxValue, false)]
    [InlineData("tracked_vehicle", new[] { 3, 4, 5 }, 1e5, 1e5, false)] // a Neato
    [InlineData("tracked_vehicle", new[] { 5, 11 }, 1e-9, 1e6, false)]
    [InlineData("quadrotor", new[] { 2 }, 1e4, 1e4, true)]
    [InlineData("quadrotor", new[] { 7 }, 0, double.PositiveInfinity, true)]
    [InlineData("quadrotor", new[] { 3, 4, 5 }, 99999, 99999, true)]
    [InlineData("quadrotor", new[] { 0, 6 }, double.NaN, double.NaN, false)]
    [InlineData("quadrotor", new[] { 6 }, -1, -1, false)]
    public void Only_a_variance_that_means_it_counts_as_lost(string robot, int[] axes, double first, double then, bool isLost)
    {
        using var rig = new OdometryRig(robot);
        for (int i = 0; i < 20; i++)
        {
            rig.Send(amend: message => Array.ForEach(
                axes, axis => (axis < 6 ? message.Pose.Covariance : message.Twist.Covariance)[7 * (axis % 6)] = i < 10 ? first : then));
        }

        Assert.Equal(isLost, rig.Read().Faults.MustStop);
    }

    [Theory]
    [InlineData(9000)]
    [InlineData(1e6)]
    public void A_filters_position_variance_may_grow_without_bound_but_not_leap(double start)
    {
        using var rig = new OdometryRig();
        foreach (int i in Enumerable.Range(0, 30))
        {
            rig.Send(amend: message => message.Pose.Covariance[0] = start + (100 * i));
            Assert.False(i >= 5 && rig.Read().Faults.MustStop);
        }

        Enumerable.Range(0, 30).ToList().ForEach(i => rig.Send(amend: message => message.Pose.Covariance[0] = 1e9 + i));
        Assert.True(rig.Read().Faults.MustStop);
    }
}
