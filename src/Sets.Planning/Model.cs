namespace Sets.Planning;

/// <summary>A decision problem: dynamics, reward and safety, each written once over a lane type (see <see cref="ILane{T}"/>).</summary>
/// <remarks>
/// A search calls these methods from several threads, so they must not change the model. Change it between searches. They must be
/// pure functions of each lane alone, and must accept any value, NaN included: idle lanes are evaluated too.
/// <c>time</c> is in seconds since the start of the plan.
/// </remarks>
public abstract class Model
{
    private readonly Variable[] _states;

    /// <param name="timeStep">The seconds that one <see cref="Advance{T}"/> covers.</param>
    /// <param name="states">The state's coordinates, counters last.</param>
    /// <param name="inputs">The input's coordinates.</param>
    protected Model(double timeStep, IEnumerable<Variable> states, IEnumerable<Variable> inputs)
    {
        TimeStep = timeStep;
        States = _states = [.. states];
        Inputs = [.. inputs];
        DynamicStateCount = States.Count(state => !state.IsCounter);
        Variable[] dynamic = _states[..DynamicStateCount];
        IsPosition = [.. dynamic.Select(state => state.IsPosition)];
        IsAngle = [.. dynamic.Select(state => state.IsAngle && state.Max - state.Min >= Math.Tau)];
        IsBranching = [.. dynamic.Select(state => state.Branches || !dynamic.Any(other => other.Branches))];
        Require(timeStep > 0 && double.IsFinite(timeStep), $"The time step must be positive, not {timeStep}.");
        Require(DynamicStateCount > 0 && Inputs.Count > 0, "A model needs at least one state and one input.");
        Require(States.Skip(DynamicStateCount).All(state => state.IsCounter), "Counters must come after the other states.");
        foreach (Variable variable in States.Concat(Inputs))
        {
            Require(variable.Min <= variable.Max, $"The limits of '{variable.Name}' are out of order: {variable.Min}, {variable.Max}.");
            Require(variable.FeedbackWeight >= 0, $"The feedback weight of '{variable.Name}' must not be negative.");
        }

        foreach (Variable input in Inputs)
        {
            Require(double.IsFinite(input.Max - input.Min), $"The input '{input.Name}' needs finite limits.");
            Require(input.FeedbackWeight > 0, $"The input '{input.Name}' needs a positive feedback weight.");
        }
    }

    public double TimeStep { get; }

    public IReadOnlyList<Variable> States { get; }

    public IReadOnlyList<Variable> Inputs { get; }

    /// <summary>How many branches <see cref="Steer{T}"/> offers. Each is first tried for the whole horizon, in order.</summary>
    public virtual int OwnBranchCount => 0;

    /// <summary>
    /// The own branch that brings the robot to a stop, if one does. The search ends its plans with it, and keeps it when
    /// <see cref="PlannerOptions.OwnBranches"/> is off. Without one, plans end by settling on the model's trim.
    /// </summary>
    public virtual int? StopBranch => null;

    /// <summary>
    /// Where it wants to be. They may change between searches, but there may never be more than when the planner was made, so leave a
    /// null for one that is absent.
    /// </summary>
    public virtual IReadOnlyList<Goal?> Goals => [];

    /// <summary>
    /// What a complete plan earns for each metre by which it shortens the way to a goal. By default, going the whole way is worth twice
    /// what all of a plan's steps can earn.
    /// </summary>
    public virtual double? ProgressReward => null;

    /// <summary>
    /// The most that <see cref="TerminalReward{T}"/> can be, if it is overridden. With it a search drops what cannot win, and ends once
    /// its plan earns all that there is.
    /// </summary>
    public virtual double MostTerminalReward => double.PositiveInfinity;

    /// <summary>How many values <see cref="Clearances{T}"/> writes.</summary>
    public virtual int ClearanceCount => 0;

    /// <summary>The states before the counters.</summary>
    internal int DynamicStateCount { get; }

    /// <summary>For each of those.</summary>
    internal bool[] IsPosition { get; }

    internal bool[] IsAngle { get; }

    internal bool[] IsBranching { get; }

    /// <summary>
    /// The values that plans can give a state, from which the search takes its scales. Override it for a state whose limits are left to
    /// <see cref="IsSafe{T}"/>. It decides nothing about safety.
    /// </summary>
    public virtual (double Min, double Max) Range(int state) => (_states[state].Min, _states[state].Max);

    /// <summary>Whether a goal that does not end a plan is still to be visited from a state. A counter can say.</summary>
    public virtual bool Wants(int goal, ReadOnlySpan<double> state) => true;

    /// <summary>
    /// The dynamics, x⁺ = F(x, u): writes every state of <paramref name="after"/> but the counters. Jacobians come from finite differences
    /// of this method, so it should be smooth, and should not clip the input.
    /// </summary>
    public abstract void Advance<T>(ReadOnlySpan<T> state, ReadOnlySpan<T> input, T time, Span<T> after)
        where T : unmanaged, ILane<T>;

