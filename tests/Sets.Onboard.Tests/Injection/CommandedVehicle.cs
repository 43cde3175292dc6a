using Sets.Robots.Tracked;
using Sets.Ros;
using Sets.Ros.GeometryMsgs;

namespace Sets.Onboard.Tests.Injection;

/// <summary>A tracked vehicle with no controller and no timeout of its own: it holds the last <c>cmd_vel</c> for ever.</summary>
internal sealed class CommandedVehicle : SimulatedRobot
{
    private readonly TrackedRig _rig;
    private readonly Action<BodyState> _sendOdometry;
    private readonly Action<Twist> _sendCommand;
    private Drive _input;

    public CommandedVehicle(TrackedRobot robot, SimWorld world)
    {
        _rig = new TrackedRig(robot, world, world.Noise);
        _sendOdometry = world.AdvertiseOdometry();
        _sendCommand = world.Advertise<Twist>(TrackedRobot.DriverTopic, Qos.Default);
        world.Node.Subscribe<Twist>("cmd_vel", Qos.Default, command =>
            world.Delay(() => _input = new(command.Linear.X, command.Angular.Z)));
    }

    public override double Step => TrackedRig.Step;

    public override IReadOnlyList<string> Columns => ["x", "y", "yaw", "v", "omega"];

    public override string? Violation => _rig.Violation;

    public override bool IsOver => _rig.HasFinished;

    public override bool HasSucceeded => _rig.HasFinished;

    public override void Sense()
    {
        _sendOdometry(_rig.Plant.Measure().Describe());
        _sendCommand(_rig.Command().ToTwist());
    }

    public override void Control(Trajectory? plan)
    {
    }

    public override double[] Row() => _rig.Plant.State is var s ? [s.X, s.Y, s.Yaw, s.Speed, s.Turn] : [];

    public override void Advance() => _rig.Advance(_input);

    public override void Draw(Scene scene, RunTable run) => scene.Line(ShapeRole.Path, "vehicle", run.Points("x", "y"));
}
