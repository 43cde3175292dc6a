using Sets.Onboard.Tests.Injection;
using Sets.Ros;
using Sets.Ros.DiagnosticMsgs;
using Sets.Ros.GeometryMsgs;
using Sets.Ros.NavMsgs;
using Sets.Ros.SetsMsgs;
using static Sets.Onboard.Tests.Inputs.EveryRobotRig;

namespace Sets.Onboard.Tests.Inputs;

/// <summary>Faults of the state and the clock, on every robot. Every state here is published best-effort.</summary>
public class StateFaultTests
{
    public static TheoryData<string> Robots => [.. Scenario.All.Select(scenario => scenario.Robot)];

    public static TheoryData<string> RobotsWithOdometry => [.. Scenario.All.Where(s => s.Area is not null).Select(s => s.Robot)];

    [Theory]
    [MemberData(nameof(Robots))]
    public void With_no_state_there_is_no_plan_and_the_diagnostics_name_the_topic_and_any_wrong_type(string robot)
    {
        using var rig = new EveryRobotRig(robot) { Spoil = _ => null };
        List<DiagnosticArray> diagnostics = rig.Listen<DiagnosticArray>("/diagnostics");
        rig.Run(1.5);
        Assert.Empty(rig.Plans);
        Assert.Contains(rig.StateTopic, diagnostics[^1].Status[0].Message);

        using var mistaken = new NodeRig(robot, rig.Scenario.Parameters);
        mistaken.Send(rig.StateTopic, new PoseStamped());
        mistaken.Run(1.1);
        Assert.Matches($"{rig.StateTopic} is published as geometry_msgs/msg/PoseStamped, but this node expects (nav|sets)_msgs",
            mistaken.Status.Reason);
    }

    [Theory]
    [MemberData(nameof(Robots))]
    public void Bad_samples_are_dropped_and_counted_while_planning_goes_on(string robot)
    {
        using EveryRobotRig rig = new EveryRobotRig(robot).Start();
        Action<IMessage>[] faults =
        [
            message => Fields.Spoil(message, new Random(1), double.NaN),
            message => HeaderOf(message).Stamp = rig.Now - 0.3,
            message => HeaderOf(message).Stamp = rig.Now + 60,
            message => HeaderOf(message).FrameId = new string('a', 1000),
            message => (message as Odometry)?.Pose.Pose.Orientation = new Quaternion(0, 0, 0, 0),
        ];
        var left = new Queue<Action<IMessage>>(rig.Scenario.Area is null ? faults[..^1] : faults);
        ulong count = (ulong)left.Count;
        rig.Spoil = message =>
        {
            (left.TryDequeue(out Action<IMessage>? spoil) ? spoil : null)?.Invoke(message);
            return message;
        };
        rig.RunUntil(() => rig.Status.DroppedMessages == count);
        Assert.Contains("was refused", rig.Status.Reason);
        Assert.DoesNotContain(rig.Statuses, status => status.Reason.Contains("stale"));
    }

    [Theory]
    [MemberData(nameof(Robots))]
    public void One_stamp_a_little_ahead_does_not_shut_out_the_rest(string robot)
    {
        using EveryRobotRig rig = new EveryRobotRig(robot).Start();
        RosTime once = rig.Now;
        rig.Spoil = message =>
        {
            HeaderOf(message).Stamp = rig.Now + (rig.Now == once ? 0.95 : 0);
            return message;
        };
        rig.Run(1.2);
        Assert.Equal(0UL, rig.Status.DroppedMessages);
    }

    [Theory]
    [MemberData(nameof(Robots))]
    public void A_state_that_is_finite_but_absurd_hangs_nothing_and_lets_no_NaN_out(string robot)
    {
        using EveryRobotRig rig = new EveryRobotRig(robot).Start();
        var trajectories = rig.Listen<Sets.Ros.TrajectoryMsgs.MultiDOFJointTrajectory>($"{robot}/trajectory");
        for (int round = 0; round < 16; round++)
        {
            rig.Spoil = message =>
            {
                Fields.Spoil(message, new Random(round), round % 2 == 0 ? 1e11 : -1e4);
                return message;
            };
            rig.Run(rig.Node.Robot.Loop.Beat);
        }

        Assert.All(rig.Plans.Concat<IMessage>(rig.Statuses).Concat(trajectories), message => Assert.Null(Fields.NotFinite(message)));
        Assert.DoesNotContain(rig.Statuses, status => status.Reason.Contains("internal error"));
        rig.Spoil = message => message;
        ulong plans = rig.Status.Plans;
        rig.RunUntil(() => rig.Status.Plans > plans, 2 * rig.Node.Robot.Loop.Period + 1);
    }

    [Theory]
    [MemberData(nameof(Robots))]
    public void After_the_clock_jumps_back_planning_resumes_or_without_a_state_the_robot_is_stopped(string robot)
    {
        using EveryRobotRig rig = new EveryRobotRig(robot).Start();
        rig.Bus.Clock.Set(rig.Now - 300);
        rig.RunUntil(() => rig.Status.Plans == 2);
        Assert.InRange(rig.Plans[^1].Header.Stamp - rig.Now, -0.2, 0.2);

        rig.Spoil = _ => null;
        rig.Bus.Clock.Set(rig.Now - 300);
        rig.RunUntil(() => rig.Plans[^1].Source == Plan.SOURCE_STOP);
        Assert.InRange(rig.Plans[^1].Header.Stamp - rig.Now, -0.2, 0.2);
        Assert.Contains(rig.StateTopic, rig.Status.Reason);
    }

    [Theory]
    [MemberData(nameof(RobotsWithOdometry))]
    public void A_twist_in_the_world_frame_gives_the_same_start_by_parameter(string robot)
    {
        double[] StartWith(string frame)
        {
            using var rig = new EveryRobotRig(robot, $"odometry.twist_frame:={frame}");
            rig.Spoil = message =>
            {
                var odometry = (Odometry)message;
                var ahead = new Twist(new(robot == "glider" ? 25 : 0.05, 0, 0), new());
                BodyState body = BodyState.FromBodyTwist(odometry.Pose.Pose with { Orientation = Poses.Heading(2) }, ahead);
                odometry.Pose.Pose = body.Pose;
                odometry.Twist.Twist = frame == "world" ? new(body.Velocity, body.AngularVelocity) : body.BodyTwist;
                return odometry;
            };
            rig.Send("hazard_map", rig.Map(), Qos.Latched);
            rig.RunUntil(() => rig.Plans.Count > 0);
            return [.. rig.Plans[0].States.Take(rig.Plans[0].StateNames.Length)];
        }

        Assert.Equal(StartWith("child"), StartWith("world"), (a, b) => Math.Abs(a - b) < 1e-9);
    }

    [Theory]
    [MemberData(nameof(Robots))]
    public void No_parameter_set_over_the_network_names_a_file(string robot)
    {
        using var folder = new TempFolder();
        string file = folder.Write("map.yaml", "");
        using var rig = new NodeRig(robot);
        string[] accepted =
        [
            .. rig.Node.Node.Parameters.All.Select(entry => entry.Parameter.Name)
                .Where(name => rig.Set(name, file).Successful || rig.Set(name, new[] { file }).Successful),
        ];
        Assert.Equal(["frames.plan"], accepted);
        Assert.Contains("names a file", rig.Set("sim.map", file).Reason);
    }
}
