using Sets.Ros.NavMsgs;
using Sets.Ros.StdMsgs;

namespace Sets.Workbench;

/// <summary>
/// What a simulated robot lives in: the time, the true hazards, its randomness, and a link to the planner that has latency.
/// </summary>
public sealed class SimWorld
{
    internal const string Frame = "map";

    private readonly Queue<(RosTime Due, Action Send)> _inFlight = new();
    private readonly Robot _robot;
    private readonly double _latency;
    private readonly SimulatedLidar? _lidar;
    private readonly SimulatedCloud? _cloud;
    private Action<OccupancyGrid>? _sendMap;
    private OccupancyGrid? _map;
    private RosTime? _mapSent;

    /// <param name="node">The simulated robot's own ROS node.</param>
    /// <param name="robot">The settings.</param>
    /// <param name="isIdeal">No noise, no latency and no error in the plant, whatever the settings.</param>
    internal SimWorld(RosNode node, Robot robot, bool isIdeal)
    {
        Node = node;
        _robot = robot;
        _latency = isIdeal ? 0 : robot.Sim.Latency;
        NoiseScale = isIdeal ? 0 : robot.Sim.Noise;
        Noise = new Noise(robot.Sim.Seed, NoiseScale, isIdeal ? 0 : robot.Sim.ParameterError);
        _lidar = robot.Sources.HasScan ? new SimulatedLidar(this, robot, robot.Bodies[0]) : null;
        _cloud = robot.Sources.HasCloud ? new SimulatedCloud(this, robot) : null;
        Goal = robot.Declared.Goals is { Simulated.Length: > 0 } goals ? new SimulatedGoal(goals, this) : null;
        if (robot.Sim.Map.Length > 0)
        {
            SetMap(GridMessages.Load(robot.Sim.Map, node.Log));
        }
    }

    internal RosNode Node { get; }

    public Noise Noise { get; }

    /// <summary>Multiplies the noise of every sensor.</summary>
    internal double NoiseScale { get; }

    /// <summary>The map of <c>sim.map</c> or <see cref="SetDefaultMap"/>; open ground if there is none.</summary>
    public HazardMap Hazards { get; private set; } = HazardMap.Open;

    /// <summary>Null unless <c>sim.goal</c> is given.</summary>
    public SimulatedGoal? Goal { get; }

    public RosTime Now { get; internal set; }

    /// <summary>Seconds since the run began: the <c>t</c> of the run file.</summary>
    public double Elapsed { get; internal set; }

    /// <summary>The most seconds that the run lasts.</summary>
    public double Duration => _robot.Sim.Duration;

    public Header Header => new(Now, Frame);

    /// <summary>Random numbers apart from those of <see cref="Noise"/>, by a salt, with the plant's errors and perfect sensors.</summary>
    public Noise OtherNoise(int salt) => new(_robot.Sim.Seed ^ salt, 0, _robot.Sim.ParameterError);

    /// <summary>Gives the ground for a run whose <c>sim.map</c> is empty.</summary>
    public void SetDefaultMap(Func<Grid> draw)
    {
        if (_robot.Sim.Map.Length == 0)
        {
            SetMap(draw().ToMessage());
        }
    }

    /// <summary>Takes the true state of the base at every step. It publishes the scans, clouds and goal that are due.</summary>
    public void Look(BodyState body)
    {
        _lidar?.Sense(body.Planar);
        _cloud?.Sense(body);
        Goal?.Sense(body);
    }

    internal SimulatedRobot CreateRobot() => (_robot as ISimulated)?.Simulate(this) ?? new SimulatedModel(_robot, this);

    /// <summary>Replaces the hazards, and has them published if the map is one of <c>hazards.sources</c>.</summary>
    internal void SetMap(OccupancyGrid map)
    {
        _sendMap ??= _robot.Sources.HasMap ? Advertise<OccupancyGrid>("hazard_map", isLatched: true) : null;
        Hazards = GridMessages.ToHazards(map, _robot.Inputs.HazardRule).Prepared();
        _map = map;
        _mapSent = null;
    }

    /// <summary>A way to publish, after the latency. Do not change a message once it is sent.</summary>
    public Action<T> Advertise<T>(string topic, bool isLatched = false)
        where T : IMessage, new() => Advertise<T>(topic, isLatched ? Qos.Latched : Qos.Default);

    internal Action<T> Advertise<T>(string topic, Qos qos)
        where T : IMessage, new()
    {
        Publisher<T> publisher = Node.Advertise<T>(topic, qos);
        return message => Delay(() => publisher.Publish(message));
    }

    /// <summary>A way to publish a body's state as odometry, with its twist in the frame that the planner expects.</summary>
    public Action<BodyState> AdvertiseOdometry(string topic = "odom", string childFrame = "base_link")
    {
        Action<Odometry> send = Advertise<Odometry>(topic, Qos.Default);
        bool isWorld = _robot.Inputs.TwistFrame == TwistFrame.World;
        return body => send(new Odometry
        {
            Header = Header,
            ChildFrameId = childFrame,
            Pose = new() { Pose = body.Pose },
            Twist = new() { Twist = isWorld ? new(body.Velocity, body.AngularVelocity) : body.BodyTwist },
        });
    }

    /// <summary>Does something after the latency.</summary>
    internal void Delay(Action action) => _inFlight.Enqueue((Now + _latency, action));

    /// <summary>Sends whatever has waited long enough. The map is latched, and sent again only if the planner would time it out.</summary>
    internal void Flush()
    {
        double timeout = _robot.Inputs.MapTimeout;
        if (_map is not null && (_mapSent is not { } sent || (timeout > 0 && Now - sent >= timeout / 2)))
        {
            _sendMap?.Invoke(_map with { Header = Header });
            _mapSent = Now;
        }

        while (_inFlight.TryPeek(out var next) && next.Due <= Now)
        {
            _inFlight.Dequeue().Send();
        }
    }
}
