namespace Sets.Onboard;

/// <summary>A robot, with the types of its model and of its snapshot of the world. docs/new-robot.md walks through one.</summary>
/// <typeparam name="TModel">Its dynamics, reward and safety.</typeparam>
/// <typeparam name="TWorld"><see cref="Snapshot"/>, or a record derived from it that holds more.</typeparam>
public abstract class Robot<TModel, TWorld>(Declarations declare) : Robot(declare)
    where TModel : Model
    where TWorld : Snapshot
{
    /// <summary>A new model. The search and the gate have one each, so neither waits for the other.</summary>
    public abstract TModel CreateModel();

    /// <summary>The gate's model. With smaller margins than the search's, noise in a hazard does not void a plan that grazes one.</summary>
    public virtual TModel CreateGateModel() => CreateModel();

    /// <summary>The world as last heard of. It is asked only when the state and the hazards are known, be they stale.</summary>
    /// <returns>Null, after <see cref="Moment.Stop"/>, if not even a stop can be planned from it.</returns>
    public abstract TWorld? Observe(Moment now);

    /// <summary>Makes a model describe a world, for steps from a state. The model's time 0 is <paramref name="start"/>.</summary>
    public virtual void Apply(TModel model, TWorld world, RosTime start, ReadOnlySpan<double> state)
    {
    }

    /// <summary>The input that brakes, hovers or glides level. It is asked anew at each step, and clipped.</summary>
    public abstract void Brake(TModel model, ReadOnlySpan<double> state, double time, Span<double> input);

    /// <summary>Another way to stop, tried in the order of its index when neither the brake nor any part of the plan is safe.</summary>
    public virtual void Swerve(TModel model, int index, ReadOnlySpan<double> state, double time, Span<double> input) =>
        Brake(model, state, time, input);

    /// <summary>Whether the world has changed so much since a plan was made that the next should not wait for its turn.</summary>
    public virtual bool Outdates(TWorld world, TWorld plannedIn) => false;

    /// <summary>Carries a state forward under one input, for at most one step. By default it is that share of the whole step.</summary>
    public virtual void Predict(TModel model, Span<double> state, ReadOnlySpan<double> input, double time, double seconds)
    {
        Span<double> after = stackalloc double[state.Length];
        model.TryStep(state, input, time, after);
        for (int i = 0; i < state.Length; i++)
        {
            state[i] = double.Lerp(state[i], after[i], seconds / model.TimeStep);
        }
    }

    // The framework hands back only the models and the snapshots that this class gave it.
    internal sealed override Model NewModel(bool isForGate = false) => isForGate ? CreateGateModel() : CreateModel();

    internal sealed override Snapshot? NewSnapshot(Moment now) => Observe(now);

    internal sealed override void Prepare(Model model, Snapshot world, RosTime start, ReadOnlySpan<double> state) =>
        Apply((TModel)model, (TWorld)world, start, state);

    internal sealed override bool IsOutdated(Snapshot plannedIn, Snapshot world) => Outdates((TWorld)world, (TWorld)plannedIn);

    internal sealed override void Carry(Model model, Span<double> state, ReadOnlySpan<double> input, double time, double seconds) =>
        Predict((TModel)model, state, input, time, seconds);

    internal sealed override void StopInput(Model model, ReadOnlySpan<double> state, double time, Span<double> input, int? swerve = null)
    {
        if (swerve is { } index)
        {
            Swerve((TModel)model, index, state, time, input);
        }
        else if (Declared.StopBranch is { } branch)
        {
            model.Steer(branch, Scalar.Of(state), time, Scalar.Of(input));
        }
        else
        {
            Brake((TModel)model, state, time, input);
        }

        Gate.Clip(model, input);
    }
}
