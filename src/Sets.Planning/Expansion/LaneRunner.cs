namespace Sets.Planning.Expansion;

/// <summary>
/// The lane bookkeeping: loads simulations into lanes, steps the model under the expansions' inputs, and stores them back.
/// </summary>
internal sealed class LaneRunner<T> : SegmentRunner
    where T : unmanaged, ILane<T>
{
    private readonly Workspace<T> _workspace = new();
    private readonly Problem _problem;
    private readonly LaneModel<T> _model;
    private readonly Stepper<T> _stepper;
    private readonly LaneState<T> _lanes;
    private readonly IExpansion<T> _expansion;
    private readonly RegulatedExpansion<T> _regulated;
    private readonly Matrix<T> _ownInput;
    private readonly int _horizon;
    private T _choice, _stepsDue, _isRegulated;

    public LaneRunner(Problem problem)
    {
        _problem = problem;
        _horizon = problem.Options.Horizon;
        _model = new LaneModel<T>(problem.Model);
        _stepper = new Stepper<T>(_workspace, problem, _model);
        _lanes = new LaneState<T>(_workspace, _stepper.State, _model.InputCount);
        _expansion = problem.IsSpectral
            ? Widths.Create<IExpansion<T>>(typeof(SpectralExpansion<,>), problem.Options, _workspace, _model, problem)
            : new HeldInputExpansion<T>(_workspace, _model, problem.Options);
        _regulated = new RegulatedExpansion<T>(_workspace, _model, problem.Guide, problem.BranchLength);
        _ownInput = _workspace.Vector(_model.InputCount);
    }

    public override void Advance(ReadOnlySpan<Simulation> simulations, Plan? record = null)
    {
        for (int first = 0, width = _expansion.Width; first < simulations.Length; first += width)
        {
            ReadOnlySpan<Simulation> group = simulations.Slice(first, Math.Min(width, simulations.Length - first));
            uint missing = Expands(group) ? _expansion.Prepare(group) : 0;
            for (int at = 0; at < group.Length; at += T.Count)
            {
                ReadOnlySpan<Simulation> batch = group.Slice(at, Math.Min(T.Count, group.Length - at));
                Load(batch, missing >> at);
                _regulated.BeginSegment(batch);
                RunSteps(batch, at / T.Count, record);
                Store(batch);
            }
        }
    }

    private static bool Expands(ReadOnlySpan<Simulation> simulations)
    {
        bool expands = false;
        foreach (Simulation simulation in simulations)
        {
            expands |= !Branch.IsCheap(simulation.Choice);
        }

        return expands;
    }

    private void Load(ReadOnlySpan<Simulation> batch, uint missing)
    {
        T regulated = default, follows = default;
        for (int lane = 0; lane < T.Count; lane++)
        {
            bool isIdle = lane >= batch.Length;
            Simulation simulation = batch[isIdle ? 0 : lane];
            Lanewise.Scatter(simulation.State, _lanes.State.Span, lane);
            Lanewise.Scatter(simulation.LastInput, _stepper.LastInput.Span, lane);
            Lane.Set(ref _choice, lane, simulation.Choice);
            Lane.Set(ref regulated, lane, Branch.IsRegulated(simulation.Choice) ? 1 : 0);
            Lane.Set(ref follows, lane, !isIdle && Branch.FollowsGuess(simulation.Choice) ? 1 : 0);
            Lane.Set(ref _stepper.Step, lane, simulation.Step);
            Lane.Set(ref _stepper.Earned, lane, simulation.Earned);
            Lane.Set(ref _stepper.Weight, lane, simulation.Weight);
            Lane.Set(ref _stepper.Needed, lane, simulation.SureFloor - (simulation.Weight * (_horizon - simulation.Step)));

            // A mode that fades part way along a branch leaves the nominal input; one that is missing at the start is no branch.
            bool isMissing = ((missing >> lane) & 1) != 0 && simulation.IsAtBranchStart;
            Lane.Set(ref _stepsDue, lane, isIdle || isMissing ? 0 : simulation.StepsDue);
        }

        _isRegulated = regulated > 0;
        _stepper.HasArrived = default;
        _lanes.FollowsGuess = follows > 0;
    }

    private void RunSteps(ReadOnlySpan<Simulation> batch, int part, Plan? record)
    {
        Span<T> input = _stepper.Input.Span;
        bool expands = Expands(batch), followsGuess = Lane.Any(_lanes.FollowsGuess), steers = Lane.Any(_choice < BranchMenu.Guess);
        T running = _stepsDue > 0;
        for (int k = 0; Lane.Any(running); running &= (_stepsDue > ++k) & ~_stepper.HasArrived)
        {
            if (followsGuess)
            {
                LoadGuess(batch, k);
            }

            if (expands)
            {
                _expansion.Input(part, k, _lanes, input);
            }

            if (Lane.Any(_isRegulated))
            {
                _regulated.Input(_isRegulated, _lanes, input);
            }

            if (steers)
            {
                SteerOwnBranches();
            }

            running = _stepper.Take(running);
            for (int lane = 0; record is not null && lane < batch.Length; lane++)
            {
                if (Lane.Holds(running, lane))
                {
                    Lanewise.Gather<T>(input, lane, record.Input(batch[lane].Step + k));
                }
            }
        }
    }

    private void LoadGuess(ReadOnlySpan<Simulation> batch, int k)
    {
        Plan guess = _problem.Guess;
        for (int lane = 0; lane < batch.Length; lane++)
        {
            if (Lane.Holds(_lanes.FollowsGuess, lane))
            {
                // Past the end of the guess, its last input is held, with no error to correct.
                int step = batch[lane].Step + k;
                Lanewise.Scatter(guess.Input(Math.Min(step, guess.Steps - 1)), _lanes.GuessInput.Span, lane);
                for (int i = 0; i < _model.DynamicCount; i++)
                {
                    Lane.Set(ref _lanes.GuessState[i], lane, step < guess.Steps ? guess.State(step)[i] : Lane.Get(_lanes.State[i], lane));
                }
            }
        }
    }

    private void SteerOwnBranches()
    {
        foreach (int branch in _problem.Menu.OwnBranches)
        {
            T isChosen = Lane.Equal(_choice, BranchMenu.Own(branch));
            if (Lane.Any(isChosen))
            {
                _model.Steer(branch, _lanes.State.Span, _stepper.Time, _ownInput.Span);
                Lanewise.Blend(isChosen, _ownInput.Span, _stepper.Input.Span);
            }
        }
    }

    private void Store(ReadOnlySpan<Simulation> batch)
    {
        T isComplete = _stepper.Finish();
        for (int lane = 0; lane < batch.Length; lane++)
        {
            Simulation simulation = batch[lane];
            if (Lane.Get(_stepsDue, lane) == 0)
            {
                simulation.RejectChoice();
                continue;
            }

            Lanewise.Gather<T>(_lanes.State.Span, lane, simulation.State);
            Lanewise.Gather<T>(_stepper.LastInput.Span, lane, simulation.LastInput);
            simulation.EndSegment(_stepper.StandingOf(lane, isComplete), Lane.Get(_stepper.Weight, lane));
        }
    }
}
