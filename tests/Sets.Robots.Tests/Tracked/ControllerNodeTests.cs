using Sets.Robots.Tracked;
using Sets.Ros;
using Sets.Ros.DiagnosticMsgs;
using Sets.Ros.GeometryMsgs;
using Sets.Ros.SetsMsgs;

namespace Sets.Robots.Tests.Tracked;

/// <summary>The planner node and the controller node together, round a vehicle that hears only the controller.</summary>
public sealed class ControllerNodeTests : IDisposable
{
    private static readonly TrackedMotion Motion = new(0.02, 0.2, 0.15);

    private readonly TrackedNodeRig _rig = new("planner.max_simulations:=20");
    private readonly NodeSetup _setup =
        new(TrackedRobot.Kind, RosArguments.Parse(["--ros-args", "--disable-stdout-logs"]), name: "tracked_controller");
    private readonly ControllerNode _node;
    private readonly List<Twist> _commands;
    private readonly List<DiagnosticArray> _diagnostics;
    private readonly List<Adaptation> _adaptations;
    private DriveGains _gains;
    private bool _sendsOdometry = true;

    public ControllerNodeTests()
    {
        _node = new ControllerNode(_setup, _rig.Bus.Connect());
        _commands = _rig.Listen<Twist>("tracked_controller/cmd_vel");
        _diagnostics = _rig.Listen<DiagnosticArray>("/diagnostics");
        _adaptations = _rig.Listen<Adaptation>("adaptation");
        Publisher<Twist> driver = _rig.Peer.Advertise<Twist>("cmd_vel_teleop", Qos.Default);
        Drive inForce = default;
        _rig.Feed = () =>
        {
            // A command takes effect one step after it is published, as loop.latency says.
            _rig.Vehicle = Motion.Advance(_rig.Vehicle, _gains.Apply(inForce));
            inForce = Command;
            if (_sendsOdometry)
            {
                _rig.OdometryPublisher.Publish(_rig.Odometry());
            }

            driver.Publish(_rig.Driver!.Value.ToTwist());
            _rig.Bus.Deliver();
            _node.Tick();
        };
        _rig.Drive(TrackedNodeRig.Ground());
    }

    private Drive Command => _commands is [.., var last] ? new(last.Linear.X, last.Angular.Z) : default;

    private DiagnosticStatus Diagnosis =>
        _diagnostics.SelectMany(array => array.Status).Last(status => status.Name.Contains("tracked_controller"));

    [Fact]
    public void A_sound_vehicle_gets_the_plans_own_command_and_no_adaptation()
    {
        Assert.Equal(0.5, Command.Speed, 1e-6);
        Assert.Equal([0, 0, 0, 0, 0], _adaptations[^1].Values);
        Assert.Equal((DiagnosticStatus.OK, "following the plan"), (Diagnosis.Level, Diagnosis.Message));
    }

    [Fact]
    public void A_weak_track_is_estimated_and_made_up_for()
    {
        _gains = new DriveGains(-0.125, 0.02, 0.75, -0.125);
        for (int round = 0; round < 8; round++)
        {
            _rig.Driver = round % 2 == 0 ? new(0, 0.8) : new(0.7, 0);
            _rig.Run(1.5);
        }

        // The dead zone leaves about 0.03 rad/s unexplained, at an input of 0.7 m/s.
        double[] truth = [_gains.A1, _gains.A2, _gains.A3, _gains.A4];
        Assert.Equal(["a1", "a2", "a3", "a4", "side_slip"], _adaptations[^1].Names);
        Assert.All(truth.Zip(_adaptations[^1].Values), pair => Assert.Equal(pair.First, pair.Second, 0.08));
        Assert.Equal(0.7, _rig.Vehicle.Speed, 0.04);
        Assert.Equal(0, _rig.Vehicle.Turn, 0.04);
    }

    [Theory]
    [InlineData(0.3)]
    [InlineData(5)]
    public void Nothing_is_learnt_while_an_emergency_stop_holds_the_base_and_it_starts_smoothly(double seconds)
    {
        _gains = new DriveGains(-1, 0, 0, -1);
        _rig.Run(seconds);
        Assert.Contains("adaptation is paused", Diagnosis.Message);
        _gains = default;
        Assert.InRange(_rig.Trace(seconds: 2).Max(state => state.Speed), 0.49, 0.55);
        Assert.All(_adaptations, adaptation => Assert.All(adaptation.Values, gain => Assert.InRange(gain, -0.02, 0.02)));
        Assert.All(_commands, command => Assert.InRange(command.Linear.X, 0, 0.55));
    }

    [Fact]
    public void Without_odometry_it_commands_zero_and_says_why()
    {
        _sendsOdometry = false;
        _rig.Run(0.7);
        Assert.Equal((default, DiagnosticStatus.ERROR), (Command, Diagnosis.Level));
        Assert.Contains("/odom is stale", Diagnosis.Message);
    }

    [Fact]
    public void When_the_planner_falls_silent_it_commands_zero_and_a_plan_of_NaN_changes_nothing()
    {
        Plan last = _rig.Plans[^1];
        for (int step = 0; step < 30; step++)
        {
            _rig.Send("tracked_vehicle/plan", last with { States = [.. last.States.Select(_ => double.NaN)] });
            _rig.Feed!();
            _rig.Bus.Clock.Set(_rig.Now + 0.02);
        }

        Assert.Equal(default, Command);
        Assert.Contains("/tracked_vehicle/plan is stale", Diagnosis.Message);
        Assert.All(_commands, command => Assert.True(double.IsFinite(command.Linear.X + command.Angular.Z)));
    }

    public void Dispose()
    {
        _node.Dispose();
        _setup.Dispose();
        _rig.Dispose();
    }
}
