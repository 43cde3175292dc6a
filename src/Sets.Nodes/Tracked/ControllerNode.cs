using Sets.Nodes.Hosting;
using Sets.Nodes.Inputs;
using Sets.Nodes.Loop;
using Sets.Nodes.Outputs;
using Sets.Robots.Tracked;
using Sets.Ros;
using Sets.Ros.DiagnosticMsgs;
using Sets.Ros.GeometryMsgs;
using Sets.Ros.SetsMsgs;
using Sets.Ros.StdMsgs;

namespace Sets.Nodes.Tracked;

/// <summary>
/// The adaptive tracking controller as a ROS node, for a vehicle that has none: <c>odom</c> and the planner's <c>~/plan</c> in,
/// <c>~/cmd_vel</c> and <c>adaptation</c> out. Without fresh odometry and a fresh plan it commands zero, and says why.
/// </summary>
internal sealed class ControllerNode : IDisposable
{
    public const string RobotName = "tracked_vehicle";

    private const double Period = 0.02;

    private readonly Lock _gate = new();
    private readonly Timeline _plans = new();
    private readonly TrackedRobot _robot;
    private readonly OdometryInput _odometry;
    private readonly Input<Framed<Trajectory>> _plan;
    private readonly Action<RosTime, Drive> _command;
    private readonly Publisher<Adaptation> _adaptation;
    private readonly Diagnostics _diagnostics;
    private PlanFollower _follower;
    private string _reported = "";
    private int _epoch;

    /// <param name="setup">Of <see cref="Kind"/>.</param>
    /// <param name="transport">The node owns it.</param>
    public ControllerNode(NodeSetup setup, ITransport transport)
    {
        (_robot, Node) = ((TrackedRobot)setup.Robot, setup.CreateNode(transport));
        var inputs = new NodeInputs(Node, _robot, realTime: false);
        _odometry = new OdometryInput(inputs);

        // A plan's stamp is its start, which lies ahead and may go back, so it is aged by its arrival.
        _plan = inputs.Stream<Plan, Framed<Trajectory>>($"{RobotName}/plan", _ => default, Receive);
        _command = TrackedMapping.AdvertiseCommand(Node, "~/cmd_vel", _robot);
        (_adaptation, _diagnostics) = (Node.Advertise<Adaptation>("adaptation", Qos.Default), new Diagnostics(Node));
        (_follower, _epoch) = (new PlanFollower(_robot.Vehicle, _robot.Adapts), Node.Clock.Epoch);
        setup.Parameters.RefuseUnknown(setup.Log);
    }

    /// <summary>The tracked vehicle's parameters, so that one file serves both nodes, under a name of its own.</summary>
    public static RobotKind Kind =>
        RobotKind.Named(RobotName) with { Name = "tracked_controller", OwnDefaults = RobotKind.Named(RobotName).Defaults.Last() };

    public RosNode Node { get; }

    /// <summary>Ticks on the node's clock until cancelled, and then commands zero.</summary>
    public void Run(CancellationToken stopping)
    {
        while (!stopping.IsCancellationRequested)
        {
            RosTime next = Node.Clock.Now + Period;
            Tick();
            Node.Clock.WaitUntil(next, stopping);
        }

        _command(Node.Clock.Now, default);
    }

    public void Tick()
    {
        lock (_gate)
        {
            if (_epoch != Node.Clock.Epoch)
            {
                (_follower, _epoch) = (new PlanFollower(_robot.Vehicle, _robot.Adapts), Node.Clock.Epoch);
                _plans.Clear();
            }

            (RosTime now, var faults) = (Node.Clock.Now, new Faults());
            _command(now, Control(now, faults));
            if (_robot.Adapts)
            {
                _adaptation.Publish(_follower.ToMessage(new Header(now, "")));
            }

            Report(faults);
        }
    }

    public void Dispose() => Node.Dispose();

    private Drive Control(RosTime now, Faults faults)
    {
        RosTime effective = now + _robot.Loop.Latency;
        string? frame = _plan.Require(now, faults, timeout: 5 * _robot.Loop.Period)?.Value.Frame;
        if (_odometry.Read(now, faults, frame) is not { } odometry || faults.MustStop)
        {
            return _follower.Command(effective, null, default, default);
        }

        Twist twist = odometry.Body.BodyTwist;
        var measured =
            new TrackedState(odometry.Body.Planar.X, odometry.Body.Planar.Y, odometry.Body.Planar.Yaw, twist.Linear.X, twist.Angular.Z);
        Trajectory? then = _plans.At(odometry.Time) is { } held && odometry.Time < held.End ? held : null, next = _plans.At(effective);
        if (next is null || effective >= next.End)
        {
            faults.Stop($"no plan on {_plan.Topic} holds now; check use_sim_time");
        }

        _follower.Learn(odometry.Time, measured, twist.Linear.Y, then);
        if (_follower.IsHeld)
        {
            faults.Warn("the vehicle does not follow its commands, so adaptation is paused");
        }

        return _follower.Command(effective, next, then is null ? measured : _follower.Reference(then, odometry.Time), measured);
    }

    private Framed<Trajectory> Receive(Plan message)
    {
        if (!message.StateNames.SequenceEqual(["x", "y", "yaw", "v", "omega"]) || PlanMessages.FromPlan(message) is not { InputCount: 2 } plan)
        {
            throw new BadInputException("state_names, states, inputs and step are not those of a tracked vehicle's plan");
        }

        NodeInputs.RequireFinite("states", message.States);
        NodeInputs.RequireFinite("inputs", message.Inputs);
        lock (_gate)
        {
            if (_plan.Last is { } last && last.Frame != message.Header.FrameId)
            {
                _plans.Clear();
            }

            _plans.Add(plan);
        }

        return new(message.Header.FrameId, plan);
    }

    private void Report(Faults faults)
    {
        string reason = faults.ToString();
        if (reason != _reported && reason.Length > 0)
        {
            Node.Log.Warning("{Reason:l}", reason);
        }

        byte level = faults.MustStop ? DiagnosticStatus.ERROR : reason.Length > 0 ? DiagnosticStatus.WARN : DiagnosticStatus.OK;
        _diagnostics.Publish(level, reason.Length > 0 ? reason : "following the plan");
        _reported = reason;
    }
}
