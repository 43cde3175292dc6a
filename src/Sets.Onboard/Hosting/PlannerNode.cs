namespace Sets.Onboard;

/// <summary>
/// The onboard node of any robot: its inputs, the loop and its outputs, on one transport. On a network call <see cref="Run"/>.
/// In lock step, set the clock to <see cref="NextDue"/> and call <see cref="Tick"/>.
/// </summary>
internal sealed class PlannerNode : IDisposable
{
    /// <summary>The longest, in seconds, between two looks at the clock, and so between two reports that it stands still.</summary>
    private const double ClockPatience = 2;

    private readonly Lock _gate = new();
    private readonly NodeSetup _setup;
    private readonly NodeInputs _inputs;
    private readonly Wiring _wiring;
    private readonly PlanPublisher _plans;
    private readonly StatusPublisher _status;
    private readonly Lifecycle _lifecycle;
    private readonly PlanningLoop _loop;
    private Cycle _last = new(default, LoopMode.Waiting, "");
    private int _epoch;
    private bool _isActive, _isShutDown;

    /// <param name="setup">The robot and its parameters.</param>
    /// <param name="transport">The node owns it.</param>
    /// <param name="realTime">Whether searches race their deadline on another thread. Otherwise each runs to its end in
    /// <see cref="Tick"/>.</param>
    /// <param name="scheduler">Runs the searches in place of either, and so can make them late.</param>
    public PlannerNode(NodeSetup setup, Func<ITransport> transport, bool realTime, TaskScheduler? scheduler = null)
    {
        // The loop comes first, so that the JIT compiles the search while the transport starts.
        _setup = setup;
        _loop = new PlanningLoop(
            setup.Robot, (now, faults) => _isActive ? Observe(now, faults) : null, Publish, realTime, scheduler,
            hurries: realTime && !setup.UsesSimTime)
        {
            TakeChanges = ApplyParameterChanges,
            WarmsUpInFirstWorld = realTime && scheduler is null,
        };
        Node = setup.CreateNode(transport());
        _inputs = new NodeInputs(Node, setup.Robot, realTime);
        _wiring = new Wiring(_inputs);
        _plans = new PlanPublisher(Node);
        _status = new StatusPublisher(Node);
        _epoch = Node.Clock.Epoch;
        _lifecycle = new Lifecycle(Node, setup.StartsActive);
        _lifecycle.Deactivating += () => Halt("the node was deactivated");
        ParameterServices.Start(Node);
        setup.Parameters.RefuseUnknown(setup.Log);
    }

    /// <summary>Raised after each cycle has been published, on the loop's thread: keep the cycle, and work on it elsewhere.</summary>
    public event Action<Cycle>? Cycled;

    public RosNode Node { get; }

    public NodeInputs Inputs => _inputs;

    /// <summary>The robot under the parameters in force.</summary>
    public Robot Robot => _inputs.Robot;

    /// <summary>Whether every search copies its tree for <see cref="Cycled"/>, and not only while <c>~/tree</c> has a subscriber.</summary>
    public bool KeepsTree { get; set; }

    public RosTime NextDue => _loop.NextDue;

    /// <summary>The world as the node now knows it, or null with a reason in the faults.</summary>
    public Snapshot? Observe(RosTime now, Faults faults) => _wiring.Observe(now, faults);

    public void Tick()
    {
        lock (_gate)
        {
            if (_isShutDown)
            {
                return;
            }

            if (_epoch != Node.Clock.Epoch)
            {
                _epoch = Node.Clock.Epoch;
                Node.Log.Warning("the clock has jumped: forgetting every plan and timer");
                _wiring.Forget();
                _inputs.Errands?.End(Ending.Interrupted, "the clock jumped");
                _loop.Jump(Node.Clock.Now);
            }

            _isActive |= _lifecycle.IsActive;
            if (!_isActive)
            {
                _inputs.Errands?.EndAll("the node is not active");
            }

            _loop.KeepsTree = KeepsTree || _plans.WantsTree;
            _loop.Tick(Node.Clock.Now);
        }
    }

    /// <summary>Ticks on the node's clock until cancelled, and then publishes a stop.</summary>
    public void Run(CancellationToken stopping)
    {
        while (!stopping.IsCancellationRequested)
        {
            Tick();
            RosTime before = Node.Clock.Now;
            using var patience = CancellationTokenSource.CreateLinkedTokenSource(stopping);
            patience.CancelAfter(TimeSpan.FromSeconds(ClockPatience));
            if (_epoch == Node.Clock.Epoch && !Node.Clock.WaitUntil(NextDue, patience.Token) && Node.Clock.Now == before
                && !stopping.IsCancellationRequested)
            {
                ReportStillClock(before);
            }
        }

        ShutDown();
    }

    /// <summary>Publishes a stop, and nothing after it.</summary>
    public void ShutDown()
    {
        lock (_gate)
        {
            Halt("the node is shutting down");
            _isShutDown = true;
        }
    }

    public void Dispose()
    {
        Node.Dispose();
        _loop.Dispose();
    }

    /// <summary>Publishes one stop, and then commands nothing until the node is active again.</summary>
    private void Halt(string reason)
    {
        lock (_gate)
        {
            if (_isActive)
            {
                _loop.Halt(Node.Clock.Now, reason);
                _inputs.Errands?.EndAll(reason);
                _isActive = false;
            }
        }
    }

    private void ReportStillClock(RosTime now)
    {
        lock (_gate)
        {
            string reason = now == default ? "use_sim_time is set, but nobody publishes /clock" : "/clock is paused";
            _status.Publish(
                new Cycle(now, LoopMode.Waiting, reason) { Plans = _last.Plans, MissedDeadlines = _last.MissedDeadlines }, _inputs.Dropped);
        }
    }

    private Robot? ApplyParameterChanges()
    {
        if (!_setup.Parameters.ApplyChanges())
        {
            return null;
        }

        return _inputs.Robot = _setup.Kind.Create(_setup.Parameters);
    }

    private void Publish(Cycle cycle)
    {
        if (_isActive)
        {
            Robot.Command(new Moment(_wiring, cycle.Time, new Faults()), cycle.Command);
            _plans.Publish(cycle, Robot);
        }
        else
        {
            cycle = cycle with { Mode = LoopMode.Inactive, Reason = "the node is not active" };
        }

        _status.Publish(_last = cycle, _inputs.Dropped);
        Cycled?.Invoke(cycle);
    }
}
