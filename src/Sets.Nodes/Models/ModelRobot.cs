namespace Sets.Nodes;

/// <summary>
/// A model alone as a robot: its state comes in as sets_msgs/State, and its stop is derived unless a branch is named for it.
/// </summary>
internal sealed class ModelRobot : Robot<Model, Snapshot>
{
    private readonly Func<Model> _createModel;
    private readonly Input<double[]> _state;
    private readonly Lazy<ModelStop?> _stop;

    /// <param name="p">The parameters.</param>
    /// <param name="createModel">Makes a new model each time.</param>
    /// <param name="findStop">Gives the stop, or null for none, if <c>loop.stop_branch</c> names none.</param>
    public ModelRobot(Declarations p, Func<Model> createModel, Func<ModelRobot, ModelStop?> findStop)
        : base(p)
    {
        _createModel = createModel;
        _state = p.State(createModel());
        _stop = new(() => p.StopBranch is { } branch ? ModelStop.Branch(branch) : findStop(this));
        p.Ports.Add(new("", Announce, Warn));
    }

    /// <summary>Null if nothing brings the model to rest. It is then given its nominal input.</summary>
    public ModelStop? KnownStop => _stop.Value;

    public override double PointSeconds => 0.1;

    public override Model CreateModel() => _createModel();

    public override Snapshot Observe(Moment now) => new(now, now.Read(_state));

    public override void Brake(Model model, ReadOnlySpan<double> state, double time, Span<double> input) =>
        (KnownStop ?? ModelStop.Nominal).Steer(model, state, time, input);

    /// <summary>The best of all that might stop the model, by trial.</summary>
    public ModelStop? TryStops()
    {
        Model model = CreateModel();
        return new StopTrials(model, Sim.Start, Planner.Horizon).Best(ModelStop.Candidates(model));
    }

    /// <summary>The trials are run as the node starts, and not when the stop is first needed.</summary>
    private ModelRobot Announce(NodeInputs inputs)
    {
        if (KnownStop is { } stop)
        {
            inputs.Node.Log.Information("the model is stopped by {Stop:l}", stop.Name);
        }

        return this;
    }

    /// <summary>At every beat, with a state or without.</summary>
    private object? Warn(object link, Moment now)
    {
        if (KnownStop is null)
        {
            now.Warn("the model has no stop: nothing that was tried brings it to rest, so it would coast on its nominal input; "
                + "give it a branch that is safe to follow, and set loop.stop_branch");
        }

        return null;
    }
}
