namespace Sets.Planning.Expansion;

/// <summary>
/// The lane bookkeeping: loads simulations into lanes, steps the model under the expansion's inputs, and stores them back.
/// </summary>
internal sealed class LaneRunner<T> : SegmentRunner
    where T : unmanaged, ILane<T>
{
    private readonly Workspace<T> _workspace = new();
    private readonly Problem _problem;
    private readonly LaneModel<T> _model;
    private readonly LaneState<T> _lanes;
    private readonly IExpansion<T> _expansion;
    private readonly Matrix<T> _input, _ownInput, _lastInput, _next;
    private T _choice, _firstStep, _stepsDue, _stepsTaken, _earned, _weight;

    public LaneRunner(Problem problem)
    {
        _problem = problem;
        _model = new LaneModel<T>(problem.Model);
        _lanes = new LaneState<T>(_workspace, _model.StateCount, _model.InputCount);
        _expansion = problem.IsSpectral
            ? new SpectralExpansion<T>(_workspace, _model, problem.Options)
            : new HeldInputExpansion<T>(_workspace, _model, problem.Options);
        _input = _workspace.Vector(_model.InputCount);
        _ownInput = _workspace.Vector(_model.InputCount);
        _lastInput = _workspace.Vector(_model.InputCount);
        _next = _workspace.Vector(_model.StateCount);
    }

    public override void Advance(ReadOnlySpan<Simulation> simulations, Plan? record = null)
    {
        for (int first = 0; first < simulations.Length; first += T.Count)
        {
            ReadOnlySpan<Simulation> batch = simulations.Slice(first, Math.Min(T.Count, simulations.Length - first));
            Load(batch);
            bool expands = Lane.Any(_choice >= BranchMenu.Guess);
            T isMissing = expands ? _expansion.BeginSegment(batch, _lanes) : default;

            // A mode that fades part way along a branch leaves the nominal input; one that is missing at the start is no branch.
            for (int lane = 0; Lane.Any(isMissing) && lane < batch.Length; lane++)
            {
                if (Lane.Holds(isMissing, lane) && batch[lane].IsAtBranchStart)
                {
                    Lane.Set(ref _stepsDue, lane, 0);
                }
            }

            RunSteps(batch, expands, record);
            Store(batch);
        }
    }

    private void Load(ReadOnlySpan<Simulation> batch)
    {
        for (int lane = 0; lane < T.Count; lane++)
        {
            // An idle lane copies the first, so that it never makes the eigen-solver iterate longer.
            bool isIdle = lane >= batch.Length;
            Simulation simulation = batch[isIdle ? 0 : lane];
            Scatter(simulation.State, _lanes.State.Span, lane);
            Scatter(simulation.ParentInput, _lanes.ParentInput.Span, lane);
            if (_model.Govern is not null)
            {
                Scatter(simulation.LastInput, _lastInput.Span, lane);
            }

            Lane.Set(ref _choice, lane, simulation.Choice);
            Lane.Set(ref _firstStep, lane, simulation.Step);
            Lane.Set(ref _stepsDue, lane, isIdle ? 0 : simulation.StepsDue);
            Lane.Set(ref _earned, lane, simulation.Earned);
            Lane.Set(ref _weight, lane, simulation.Weight);
        }

        _lanes.FollowsGuess = Lane.Equal(_choice, BranchMenu.Guess) & (_stepsDue > 0);
        _lanes.Time = _firstStep * _model.TimeStep;
    }

    private void RunSteps(ReadOnlySpan<Simulation> batch, bool expands, Plan? record)
    {
        Span<T> state = _lanes.State.Span, next = _next.Span, input = _input.Span, lastInput = _lastInput.Span;
        bool followsGuess = Lane.Any(_lanes.FollowsGuess), steers = Lane.Any(_choice < BranchMenu.Guess);
        double timeStep = _model.TimeStep, discount = _problem.Options.Discount;
        _stepsTaken = default;
        T running = _stepsDue > 0;
        for (int k = 0; Lane.Any(running); running &= _stepsDue > ++k)
        {
            T time = (_firstStep + k) * timeStep, later = time + timeStep;
            if (followsGuess)
            {
                LoadGuess(batch, k);
            }

            if (expands)
            {
                _expansion.Input(k, _lanes, input);
            }

            if (steers)
            {
                SteerOwnBranches(time);
            }

            _model.Clip(input);
            _model.Govern?.Invoke(state, lastInput, timeStep, input);
            _model.Advance(state, input, time, next);
            for (int i = _model.DynamicCount; i < next.Length; i++)
            {
                next[i] = state[i];
            }

            _model.UpdateCounters(next, later);
            running &= _model.IsWithinLimits(next) & _model.IsSafe(state, next, later);
            if (k < _problem.StopSteps && (running & (_firstStep + k < _problem.StopSteps)) is var isEarly && Lane.Any(isEarly))
            {
                running &= ~isEarly | _model.CanStop!(next, input, T.Select(isEarly, later, double.NaN));
            }

            _weight = T.Select(running, _weight * discount, _weight);
            _earned += running & (_weight * _model.Reward(next, input, later));
            _stepsTaken += running & 1;
            Blend(running, next, state);
            Blend(running, input, lastInput);
            for (int lane = 0; record is not null && lane < batch.Length; lane++)
            {
                if (Lane.Holds(running, lane))
                {
                    Gather(input, lane, record.Input(batch[lane].Step + k));
                }
            }
        }
    }

    private void LoadGuess(ReadOnlySpan<Simulation> batch, int k)
    {
        Plan guess = _problem.Guess;
        for (int lane = 0; lane < batch.Length; lane++)
        {
            if (batch[lane].Choice == BranchMenu.Guess)
            {
                // Past the end of the guess, its last input is held, with no error to correct.
                int step = batch[lane].Step + k;
                Scatter(guess.Input(Math.Min(step, guess.Steps - 1)), _lanes.GuessInput.Span, lane);
                for (int i = 0; i < _model.DynamicCount; i++)
                {
                    Lane.Set(ref _lanes.GuessState[i], lane, step < guess.Steps ? guess.State(step)[i] : Lane.Get(_lanes.State[i], lane));
                }
            }
        }
    }

    private void SteerOwnBranches(T time)
    {
        for (int branch = 0; branch < _problem.Menu.OwnCount; branch++)
        {
            T isChosen = Lane.Equal(_choice, BranchMenu.Own(branch));
            if (Lane.Any(isChosen))
            {
                _model.Steer(branch, _lanes.State.Span, time, _ownInput.Span);
                Blend(isChosen, _ownInput.Span, _input.Span);
            }
        }
    }

    private void Store(ReadOnlySpan<Simulation> batch)
    {
        T endStep = _firstStep + _stepsTaken, isComplete = endStep >= _problem.Options.Horizon;
        if (Lane.Any(isComplete))
        {
            isComplete &= _model.CanEnd(_lanes.State.Span, endStep * _model.TimeStep);
            _earned += isComplete & (_weight * _model.TerminalReward(_lanes.State.Span, endStep * _model.TimeStep));
        }

        for (int lane = 0; lane < batch.Length; lane++)
        {
            Simulation simulation = batch[lane];
            if (Lane.Get(_stepsDue, lane) == 0)
            {
                simulation.RejectChoice();
                continue;
            }

            Gather(_lanes.State.Span, lane, simulation.State);
            Gather(_lastInput.Span, lane, simulation.LastInput);
            simulation.EndSegment(
                (int)Lane.Get(_stepsTaken, lane), Lane.Get(_earned, lane), Lane.Get(_weight, lane), Lane.Holds(isComplete, lane));
        }
    }

    private static void Blend(T mask, ReadOnlySpan<T> from, Span<T> to)
    {
        for (int i = 0; i < to.Length; i++)
        {
            to[i] = T.Select(mask, from[i], to[i]);
        }
    }

    private static void Scatter(ReadOnlySpan<double> values, Span<T> lanes, int lane)
    {
        for (int i = 0; i < lanes.Length; i++)
        {
            Lane.Set(ref lanes[i], lane, values[i]);
        }
    }

    private static void Gather(ReadOnlySpan<T> lanes, int lane, Span<double> values)
    {
        for (int i = 0; i < lanes.Length; i++)
        {
            values[i] = Lane.Get(lanes[i], lane);
        }
    }
}
