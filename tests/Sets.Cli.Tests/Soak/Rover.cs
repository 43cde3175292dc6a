using System.Diagnostics;
using Sets.Robots.Tracked;
using Sets.Ros;
using Sets.Ros.GeometryMsgs;
using Sets.Ros.NavMsgs;
using Sets.Ros.SensorMsgs;
using Sets.Ros.StdMsgs;
using Sets.Ros.Tf2Msgs;

namespace Sets.Cli.Tests.Soak;

/// <summary>
/// A tracked vehicle in real time among <see cref="Pillars"/>, which obeys <c>cmd_vel</c>. It publishes odometry at 1 kHz, tf at 50 Hz,
/// scans at 20 Hz and a map at 10 Hz. It is sent to one random goal after another, and for 9 s of each minute a driver
/// overrides them at random.
/// </summary>
internal sealed class Rover
{
    private const double Step = 0.001;

    private readonly RosNode _node;
    private readonly Publisher<Odometry> _odometry;
    private readonly Publisher<OccupancyGrid> _map;
    private readonly Publisher<Twist> _driver;
    private readonly Publisher<TFMessage> _tf;
    private readonly Publisher<LaserScan> _scan;
    private readonly Publisher<PoseStamped> _goals;
    private readonly Random _random = new(1);
    private readonly Pillars _pillars = new();
    private volatile Twist _command = new();
    private TrackedState _state = new(1.5, 1.5, 0, 0, 0);
    private Drive _wish;
    private Point _goal = new(double.NaN, double.NaN, 0);

    public Rover(RosNode node)
    {
        _node = node;
        _odometry = node.Advertise<Odometry>("odom", Qos.Default);
        _map = node.Advertise<OccupancyGrid>("hazard_map", Qos.Latched);
        _driver = node.Advertise<Twist>("cmd_vel_teleop", Qos.Default);
        _tf = node.Advertise<TFMessage>("tf", Qos.Default);
        _scan = node.Advertise<LaserScan>("scan", Qos.Default);
        _goals = node.Advertise<PoseStamped>("goal_pose", Qos.Latched);
        node.Subscribe<Twist>("cmd_vel", Qos.Default, command => _command = command);
    }

    public long Steps { get; private set; }

    /// <summary>
    /// When this process was itself held up for over 20 ms, and for how long. It tells the machine's stalls from the node's.
    /// </summary>
    public List<(RosTime End, double Seconds)> Stalls { get; } = [];

    public double Travelled { get; private set; }

    public int GoalsReached { get; private set; }

    /// <summary>Steps are counted from the start, so a late one is made up for and the mean rate holds.</summary>
    public void Run(CancellationToken stopping)
    {
        var motion = new TrackedMotion(Step, 0.2, 0.15);
        for (var clock = Stopwatch.StartNew(); !stopping.IsCancellationRequested; Thread.Sleep(1))
        {
            if (clock.Elapsed.TotalSeconds - (Steps * Step) is > 0.02 and var late)
            {
                Stalls.Add((_node.Clock.Now, late));
            }

            for (; Steps * Step < clock.Elapsed.TotalSeconds; Steps++)
            {
                _state = motion.Advance(_state, new Drive(_command.Linear.X, _command.Angular.Z));
                Travelled += Math.Abs(_state.Speed) * Step;
                Publish(_node.Clock.Now);
            }
        }
    }

    private void Publish(RosTime now)
    {
        BodyState body = _state.Describe();
        _odometry.Publish(new Odometry
        {
            Header = new Header(now, "odom"),
            ChildFrameId = "base_link",
            Pose = new() { Pose = body.Pose },
            Twist = new() { Twist = body.BodyTwist },
        });
        _wish = Steps % 3000 == 0 ? new Drive(_random.Next(5) == 0 ? -0.5 : 1, _random.NextDouble() - 0.5) : _wish;
        if (Steps % 20 == 0 && Steps % 60_000 < 9_000)
        {
            _driver.Publish(_wish.ToTwist());
        }

        if (Steps % 20 == 0)
        {
            _tf.Publish(new TFMessage([new TransformStamped(new Header(now, "map"), "odom", new Transform(new(), Poses.Heading(0)))]));
        }

        if (Steps % 50 == 0)
        {
            _scan.Publish(_pillars.Scan(new Header(now, "base_link"), _state));
        }

        if (Steps % 100 == 0)
        {
            _map.Publish(_pillars.Map(_state) with { Header = new Header(now, "map") });
        }

        bool isThere = double.Hypot(_state.X - _goal.X, _state.Y - _goal.Y) < 0.3;
        if (isThere || Steps % 60_000 == 8_000)
        {
            GoalsReached += isThere ? 1 : 0;
            _goal = new Point(Between(_state.X), Between(_state.Y), 0);
            _goals.Publish(new PoseStamped(new Header(now, "map"), new Pose(_goal, Poses.Heading(0))));
        }
    }

    /// <summary>A place on one axis that is clear of the pillars, one or two rows away.</summary>
    private double Between(double here) =>
        (Pillars.Pitch * (Math.Floor(here / Pillars.Pitch) + _random.GetItems([-2, -1, 1, 2], 1)[0])) + 1 + _random.NextDouble();
}
