namespace Sets.Planning.Expansion;

/// <summary>Takes each lane through one step after another, as a plan must: within the limits, governed, checked and paid.</summary>
internal sealed class Stepper<T>(Workspace<T> workspace, Problem problem, LaneModel<T> model)
    where T : unmanaged, ILane<T>
{
    public readonly Matrix<T> State = workspace.Vector(model.StateCount);

    /// <summary>What the next step is asked to take; and the input of the last safe step.</summary>
    public readonly Matrix<T> Input = workspace.Vector(model.InputCount), LastInput = workspace.Vector(model.InputCount);

    /// <summary>The safe steps from the root, their discounted reward, and the discount so far.</summary>
    public T Step, Earned, Weight;

    /// <summary>A mask.</summary>
    public T HasArrived;

    private readonly Matrix<T> _next = workspace.Vector(model.StateCount);
    private readonly double[] _one = new double[model.StateCount];
    private readonly double _discount = problem.Options.Discount;

    public T Time => Step * model.TimeStep;

    /// <summary>Returns the mask of the running lanes whose step was safe. The others stay as they were.</summary>
    public T Take(T running)
    {
        Span<T> state = State.Span, next = _next.Span, input = Input.Span, lastInput = LastInput.Span;
        T time = Time, later = time + model.TimeStep;
        model.Clip(input);
        model.Govern?.Invoke(state, lastInput, model.TimeStep, input);
        model.Advance(state, input, time, next);
        for (int i = model.DynamicCount; i < next.Length; i++)
        {
            next[i] = state[i];
        }

        model.UpdateCounters(next, later);
        running &= model.IsWithinLimits(next) & model.IsSafe(state, next, later);
        if (problem.StopSteps > 0 && (running & (Step < problem.StopSteps)) is var isEarly && Lane.Any(isEarly))
        {
            running &= ~isEarly | model.CanStop!(next, input, T.Select(isEarly, later, double.NaN));
        }

        Weight = T.Select(running, Weight * _discount, Weight);
        Earned += running & (Weight * model.Reward(next, input, later));
        Step += running & 1;
        Lanewise.Blend(running, next, state);
        Lanewise.Blend(running, input, lastInput);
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

        isComplete = HasArrived | (isComplete & model.CanEnd(State.Span, Time));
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
}
