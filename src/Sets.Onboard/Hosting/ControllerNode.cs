using Sets.Ros.DiagnosticMsgs;
using PlanMessage = Sets.Ros.SetsMsgs.Plan;

namespace Sets.Onboard;

/// <summary>A robot's <see cref="Controller"/> as a ROS node. Without fresh inputs and a fresh plan it brakes, and says why.</summary>
internal sealed class ControllerNode : IDisposable
{
    private const double Period = 0.02;

    private readonly Lock _gate = new();
    private readonly Robot _robot;
    private readonly Declarations _declared;
    private readonly Controller _controller;
    private readonly Wiring _wiring;
    private readonly Feed<Framed<Trajectory>> _plan;
    private readonly Diagnostics _diagnostics;
    private Timeline _plans = Timeline.Empty;
    private string _reported = "";
    private int _epoch;

    /// <param name="setup">Under the kind's <see cref="RobotKind.ControllerName"/>.</param>
    /// <param name="transport">The node owns it.</param>
    public ControllerNode(NodeSetup setup, ITransport transport)
    {
        _robot = setup.Robot;
        _declared = new Declarations(setup.Parameters);
        _controller = _robot.CreateController(_declared) ?? throw new BadInputException($"{setup.Kind.Name} has no controller");
        Node = setup.CreateNode(transport);
        var inputs = new NodeInputs(Node, _robot, realTime: false);
        _wiring = new Wiring(inputs, _declared);

        // A plan's stamp is its start, which lies ahead and may go back, so it is aged by its arrival.
        _plan = inputs.Stream<PlanMessage, Framed<Trajectory>>($"{setup.Kind.Name}/plan", Receive, stampOf: _ => default);
        _diagnostics = new Diagnostics(Node);
        _epoch = Node.Clock.Epoch;
        setup.Parameters.RefuseUnknown(setup.Log);
    }

    public RosNode Node { get; }

    /// <summary>Ticks on the node's clock until cancelled, and then brakes.</summary>
    public void Run(CancellationToken stopping)
    {
        while (!stopping.IsCancellationRequested)
        {
            RosTime next = Node.Clock.Now + Period;
            Tick();
            Node.Clock.WaitUntil(next, stopping);
        }

        _controller.Brake(new Moment(_wiring, Node.Clock.Now, new Faults()), null);
    }

    public void Tick()
    {
        lock (_gate)
        {
            if (_epoch != Node.Clock.Epoch)
            {
                _epoch = Node.Clock.Epoch;
                _plans = Timeline.Empty;
                _wiring.Forget();
            }

            var now = new Moment(_wiring, Node.Clock.Now, new Faults());
            Control(now, now.Time + _robot.Loop.Latency);
            Report(now.Faults);
        }
    }

    public void Dispose() => Node.Dispose();

    private void Control(Moment now, RosTime effective)
    {
        now.Frame = _plan.Require(now.Time, now.Faults, timeout: 5 * _robot.Loop.Period)?.Value.Frame;
        _wiring.Read(_declared, now);
        if (!now.IsComplete || now.Faults.MustStop)
        {
            _controller.Brake(now, effective);
            return;
        }

        if (PlanAt(effective) is null)
        {
            now.Stop($"no plan on {_plan.Topic} holds now; check use_sim_time");
        }

        _controller.Follow(now, effective, PlanAt);
    }

    private Trajectory? PlanAt(RosTime time) => _plans.At(time) is { } plan && time < plan.End ? plan : null;

    private Framed<Trajectory> Receive(PlanMessage message)
    {
        Model model = _robot.Layout;
        if (!message.StateNames.SequenceEqual(model.States.Select(state => state.Name))
            || PlanMessages.FromPlan(message) is not { } plan || plan.InputCount != model.Inputs.Count)
        {
            throw new BadInputException("state_names, states, inputs and step are not those of this robot's plan");
        }

        BadInputException.ThrowIfNotFinite("states", message.States);
        BadInputException.ThrowIfNotFinite("inputs", message.Inputs);
        lock (_gate)
        {
            _plans = (_plan.Last is { } last && last.Frame != message.Header.FrameId ? Timeline.Empty : _plans).With(plan);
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
