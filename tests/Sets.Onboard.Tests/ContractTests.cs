using Sets.Planning;
using Sets.Ros;
using Sets.Ros.GeometryMsgs;
using Sets.Ros.NavMsgs;
using Sets.Ros.SetsMsgs;
using Sets.Ros.Tf2Msgs;

namespace Sets.Onboard.Tests;

/// <summary>What a robot declares, where no built-in one shows it.</summary>
public sealed class ContractTests : IDisposable
{
    private const string Defaults =
        "/**: {ros__parameters: {loop: {period: 0.1, lead_time: 0.06}, planner: {horizon: 4}, sim: {duration: 1}}}";

    private readonly NodeRig _rig = new(new RobotKind("puck", Defaults, declare => new Puck(declare)), "planner.max_simulations:=8");

    public ContractTests()
    {
        Publisher<Odometry> odometry = _rig.Peer.Advertise<Odometry>("odom", Qos.SensorData);
        _rig.Feed = () => odometry.Publish(new Odometry { Header = _rig.Header("odom"), Pose = new() { Pose = Poses.From(default) } });
    }

    private Snapshot World => _rig.Cycles[^1].World!;

    [Fact]
    public void A_goal_is_awaited_checked_and_brought_into_the_frame_of_the_plan()
    {
        _rig.Run(0.3);
        Assert.Equal((Status.STATE_STOPPING, "waiting for a goal on /goal_pose"), (_rig.Status.State, _rig.Status.Reason));

        _rig.Send("goal_pose", new PoseStamped(_rig.Header("map"), Poses.From(new(1, 2, 0))));
        _rig.Run(0.2);
        Assert.Equal(Status.STATE_STOPPING, _rig.Status.State);
        Assert.Contains("map", _rig.Status.Reason);

        var link = new TransformStamped(_rig.Header("map"), "odom", new(new(10, 0, 0), Poses.Heading(0)));
        _rig.Send("/tf_static", new TFMessage([link]), Qos.Latched);
        _rig.Send("goal_pose", new PoseStamped(_rig.Header("map"), Poses.From(new(double.NaN, 0, 0))));
        _rig.Run(0.2);
        Assert.Equal((Status.STATE_PLANNING, new Point(-9, 2, 0)), (_rig.Status.State, World.Goal!.Position));
        Assert.Contains("pose.position is not finite", _rig.Status.Reason);
    }

    [Fact]
    public void A_topic_of_its_own_with_no_timeout_may_be_silent_and_is_remembered_through_a_change_of_parameters()
    {
        _rig.Run(0.2);
        Assert.Equal(0, World.State[1]);
        _rig.Send("tug", new Vector3(0, 0.5, 0), Qos.Latched);
        Assert.True(_rig.Set("gain", 4.0).Successful);
        _rig.Run(0.3);
        Assert.Equal(2, World.State[1]);
    }

    [Fact]
    public void A_change_that_would_add_a_topic_is_refused() => Assert.Contains("topics", _rig.Set("has_map", true).Reason);

    public void Dispose() => _rig.Dispose();

    private sealed class Puck : Robot<Slide, Snapshot>
    {
        private readonly Input<Vector3?> _tug;
        private readonly double _gain;

        public Puck(Declarations declare)
            : base(declare)
        {
            declare.Odometry(Mobility.Plane);
            declare.Goal();
            _tug = declare.Topic<Vector3, Vector3>("tug", 0, message => message);
            _gain = declare.Real("gain", "", fallback: 1);
            if (declare.Flag("has_map", "", fallback: false))
            {
                declare.Hazards();
            }
        }

        public override Slide CreateModel() => new();

        public override Snapshot Observe(Moment now) => new(now, [0, _gain * (now.Read(_tug)?.Y ?? 0)]);

        public override void Brake(Slide model, ReadOnlySpan<double> state, double time, Span<double> input) => input.Clear();
    }

    private sealed class Slide() : Model(0.1, [new("x"), new("y")], [new("u", -1, 1)])
    {
        public override void Advance<T>(ReadOnlySpan<T> state, ReadOnlySpan<T> input, T time, Span<T> after)
        {
            after[0] = state[0] + input[0];
            after[1] = state[1];
        }

        public override T Reward<T>(ReadOnlySpan<T> state, ReadOnlySpan<T> input, T time) => 1;
    }
}
