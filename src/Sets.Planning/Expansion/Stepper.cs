namespace Sets.Planning.Expansion;

/// <summary>Takes each lane through one step after another, as a plan must: within the limits, governed, checked and paid.</summary>
internal sealed unsafe class Stepper<T>(Workspace<T> workspace, Problem problem, LaneModel<T> model)
    where T : unmanaged, ILane<T>
{
    public readonly Matrix<T> State = Padded(workspace, model.StateCount);

    /// <summary>What the next step is asked to take; and the input of the last safe step.</summary>
    public readonly Matrix<T> Input = Padded(workspace, model.InputCount), LastInput = Padded(workspace, model.InputCount);

    /// <summary>The safe steps from the root, their discounted reward, and the discount so far.</summary>
    public T Step, Earned, Weight;

    /// <summary>
    /// A step that leaves <see cref="Earned"/> below this ends its lane, and is spared the safety check. It rises by each step's full pay.
    /// </summary>
    public T Needed;

    /// <summary>A mask.</summary>
    public T HasArrived;

    private readonly Matrix<T> _next = Padded(workspace, model.StateCount), _limits = LimitsOf(workspace, model.Model);
    private readonly double[] _one = new double[model.StateCount];
    private readonly double _discount = problem.Options.Discount;

    public T Time
    {
        [MethodImpl(MethodImplOptions.AggressiveInlining)]
        get => Step * model.TimeStep;
    }

    /// <summary>Returns the mask of the running lanes whose step was safe and paid enough. The others stay as they were.</summary>
    public T Take(in T wasRunning)
    {
        Span<T> state = State.Span, next = _next.Span, input = Input.Span, lastInput = LastInput.Span;
        T time = Time, later = time + model.TimeStep;
        model.Clip(input);
        model.Govern?.Invoke(state, lastInput, model.TimeStep, input);
        model.Advance(state, input, time, next);
        if (model.StateCount > model.DynamicCount)
        {
            state[model.DynamicCount..].CopyTo(next[model.DynamicCount..]);
        }

        model.UpdateCounters(next, later);
        T weight = Weight * _discount, earned = Earned + (weight * model.Reward(next, input, later));
        Needed += weight;
        T running = wasRunning & IsWithinLimits() & ~(earned < Needed);
        running &= model.IsSafe(state, next, T.Select(running, later, double.NaN));
        if (problem.StopSteps > 0 && (running & (Step < problem.StopSteps)) is var isEarly && Lane.Any(isEarly))
        {
            running &= ~isEarly | model.CanStop!(next, input, T.Select(isEarly, later, double.NaN));
        }

        Weight = T.Select(running, weight, Weight);
        Earned = T.Select(running, earned, Earned);
        Step += running & 1;
        Keep(running, _next, State);
        Keep(running, Input, LastInput);
        if (problem.Guide.Compass.CanArrive && (running & problem.Guide.Compass.IsAtEnd<T>(state)) is var isThere && Lane.Any(isThere))
        {
            HasArrived |= isThere & model.CanEnd(state, later);
        }

        return running;
    }

    public Standing StandingOf(int lane, T isComplete) =>
        new(Lane.Get(Earned, lane), (int)Lane.Get(Step, lane), Lane.Holds(isComplete, lane), Lane.Holds(HasArrived, lane));

    /// <summary>Pays the lanes whose plans are complete what their ends are worth, and returns their mask.</summary>
    public T Finish()
    {
        T isComplete = Step >= problem.Options.Horizon;
        if (!Lane.Any(isComplete | HasArrived))
        {
            return default;
        }

        isComplete = HasArrived | (isComplete & model.CanEnd(State.Span, T.Select(isComplete, Time, double.NaN)));
        T progress = default;
        for (int lane = 0; lane < T.Count && problem.Guide.Compass.HasGoal; lane++)
        {
            if (Lane.Holds(isComplete, lane))
            {
                Lanewise.Gather<T>(State.Span, lane, _one);
                Lane.Set(ref progress, lane, problem.Guide.Compass.Progress(_one));
            }
        }

        Earned += isComplete & ((Weight * model.TerminalReward(State.Span, Time)) + progress + (problem.Options.Horizon - Step));
        return isComplete;
    }

    /// <summary>A vector with zeros after it, so that loops may take four entries at a time.</summary>
    private static Matrix<T> Padded(Workspace<T> workspace, int count) => workspace.Vector(count + 3).RowBlock(0, count);

    /// <summary>A row for each state: its least and its most. Finite stand-ins for absent limits refuse infinities too.</summary>
    private static Matrix<T> LimitsOf(Workspace<T> workspace, Model model)
    {
        Matrix<T> limits = workspace.Matrix(model.States.Count + 1, 2);
        foreach ((int i, Variable state) in model.States.Index())
        {
            (limits[i, 0], limits[i, 1]) = (Math.Max(state.Min, double.MinValue), Math.Min(state.Max, double.MaxValue));
        }

        return limits;
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static void Keep(T mask, in Matrix<T> from, in Matrix<T> to)
    {
        for (T* x = from.Data, y = to.Data, end = y + to.Rows; y < end; x += 4, y += 4)
        {
            y[0] = T.Select(mask, x[0], y[0]);
            y[1] = T.Select(mask, x[1], y[1]);
            y[2] = T.Select(mask, x[2], y[2]);
            y[3] = T.Select(mask, x[3], y[3]);
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private T IsWithinLimits()
    {
        T within = Lane.True<T>();
        for (T* x = _next.Data, limits = _limits.Data, end = x + _next.Rows; x < end; x += 2, limits += 4)
        {
            T first = x[0], second = x[1];
            within &= (first >= limits[0]) & (first <= limits[1]) & (second >= limits[2]) & (second <= limits[3]);
        }

        return within;
    }
}