    /// <summary>
    /// The reward, from 0 to 1, for reaching <paramref name="state"/> at <paramref name="time"/> by <paramref name="input"/>.
    /// </summary>
    public abstract T Reward<T>(ReadOnlySpan<T> state, ReadOnlySpan<T> input, T time)
        where T : unmanaged, ILane<T>;

    /// <summary>A mask: is the step that ends at <paramref name="time"/> safe? The states' limits are checked apart from this.</summary>
    /// <remarks>The time is NaN in a lane whose answer is not wanted, so a check that goes lane by lane can skip it.</remarks>
    public virtual T IsSafe<T>(ReadOnlySpan<T> before, ReadOnlySpan<T> after, T time)
        where T : unmanaged, ILane<T> => Lane.True<T>();

    /// <summary>
    /// Optional: continuous measures, such as distances to obstacles, that are positive where a state is safe, and infinite where there is
    /// nothing near. The optimisers linearise them, to slide a plan along a hazard. They never decide safety: <see cref="IsSafe{T}"/> does.
    /// </summary>
    public virtual void Clearances<T>(ReadOnlySpan<T> state, T time, Span<T> clearances)
        where T : unmanaged, ILane<T> => clearances.Fill(double.PositiveInfinity);

    /// <summary>A mask: may a plan end in this state? A vehicle that could no longer stop may not.</summary>
    /// <remarks>The time may be NaN, as for <see cref="IsSafe{T}"/>.</remarks>
    public virtual T CanEnd<T>(ReadOnlySpan<T> state, T time)
        where T : unmanaged, ILane<T> => Lane.True<T>();

    /// <summary>The paper's D: what a complete plan earns, once, for its last state.</summary>
    public virtual T TerminalReward<T>(ReadOnlySpan<T> state, T time)
        where T : unmanaged, ILane<T> => 0;

    /// <summary>
    /// Updates the counters of <paramref name="state"/>, which has just been reached and still holds their previous values.
    /// </summary>
    public virtual void UpdateCounters<T>(Span<T> state, T time)
        where T : unmanaged, ILane<T>
    {
    }

    /// <summary>The input that modes are taken about. Unless overridden it is the trim, or under the paper's rule zero.</summary>
    /// <param name="state">The state at the start of a segment.</param>
    /// <param name="lastInput">The last input of the parent branch.</param>
    /// <param name="nominal">The result. The planner clips it.</param>
    public virtual void NominalInput<T>(ReadOnlySpan<T> state, ReadOnlySpan<T> lastInput, Span<T> nominal)
        where T : unmanaged, ILane<T> => nominal.Clear();

    /// <summary>The input of one of the model's own branches, such as a brake. It is asked anew at each step, and clipped.</summary>
    public virtual void Steer<T>(int branch, ReadOnlySpan<T> state, T time, Span<T> input)
        where T : unmanaged, ILane<T> =>
        throw new InvalidOperationException($"{GetType().Name} counts own branches, so it must override Steer.");

    /// <summary>
    /// One step in plain doubles, counters included, as a search takes it. <paramref name="after"/> must not overlap the state.
    /// </summary>
    /// <returns>Whether the step is safe and ends within the states' limits.</returns>
    public bool TryStep(ReadOnlySpan<double> state, ReadOnlySpan<double> input, double time, Span<double> after)
    {
        Step(state, input, time, after);
        return Allows(state, after, time + TimeStep);
    }

    /// <summary>The first half of <see cref="TryStep"/>.</summary>
    internal void Step(ReadOnlySpan<double> state, ReadOnlySpan<double> input, double time, Span<double> after)
    {
        ReadOnlySpan<Scalar> from = Scalar.Of(state);
        Span<Scalar> to = Scalar.Of(after);
        Advance(from, Scalar.Of(input), time, to);
        from[DynamicStateCount..].CopyTo(to[DynamicStateCount..]);
        UpdateCounters(to, time + TimeStep);
    }

    /// <summary>The second half, for the step that ends at a time.</summary>
    internal bool Allows(ReadOnlySpan<double> before, ReadOnlySpan<double> after, double time)
    {
        for (int i = 0; i < _states.Length; i++)
        {
            if (!(double.IsFinite(after[i]) && after[i] >= _states[i].Min && after[i] <= _states[i].Max))
            {
                return false;
            }
        }

        return Lane.Any(IsSafe<Scalar>(Scalar.Of(before), Scalar.Of(after), time));
    }

    /// <summary>Whether a state is within a goal that ends a plan.</summary>
    internal bool IsAtEnd(ReadOnlySpan<double> state)
    {
        IReadOnlyList<Goal?> goals = Goals;
        for (int g = 0; g < goals.Count; g++)
        {
            if (goals[g] is { EndsPlan: true } goal && Lane.Any(goal.Contains(Scalar.Of(state), IsAngle)))
            {
                return true;
            }
        }

        return false;
    }

    private static void Require(bool holds, string message)
    {
        if (!holds)
        {
            throw new ArgumentException(message);
        }
    }
}
