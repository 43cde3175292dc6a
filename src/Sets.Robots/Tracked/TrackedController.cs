using Sets.Ros.SetsMsgs;
using Sets.Ros.StdMsgs;

namespace Sets.Robots.Tracked;

/// <summary>The <see cref="PlanFollower"/> as a node: <c>odom</c> and the plans in, <c>~/cmd_vel</c> and <c>adaptation</c> out.</summary>
internal sealed class TrackedController(TrackedRobot robot, Declarations declare) : Controller
{
    private readonly Input<Measurement> _odometry = declare.Odometry(Mobility.Ground);
    private readonly Action<Moment, Drive> _command = robot.DeclareCommand(declare, "~/cmd_vel");
    private readonly Output<Adaptation> _adaptation = declare.Output<Adaptation>("adaptation");

    public override void Follow(Moment now, RosTime effective, Func<RosTime, Trajectory?> planAt)
    {
        Measurement odometry = now.Read(_odometry);
        var measured = TrackedState.From(odometry.Body);
        Trajectory? then = planAt(odometry.Time);
        PlanFollower follower = FollowerOf(now);
        follower.Learn(odometry.Time, measured, odometry.Body.BodyTwist.Linear.Y, then);
        if (follower.IsHeld)
        {
            now.Warn("the vehicle does not follow its commands, so adaptation is paused");
        }

        Send(now, follower.Command(
            effective, planAt(effective), then is null ? measured : follower.Reference(then, odometry.Time), measured));
    }

    public override void Brake(Moment now, RosTime? effective) =>
        Send(now, effective is { } time ? FollowerOf(now).Command(time, null, default, default) : default);

    private PlanFollower FollowerOf(Moment now) => now.Recall(() => new PlanFollower(robot.Vehicle, robot.Adapts));

    private void Send(Moment now, Drive drive)
    {
        _command(now, drive);
        if (robot.Adapts)
        {
            now.Send(_adaptation, FollowerOf(now).ToMessage(new Header(now.Time, "")));
        }
    }
}
