using Serilog.Core;
using Sets.Ros;
using Sets.Ros.GeometryMsgs;
using Sets.Ros.NavMsgs;
using Sets.Ros.Tf2Msgs;

namespace Sets.Onboard.Tests.Inputs;

/// <summary>A robot's odometry and frames with no planner, so that a test sees just what the planner would be given.</summary>
internal sealed class OdometryRig : IDisposable
{
    private readonly NodeSetup _setup;
    private readonly RosNode _node;
    private readonly NodeInputs _inputs;
    private OdometryInput? _odometry;
    private Publisher<Odometry>? _publisher;

    public OdometryRig(string robot = "tracked_vehicle", params string[] parameters)
    {
        Bus.Clock.Set(LockStep.Origin);
        _setup = NodeRig.SetUp(robot, parameters);
        _node = new RosNode(new ParameterSet(new NodeName("rig")), [], Bus.Connect(), Logger.None);
        _inputs = new NodeInputs(_node, _setup.Robot, realTime: false);
    }

    public MemoryBus Bus { get; } = new();

    public Frames Frames => _inputs.Frames;

    public string Topic { get; init; } = "odom";

    public RosTime Now => Bus.Clock.Now;

    public string Child { get; set; } = "base_link";

    /// <summary>Lets some seconds pass, and publishes a sample in the frame "odom".</summary>
    public void Send(double x = 0, double yaw = 0, double after = 0.1, Action<Odometry>? amend = null)
    {
        _odometry ??= new(
            _inputs, Topic, Topic != "odom" ? Mobility.Plane : _inputs.Robot.Outline is null ? Mobility.Space : Mobility.Ground);
        _publisher ??= Advertise();
        Bus.Clock.Set(Now + after);
        var message = new Odometry { Header = new(Now, "odom"), ChildFrameId = Child, Pose = new() { Pose = Poses.From(new(x, 0, yaw)) } };
        amend?.Invoke(message);
        _publisher.Publish(message);
        Bus.Deliver();
    }

    public Publisher<Odometry> Advertise() => _node.Advertise<Odometry>(Topic, Qos.SensorData);

    /// <summary>Tells tf of a link, which is static unless it has a stamp.</summary>
    public void Link(string parent, string child, double x = 0, double yaw = 0, RosTime? stamp = null) => Frames.Buffer.Add(
        new TFMessage([new(new(stamp ?? Now, parent), child, new Transform(new(x, 0, 0), Poses.Heading(yaw)))]), isStatic: stamp is null);

    public (BodyState? Body, Faults Faults) Read()
    {
        var faults = new Faults();
        return (_odometry!.Read(Now, faults)?.Body, faults);
    }

    public void Dispose()
    {
        _node.Dispose();
        _setup.Dispose();
    }
}
