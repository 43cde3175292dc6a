using System.Diagnostics;
using Sets.Robots.Tracked;
using Sets.Ros;
using Sets.Ros.GeometryMsgs;
using Sets.Ros.NavMsgs;
using Sets.Ros.StdMsgs;
using Sets.Ros.Tf2Msgs;

namespace Sets.Cli.Tests.Soak;

/// <summary>
/// A tracked vehicle in real time, driven at random through an endless field of pillars. It obeys <c>cmd_vel</c>, and publishes
/// odometry at 1 kHz, tf and the driver's command at 50 Hz, and a rolling 400 × 400 map at 10 Hz.
/// </summary>
internal sealed class Rover
{
    private const int Cells = 400, PillarPitch = 60, PillarCells = 8;
    private const double Step = 0.001, Resolution = 0.05;

    private readonly RosNode _node;
    private readonly Publisher<Odometry> _odometry;
    private readonly Publisher<OccupancyGrid> _map;
    private readonly Publisher<Twist> _driver;
    private readonly Publisher<TFMessage> _tf;
    private readonly Random _random = new(1);
    private readonly sbyte[] _cells = new sbyte[Cells * Cells];
    private volatile Twist _command = new();
    private TrackedState _state = new(1.5, 1.5, 0, 0, 0);
    private Drive _wish;

    public Rover(RosNode node)
    {
        _node = node;
        _odometry = node.Advertise<Odometry>("odom", Qos.Default);
        _map = node.Advertise<OccupancyGrid>("hazard_map", Qos.Latched);
        _driver = node.Advertise<Twist>("cmd_vel_teleop", Qos.Default);
        _tf = node.Advertise<TFMessage>("tf", Qos.Default);
        node.Subscribe<Twist>("cmd_vel", Qos.Default, command => _command = command);
    }

    public long Steps { get; private set; }

    /// <summary>
    /// When this process was itself held up for over 20 ms, and for how long. It tells the machine's stalls from the node's.
    /// </summary>
    public List<(RosTime End, double Seconds)> Stalls { get; } = [];

    public double Travelled { get; private set; }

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
        if (Steps % 20 == 0)
        {
            _driver.Publish(_wish.ToTwist());
            _tf.Publish(new TFMessage([new TransformStamped(new Header(now, "map"), "odom", new Transform(new(), Poses.Heading(0)))]));
        }

        if (Steps % 100 == 0)
        {
            _map.Publish(DrawMap() with { Header = new Header(now, "map") });
        }
    }

    /// <summary>One cell of the edge flickers, so that no two maps are the same and each needs a distance field of its own.</summary>
    private OccupancyGrid DrawMap()
    {
        int left = (int)(_state.X / Resolution) - (Cells / 2), bottom = (int)(_state.Y / Resolution) - (Cells / 2);
        static bool IsPillar(int cell) => ((cell % PillarPitch) + PillarPitch) % PillarPitch < PillarCells;
        sbyte[] row = [.. Enumerable.Range(left, Cells).Select(column => (sbyte)(IsPillar(column) ? 100 : 0))];
        Array.Clear(_cells);
        foreach (int y in Enumerable.Range(0, Cells).Where(y => IsPillar(bottom + y)))
        {
            row.CopyTo(_cells, y * Cells);
        }

        _cells[Steps / 100 % Cells] ^= 100;
        return Grids.Create(Cells, _cells, Resolution, new PlanarPose(left * Resolution, bottom * Resolution, 0));
    }
}
