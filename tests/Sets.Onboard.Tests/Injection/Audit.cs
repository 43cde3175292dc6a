using Sets.Ros;
using Sets.Ros.GeometryMsgs;
using Sets.Ros.NavMsgs;
using Sets.Ros.SetsMsgs;
using Sets.Ros.TrajectoryMsgs;
using Sets.Ros.VisualizationMsgs;

namespace Sets.Onboard.Tests.Injection;

/// <summary>
/// Judges a node by its messages alone: those that reached it, and those that it published. A hazard is known from the moment that
/// an unspoilt message with it was delivered. Times are the node's.
/// </summary>
internal sealed class Audit
{
    private const double Timeout = 0.5;
    private const int Substeps = 5;
    private const string LateStop = "even the stop";

    private readonly Scenario _scenario;
    private readonly IClock _clock;
    private readonly double _reaction;
    private readonly Dictionary<string, RosTime> _newest = [];
    private readonly Queue<(RosTime Due, int Mapped, int Balls)> _news = new();
    private Hazard[] _mapped = [];
    private Ball[] _balls = [];
    private RosTime _ballsSent, _jumped;
    private (int, int) _counted;
    private byte? _source;
    private MultiDOFJointTrajectory? _trajectory;
    private Hazard? _onStop;
    private Status _status = new();

    /// <param name="reaction">The seconds within which the node must act on a change.</param>
    public Audit(Scenario scenario, RosNode peer, double reaction)
    {
        _scenario = scenario;
        _clock = peer.Clock;
        _reaction = reaction;
        Hear<Plan>($"{scenario.Robot}/plan", plan => _source = plan.Source);
        Hear<MultiDOFJointTrajectory>($"{scenario.Robot}/trajectory", Judge);
        Hear<Status>($"{scenario.Robot}/status", Judge);
        Hear<Sets.Ros.NavMsgs.Path>($"{scenario.Robot}/path", _ => { });
        Hear<MarkerArray>($"{scenario.Robot}/tree", _ => { });
        Hear<Twist>("cmd_vel", command =>
            Require(Math.Max(Math.Abs(command.Linear.X), Math.Abs(command.Angular.Z)) <= 1, "cmd_vel is out of range"));

        void Hear<T>(string topic, Action<T> judge)
            where T : IMessage, new() => peer.Subscribe<T>(topic, Qos.Default, message =>
            {
                Require(Fields.NotFinite(message) is null, $"a number on {topic} is not finite");
                judge(message);
            });
    }

    /// <summary>Each kind once, with the true time at which it first happened.</summary>
    public Dictionary<string, RosTime> Failures { get; } = [];

    public RosTime TrueTime { get; set; }

    public int Plans { get; private set; }

    public int Stops { get; private set; }

    /// <summary>Stops that touch a known hazard because it was too late for any other, and of which the status said so.</summary>
    public int LateStops { get; private set; }

    public Status Status => _status;

    /// <summary>The points of the last trajectory's first body.</summary>
    public IEnumerable<Place> Ahead => _trajectory?.Points.Select(point => PlaceOf(point.Transforms[0])) ?? [];

    public IReadOnlyList<Hazard> Mapped => _mapped;

    public int KnownBalls => _balls.Length;

    public void Require(bool holds, string failure)
    {
        if (!holds)
        {
            Failures.TryAdd(failure, TrueTime);
        }
    }

    /// <summary>Hazards only grow in number, so the longer list is the newer one.</summary>
    public void Know(Hazard[] mapped)
    {
        _mapped = mapped.Length > _mapped.Length ? mapped : _mapped;
        NoteNews();
    }

    public void Note(Delivery delivery)
    {
        if (delivery is { Message: ObstacleArray obstacles, IsSpoilt: false } && delivery.Sent > _ballsSent)
        {
            _ballsSent = delivery.Sent;
            _balls =
            [
                .. obstacles.Obstacles.Select(o =>
                    new Ball(new(o.Position.X, o.Position.Y, o.Position.Z, 0), o.Radius, obstacles.Header.Stamp, o.Velocity.X,
                        o.Velocity.Y)),
            ];
            NoteNews();
        }
        else if (delivery.Message is Odometry or State or Twist)
        {
            // With no stamp, or one from before a jump, only the arrival tells its age.
            RosTime time = delivery.Message is Twist || delivery.Sent < _jumped ? TrueTime : delivery.Sent;
            _newest[delivery.Topic] = new[] { time, _newest.GetValueOrDefault(delivery.Topic) }.Max();
        }
    }

