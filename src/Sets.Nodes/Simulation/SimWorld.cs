using Sets.Nodes.Maps;
using Sets.Robots.Hazards;
using Sets.Robots.Simulation;
using Sets.Ros;
using Sets.Ros.NavMsgs;
using Sets.Ros.StdMsgs;

namespace Sets.Nodes.Simulation;

/// <summary>
/// What a simulated robot lives in: the time, the true hazards, its randomness, and a link to the planner that has latency.
/// </summary>
internal sealed class SimWorld
{
    public const string Frame = "map";

    private readonly Queue<(RosTime Due, Action Send)> _inFlight = new();
    private readonly Robot _robot;
    private readonly double _latency;
    private Action<OccupancyGrid>? _sendMap;
    private OccupancyGrid? _map;
    private RosTime? _mapSent;

    /// <param name="node">The simulated robot's own ROS node.</param>
    /// <param name="robot">The settings.</param>
    /// <param name="isIdeal">No noise, no latency and no error in the plant, whatever the settings.</param>
    public SimWorld(RosNode node, Robot robot, bool isIdeal)
    {
        (Node, _robot, _latency) = (node, robot, isIdeal ? 0 : robot.Sim.Latency);
        NoiseScale = isIdeal ? 0 : robot.Sim.Noise;
        Noise = new Noise(robot.Sim.Seed, NoiseScale, isIdeal ? 0 : robot.Sim.ParameterError);
        if (robot.Sim.Map.Length > 0)
        {
            SetMap(MapFile.Load(robot.Sim.Map, node.Log));
        }
    }

    public RosNode Node { get; }

    public Noise Noise { get; }

    /// <summary>Multiplies the noise of every sensor.</summary>
    public double NoiseScale { get; }

    /// <summary>The map of <c>sim.map</c> or <see cref="SetMap"/>; open ground if there is none.</summary>
    public HazardMap Hazards { get; private set; } = HazardMap.Open;

    public RosTime Now { get; set; }

    /// <summary>Seconds since the run began: the <c>t</c> of the run file.</summary>
    public double Elapsed { get; set; }

    public Header Header => new(Now, Frame);

    /// <summary>Replaces the hazards, and has them published if the map is one of <c>hazards.sources</c>.</summary>
    public void SetMap(OccupancyGrid map)
    {
        _sendMap ??= _robot.Sources.HasMap ? Advertise<OccupancyGrid>("hazard_map", Qos.Latched) : null;
        (Hazards, _map, _mapSent) = (GridMessages.ToHazards(map, _robot.Inputs.HazardRule).Prepared(), map, null);
    }

    /// <summary>A way to publish, after the latency. Do not change a message once it is sent.</summary>
    public Action<T> Advertise<T>(string topic, Qos qos)
        where T : IMessage, new()
    {
        Publisher<T> publisher = Node.Advertise<T>(topic, qos);
        return message => Delay(() => publisher.Publish(message));
    }

    /// <summary>A way to publish a body's state as odometry, with its twist in the frame that the planner expects.</summary>
    public Action<BodyState> AdvertiseOdometry(string topic = "odom", string childFrame = "base_link")
    {
        Action<Odometry> send = Advertise<Odometry>(topic, Qos.Default);
        bool isWorld = _robot.Inputs.TwistFrame == Inputs.TwistFrame.World;
        return body => send(new Odometry
        {
            Header = Header,
            ChildFrameId = childFrame,
            Pose = new() { Pose = body.Pose },
            Twist = new() { Twist = isWorld ? new(body.Velocity, body.AngularVelocity) : body.BodyTwist },
        });
    }

    /// <summary>Does something after the latency.</summary>
    public void Delay(Action action) => _inFlight.Enqueue((Now + _latency, action));

    /// <summary>Sends whatever has waited long enough. The map is latched, and sent again only if the planner would time it out.</summary>
    public void Flush()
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
