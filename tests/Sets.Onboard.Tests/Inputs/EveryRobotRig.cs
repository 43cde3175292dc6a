using Sets.Onboard.Tests.Injection;
using Sets.Ros;
using Sets.Ros.NavMsgs;
using Sets.Ros.SetsMsgs;
using Sets.Ros.StdMsgs;

namespace Sets.Onboard.Tests.Inputs;

/// <summary>
/// Any robot's node, fed again and again with what its simulator sends at the start, freshly stamped. The robot never moves, so a test
/// can change one message and compare plans. The tracked vehicle's map is left to the test, as every other robot's is.
/// </summary>
internal sealed class EveryRobotRig : NodeRig
{
    private readonly List<(string Topic, IMessage Message, IPublisher Publisher)> _inputs = [];

    public EveryRobotRig(string robot, params string[] parameters)
        : base(robot, ParametersOf(robot, parameters))
    {
        Scenario = Scenario.All.Single(scenario => scenario.Robot == robot);
        using NodeSetup setup = SetUp(robot, ParametersOf(robot, parameters));
        var first = new FirstMessages(new MemoryBus().Connect());
        using var simulator = new Simulator(setup, new NodeName("sim"), robot, first, isIdeal: true);
        simulator.Sense(Now);
        foreach ((string topic, IMessage message) in first.Sent.Where(sent => sent.Value is not (OccupancyGrid or Adaptation)))
        {
            _inputs.Add((topic, message, Peer.Transport.Advertise(topic, message.MessageType, Qos.SensorData)));
        }

        Feed = () => _inputs.ForEach(input =>
        {
            IMessage message = Fields.Copy(input.Message);
            Fields.EachHeader(message, header => header.Stamp = Now);
            if ((message is Odometry or State ? Spoil(message) : message) is { } sent)
            {
                input.Publisher.Publish(sent);
            }
        });
    }

    public Scenario Scenario { get; }

    /// <summary>Changes each odometry or state message, or withholds it by returning null.</summary>
    public Func<IMessage, IMessage?> Spoil { get; set; } = message => message;

    /// <summary>The topic of the first body's state.</summary>
    public string StateTopic => _inputs.First(input => input.Message is Odometry or State).Topic;

    public static Header HeaderOf(IMessage state) => state is Odometry odometry ? odometry.Header : ((State)state).Header;

    /// <summary>A map of the scenario's area, free unless a function says otherwise.</summary>
    public OccupancyGrid Map(Func<double, double, bool>? isHazard = null) => Scenario.Area is var (least, side, cell)
        ? Grids.Draw(new(least, least, 0), side, side, cell, isHazard ?? ((_, _) => false))
        : new OccupancyGrid();

    /// <summary>Latches a map, unless the robot takes none, and runs until the first plan.</summary>
    public EveryRobotRig Start(OccupancyGrid? map = null)
    {
        Send("hazard_map", map ?? Map(), Qos.Latched);
        RunUntil(() => Status.Plans > 0);
        return this;
    }

    /// <summary>Runs until something holds, which must be within some seconds.</summary>
    public void RunUntil(Func<bool> holds, double seconds = 3)
    {
        RosTime end = Now + seconds;
        do
        {
            Assert.True(Now < end, $"Not within {seconds} s. The status says: {Statuses.LastOrDefault()?.Reason}");
            Run(0.02);
        }
        while (Statuses.Count == 0 || !holds());
    }

    private static string[] ParametersOf(string robot, string[] more) =>
        [.. Scenario.All.Single(scenario => scenario.Robot == robot).Parameters, .. more];

    private sealed class FirstMessages(ITransport inner) : ForwardingTransport(inner)
    {
        public Dictionary<string, IMessage> Sent { get; } = [];

        public override IPublisher Advertise(string topic, MessageType type, Qos qos) => new Keeper(message => Sent.TryAdd(topic, message));
    }

    private sealed class Keeper(Action<IMessage> keep) : IPublisher
    {
        public int SubscriberCount => 0;

        public void Publish(IMessage message) => keep(message);
    }
}
