using Serilog.Core;
using Sets.Ros;
using Sets.Ros.NavMsgs;
using Sets.Ros.RclInterfaces;
using Sets.Ros.SetsMsgs;
using Sets.Ros.StdMsgs;

namespace Sets.Testing;

/// <summary>A planner node in lock step, and a peer through which a test feeds it and hears it.</summary>
internal class NodeRig : IDisposable
{
    private readonly NodeSetup _setup;

    /// <param name="robot">Its name.</param>
    /// <param name="parameters">Each as <c>name:=value</c>.</param>
    public NodeRig(string robot, params IEnumerable<string> parameters)
        : this(Kinds.Named(robot), parameters)
    {
    }

    public NodeRig(RobotKind robot, params IEnumerable<string> parameters)
    {
        _setup = SetUp(robot, parameters);
        Bus.Clock.Set(LockStep.Origin);
        Node = new PlannerNode(_setup, Bus.Connect, realTime: false, Searches);
        Node.Cycled += Cycles.Add;
        Peer = new RosNode(new ParameterSet(new NodeName("peer")), [], Bus.Connect(), Logger.None);
        Statuses = Listen<Status>($"{robot.Name}/status");
        Plans = Listen<Plan>($"{robot.Name}/plan");
    }

    public MemoryBus Bus { get; } = new();

    public Laggard Searches { get; } = new();

    public PlannerNode Node { get; }

    public RosNode Peer { get; }

    public List<Cycle> Cycles { get; } = [];

    public List<Status> Statuses { get; }

    public List<Plan> Plans { get; }

    public Status Status => Statuses[^1];

    public RosTime Now => Bus.Clock.Now;

    /// <summary>Called every 20 ms of <see cref="Run"/>, to publish the inputs.</summary>
    public Action? Feed { get; set; }

    public static NodeSetup SetUp(string robot, params IEnumerable<string> parameters) => SetUp(Kinds.Named(robot), parameters);

    public static NodeSetup SetUp(RobotKind robot, params IEnumerable<string> parameters) => new(
        robot,
        RosArguments.Parse(["--ros-args", "--disable-stdout-logs", .. parameters.SelectMany(parameter => new[] { "-p", parameter })]));

    /// <summary>A closed loop with the simulated robot, to its end.</summary>
    public static Simulator Simulate(string robot, OccupancyGrid? map, params IEnumerable<string> parameters)
    {
        using NodeSetup setup = SetUp(robot, parameters);
        using var run = new LockStep(setup);
        if (map is not null)
        {
            run.Simulator.World.SetMap(map);
        }

        run.Run();
        return run.Simulator;
    }

    /// <summary>One state of a plan, at every step.</summary>
    public static IEnumerable<double> Column(Plan plan, string name) =>
        plan.States.Chunk(plan.StateNames.Length).Select(state => state[Array.IndexOf(plan.StateNames, name)]);

    public void Adapt(string name, double value) => Send("adaptation", new Adaptation(Header(), [name], [value]));

    public Header Header(string frame = "map") => new(Now, frame);

    public List<T> Listen<T>(string topic)
        where T : IMessage, new()
    {
        List<T> heard = [];
        Peer.Subscribe<T>(topic, Qos.Default, heard.Add);
        return heard;
    }

    public void Send<T>(string topic, T message, Qos? qos = null)
        where T : IMessage, new() =>
        Peer.Transport.Advertise(Peer.Resolve(topic), message.MessageType, qos ?? Qos.Default).Publish(message);

    public void Run(double seconds)
    {
        for (RosTime end = Now + seconds; Now < end;)
        {
            Feed?.Invoke();
            LockStep.RunUntil(Now + 0.02, Node, Bus);
        }
    }

    public IMessage Call(string service, IMessage request) => Bus.Call($"{Node.Node.Name}/{service}", request);

    /// <summary>Sets a parameter as <c>ros2 param set</c> would.</summary>
    public SetParametersResult Set(string name, object value) =>
        ((SetParametersResponse)Call("set_parameters", new SetParametersRequest([new(name, ParameterMessages.ToMessage(value))]))).Results[
            0
        ];

    public void Dispose()
    {
        Node.Dispose();
        _setup.Dispose();
    }
}