    /// <param name="seconds">By how much the clock has jumped.</param>
    /// <param name="hasPassed">Whether the node must take it for time that has passed, in which obstacles have moved.</param>
    public void Jump(double seconds, bool hasPassed)
    {
        _balls = [.. _balls.Select(ball => ball with { When = ball.When + (hasPassed ? 0 : seconds) })];
        _jumped = TrueTime;
    }

    /// <summary>Checks what must have happened by now.</summary>
    public void Check()
    {
        bool hasSettled = TrueTime - _jumped > 2 * _reaction;
        foreach ((string topic, RosTime newest) in _newest.Where(input => hasSettled && TrueTime - input.Value > Timeout + _reaction))
        {
            bool hasStopped = _source != Plan.SOURCE_SEARCH && _status.Reason.Contains(topic);
            Require(hasStopped, $"{topic} is stale, but the node has not stopped and said so");
        }

        if (hasSettled && _news.TryPeek(out var news) && TrueTime >= news.Due && _source is not null)
        {
            _news.Dequeue();
            Hazard? crossed = FirstCrossed(_trajectory!, _clock.Now, [.. _mapped[..news.Mapped], .. _balls.Take(news.Balls)]);
            Require(crossed is null || _status.Reason.Contains(LateStop), "a plan stands though a new hazard lies on it");
        }
    }

    private static Place PlaceOf(Transform at) => Place.Of(at.Translation.X, at.Translation.Y, at.Translation.Z, at.Rotation);

    private void NoteNews()
    {
        if (_counted != (_counted = (_mapped.Length, _balls.Length)))
        {
            _news.Enqueue((TrueTime + _reaction, _mapped.Length, _balls.Length));
        }
    }

    private void Judge(MultiDOFJointTrajectory trajectory)
    {
        _trajectory = trajectory;
        Hazard? crossed = FirstCrossed(trajectory, default, [.. _mapped, .. _balls]);
        if (_source == Plan.SOURCE_STOP)
        {
            Stops = Stops + 1;
            _onStop = crossed;
        }
        else
        {
            Plans++;
            Require(crossed is null, $"a plan crosses a known {crossed?.GetType().Name}");
        }
    }

    private void Judge(Status status)
    {
        Require(!status.Reason.Contains("internal error") && !status.Reason.Contains("search failed"), status.Reason);
        Require(status.State == Status.STATE_PLANNING || status.Reason.Length > 0, "the node does not plan, and does not say why");
        Require(_onStop is null || status.Reason.Contains(LateStop), $"a stop crosses a known hazard, unsaid: {status.Reason}");
        LateStops = LateStops + (_onStop is null ? 0 : 1);
        _onStop = null;
        _status = status;
    }

    /// <summary>A hazard that a body touches after a time. One that it touches already then does not count: it has to get out.</summary>
    private Hazard? FirstCrossed(MultiDOFJointTrajectory trajectory, RosTime from, Hazard[] hazards)
    {
        for (int body = 0; body < trajectory.JointNames.Length; body++)
        {
            (RosTime Time, Place At)[] points =
            [
                .. trajectory.Points.Select(point =>
                    ((RosTime)trajectory.Header.Stamp + RosTime.ToSeconds(point.TimeFromStart), PlaceOf(point.Transforms[body]))),
            ];
            (RosTime Time, Place At)[] path =
            [
                .. points.Zip(points.Skip(1)).SelectMany(step => Enumerable.Range(0, Substeps + 1).Select(k => (double)k / Substeps).Select(
                    share => (Time: step.First.Time + (share * (step.Second.Time - step.First.Time)),
                        step.First.At.Towards(step.Second.At, share))))
                    .Where(point => point.Time >= from),
            ];
            foreach (Hazard hazard in hazards)
            {
                if (Array.FindIndex(path, point => hazard.Gap(_scenario.Body, point.At, point.Time) < 0) > 0)
                {
                    return hazard;
                }
            }
        }

        return null;
    }
}
