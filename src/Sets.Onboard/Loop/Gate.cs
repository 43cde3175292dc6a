namespace Sets.Onboard;

/// <summary>What the robot is asked to do at one step of a proposal. The gate has the last word.</summary>
internal delegate void Wish(int step, ReadOnlySpan<double> state, Span<double> input);

/// <summary>Something that the node would like to publish.</summary>
/// <param name="Steps">Its length.</param>
/// <param name="PlannedSteps">See <see cref="Trajectory.PlannedSteps"/>.</param>
/// <param name="Wish">Its inputs.</param>
internal sealed record Proposal(int Steps, int PlannedSteps, Wish Wish)
{
    /// <summary>
    /// A plan whose states the planned steps keep, and the step of it at which they begin. A robot that tracks its plan stays on it:
    /// rolling an unstable one out again, open loop, would only add drift.
    /// </summary>
    public (Trajectory Plan, int Skip)? Tracks { get; init; }

    /// <summary>See <see cref="Trajectory.IsPartial"/>.</summary>
    public bool IsPartial { get; init; }
}

/// <summary>
/// The last gate: every trajectory that leaves the node is made here, in scalar doubles on a model of its own, against the newest world.
/// Whatever was proposed, its numbers are finite, and its inputs are within the robot's limits and what its driver now asks. It is
/// called safe only if it makes no new contact with a known hazard, and the robot stays able to stop. docs/safety.md has the invariants.
/// </summary>
internal sealed class Gate(Robot robot)
{
    public Model Model { get; } = robot.NewModel(isForGate: true);

    /// <param name="proposal">What is wanted.</param>
    /// <param name="start">From where.</param>
    /// <param name="world">What it is judged in. Without one, the last stands.</param>
    public (Trajectory Trajectory, bool IsSafe) Pass(Proposal proposal, Forecast start, Snapshot? world)
    {
        Apply(world, start.Time, start.State);
        int n = Model.States.Count, m = Model.Inputs.Count, stopSteps = Model.CountStopSteps(start.State, start.LastInput);
        double[] states = new double[(proposal.Steps + 1) * n], inputs = new double[proposal.Steps * m];
        start.State.CopyTo(states, 0);
        ReadOnlySpan<double> lastInput = start.LastInput;
        bool isSafe = true;
        for (int step = 0; step < proposal.Steps; step++)
        {
            Span<double> state = states.AsSpan(step * n, n), after = states.AsSpan((step + 1) * n, n), input = inputs.AsSpan(step * m, m);
            double time = step * Model.TimeStep, later = time + Model.TimeStep;
            bool isPlanned = step < proposal.PlannedSteps;
            proposal.Wish(step, state, input);
            bool wasWithinLimits = Clip(Model, input);
            Model.Govern(state, lastInput, step == 0 ? Math.Min(start.LastInputAge, Model.TimeStep) : Model.TimeStep, input);
            if (isPlanned && proposal.Tracks is var (plan, skip))
            {
                plan.State(skip + step + 1).CopyTo(after);
                isSafe &= wasWithinLimits;
            }
            else
            {
                Model.Step(state, input, time, after);
            }

            isSafe = isSafe && Model.Allows(state, after, later) && (!isPlanned || step >= stopSteps || Model.CanStop(after, input, later));
            if (!IsFinite(after))
            {
                state.CopyTo(after);
            }

            lastInput = input;
        }

        var trajectory = new Trajectory(start.Time, Model.TimeStep, proposal.Steps, states, inputs)
        {
            PlannedSteps = proposal.PlannedSteps,
            IsPartial = proposal.IsPartial,
        };
        return (trajectory, isSafe && CanEnd(trajectory, 0));
    }

    /// <summary>Whether what is left of a trajectory at a time is still safe, in a world that may be newer than it.</summary>
    public bool IsSafe(Trajectory trajectory, RosTime time, Snapshot world)
    {
        int first = trajectory.StepAt(time);
        Apply(world, trajectory.TimeOf(first), trajectory.State(first));
        for (int step = first; step < trajectory.Steps; step++)
        {
            if (!Model.Allows(trajectory.State(step), trajectory.State(step + 1), (step - first + 1) * trajectory.TimeStep))
            {
                return false;
            }
        }

        return CanEnd(trajectory, first);
    }

    /// <summary>How far a trajectory comes within the margins. One that is unsafe for another reason has 0.</summary>
    /// <param name="trajectory">It is judged from the step that is under way at a time.</param>
    /// <param name="time">By default its start.</param>
    /// <param name="world">Without one, the last stands.</param>
    /// <param name="wider">Metres by which the margins are taken to be wider.</param>
    public double Intrusion(Trajectory trajectory, RosTime time = default, Snapshot? world = null, double wider = 0)
    {
        int first = trajectory.StepAt(time);
        Apply(world, trajectory.TimeOf(first), trajectory.State(first));
        var clearances = new Scalar[Model.ClearanceCount];
        double deepest = 0;
        for (int step = first + 1; step <= trajectory.Steps; step++)
        {
            Model.Clearances(Scalar.Of(trajectory.State(step)), (step - first) * Model.TimeStep, clearances.AsSpan());
            deepest = clearances.Aggregate(deepest, (most, clearance) => double.MaxNumber(most, wider - clearance.Value));
        }

        return deepest;
    }

    public static bool IsFinite(ReadOnlySpan<double> values)
    {
        foreach (double value in values)
        {
            if (!double.IsFinite(value))
            {
                return false;
            }
        }

        return true;
    }

    /// <returns>Whether it was within the limits already.</returns>
    public static bool Clip(Model model, Span<double> input)
    {
        bool wasWithin = true;
        for (int j = 0; j < input.Length; j++)
        {
            double clipped = Math.Clamp(double.IsNaN(input[j]) ? 0 : input[j], model.Inputs[j].Min, model.Inputs[j].Max);
            wasWithin &= clipped == input[j];
            input[j] = clipped;
        }

        return wasWithin;
    }

    private void Apply(Snapshot? world, RosTime start, ReadOnlySpan<double> state)
    {
        if (world is not null)
        {
            robot.Prepare(Model, world, start, state);
        }
    }

    private bool CanEnd(Trajectory trajectory, int first) => trajectory.IsPartial
        || Lane.Any(Model.CanEnd<Scalar>(Scalar.Of(trajectory.State(trajectory.Steps)), (trajectory.Steps - first) * Model.TimeStep));
}
