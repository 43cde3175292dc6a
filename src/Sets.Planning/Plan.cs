namespace Sets.Planning;

/// <summary>A trajectory of a model, in storage that one search after another can fill. Input k takes state k to state k + 1.</summary>
public sealed class Plan
{
    private readonly int _stateCount, _inputCount;
    private readonly double[] _states, _inputs;

    /// <summary>An empty plan with room for <paramref name="horizon"/> steps.</summary>
    public Plan(Model model, int horizon)
    {
        ArgumentNullException.ThrowIfNull(model);
        ArgumentOutOfRangeException.ThrowIfNegativeOrZero(horizon);
        Horizon = horizon;
        _stateCount = model.States.Count;
        _inputCount = model.Inputs.Count;
        _states = new double[checked((horizon + 1) * _stateCount)];
        _inputs = new double[checked(horizon * _inputCount)];
    }

    public int Horizon { get; }

    /// <summary>The safe steps. A plan that found no safe way to the horizon has fewer.</summary>
    public int Steps { get; internal set; }

    /// <summary>Whether the plan reaches the horizon or a goal safely, in a state where the model lets a plan end.</summary>
    public bool IsComplete { get; internal set; }

    /// <summary>Whether it is complete because it ends at a goal.</summary>
    public bool HasArrived { get; private set; }

    /// <summary>
    /// The discounted rewards, the terminal one included, divided by the horizon. The steps that an arrival saves count in full. A search
    /// adds the <see cref="Model.ProgressReward"/>.
    /// </summary>
    public double Value { get; internal set; }

    /// <summary>The state after <paramref name="step"/> steps, from 0 to <see cref="Steps"/>.</summary>
    public Span<double> State(int step) => _states.AsSpan(step * _stateCount, _stateCount);

    /// <summary>The input during a step, from 0 to <see cref="Steps"/> − 1.</summary>
    public Span<double> Input(int step) => _inputs.AsSpan(step * _inputCount, _inputCount);

    /// <summary>
    /// Rolls the first <paramref name="steps"/> inputs out from state 0 in scalar doubles, against the model as it is now. It rewrites the
    /// states, <see cref="Steps"/>, <see cref="Value"/> and <see cref="IsComplete"/>. An input beyond its limits ends the plan.
    /// </summary>
    /// <returns>Whether every one of those steps is safe.</returns>
    public bool RollOut(Model model, int steps, double discount = 1)
    {
        ArgumentNullException.ThrowIfNull(model);
        ArgumentOutOfRangeException.ThrowIfGreaterThan((uint)steps, (uint)Horizon, nameof(steps));
        double total = 0, weight = 1;
        for (Steps = 0; Steps < steps; Steps++)
        {
            double time = Steps * model.TimeStep;
            if (!IsWithinLimits(model, Input(Steps)) || !model.TryStep(State(Steps), Input(Steps), time, State(Steps + 1)))
            {
                break;
            }

            weight *= discount;
            total += weight * model.Reward(Scalar.Of(State(Steps + 1)), Scalar.Of(Input(Steps)), time + model.TimeStep).Value;
        }

        ReadOnlySpan<Scalar> end = Scalar.Of(State(Steps));
        bool isAtEnd = Steps > 0 && model.IsAtEnd(State(Steps));
        IsComplete = (Steps == Horizon || isAtEnd) && Lane.Any(model.CanEnd(end, Steps * model.TimeStep));
        HasArrived = IsComplete && isAtEnd;
        total += IsComplete ? (weight * model.TerminalReward(end, Steps * model.TimeStep).Value) + (Horizon - Steps) : 0;
        Value = total / Horizon;
        return Steps == steps;
    }

    /// <summary>
    /// Becomes what is left of <paramref name="source"/> after <paramref name="skip"/> steps: the guess for the next search. The source may
    /// be this plan. The value is unknown, and zero, until the next <see cref="RollOut"/>.
    /// </summary>
    public void CopyFrom(Plan source, int skip = 0)
    {
        ArgumentNullException.ThrowIfNull(source);
        ArgumentOutOfRangeException.ThrowIfNegative(skip);
        if (!source.Fits(_stateCount, _inputCount))
        {
            throw new ArgumentException("The plans are of different models.", nameof(source));
        }

        skip = Math.Min(skip, source.Steps);
        bool isWhole = skip == 0 && source.Horizon == Horizon;
        Steps = Math.Min(source.Steps - skip, Horizon);
        IsComplete = isWhole && source.IsComplete;
        HasArrived = isWhole && source.HasArrived;
        Value = isWhole ? source.Value : 0;
        source._states.AsSpan(skip * _stateCount, (Steps + 1) * _stateCount).CopyTo(_states);
        source._inputs.AsSpan(skip * _inputCount, Steps * _inputCount).CopyTo(_inputs);
    }

    internal bool Fits(int stateCount, int inputCount) => stateCount == _stateCount && inputCount == _inputCount;

    private static bool IsWithinLimits(Model model, ReadOnlySpan<double> input)
    {
        for (int j = 0; j < input.Length; j++)
        {
            if (!(input[j] >= model.Inputs[j].Min && input[j] <= model.Inputs[j].Max))
            {
                return false;
            }
        }

        return true;
    }
}
