namespace Sets.Planning.Expansion;

/// <summary>
/// The second half of Algorithm 1, for one segment of a branch in each lane: linearise, have <see cref="ModeSteering{T}"/> find a
/// reference, and track it with the real dynamics. The model is always stepped in doubles, whatever the algebra's precision.
/// </summary>
internal sealed unsafe class SpectralExpansion<T, TSlim> : IExpansion<T>
    where T : unmanaged, ILane<T>
    where TSlim : unmanaged, ILane<TSlim>
{
    private readonly LaneModel<T> _model;
    private readonly ModeSteering<TSlim> _steering;
    private readonly Linearizer<T, TSlim> _linearizer;
    private readonly Matrix<T> _nominals, _parentInput, _start;
    private readonly Feedback<T> _feedback;
    private readonly int[] _fedBack;
    private readonly int _m;

    public SpectralExpansion(Workspace<T> workspace, LaneModel<T> model, Problem problem)
    {
        (PlannerOptions options, Guide guide) = (problem.Options, problem.Guide);
        _model = model;
        _m = model.InputCount;
        _fedBack = [.. Enumerable.Range(0, options.FeedbackSteps > 0 ? model.DynamicCount : 0)];
        _steering = new ModeSteering<TSlim>(model.Model, options, guide);
        _linearizer = new Linearizer<T, TSlim>(workspace, model, _steering.Linear)
        {
            TrimInput = options.IsAdaptive && !guide.HasNominalInput ? guide.Trim.Input : null,
        };
        _nominals = workspace.Matrix(Width / T.Count, _m);
        _parentInput = workspace.Vector(_m);
        _start = workspace.Vector(model.StateCount);
        _feedback = new Feedback<T>(workspace, model.DynamicCount, _m);
    }

    public int Width => TSlim.Count;

    public uint Prepare(ReadOnlySpan<Simulation> simulations)
    {
        for (int first = 0; first < simulations.Length; first += T.Count)
        {
            Linearize(simulations.Slice(first, Math.Min(T.Count, simulations.Length - first)), first / T.Count);
        }

        return _steering.Solve(simulations);
    }

    /// <summary>u = u_ref − K·(x − x_ref). A lane that follows the guess takes that as its reference.</summary>
    public void Input(int part, int k, LaneState<T> lanes, Span<T> input)
    {
        if (k < _steering.Linear.SystemCount)
        {
            LoadFeedback(part, k, lanes);
        }

        T* nominal = _nominals.Row(part), correction = lanes.Track(_feedback, _fedBack);
        TSlim* forward = _steering.Forward.Row(k);
        for (int j = 0; j < input.Length; j++)
        {
            T halfRange = _model.HalfRange[j];
            T reference = T.MultiplyAdd(Slim.Widen<T, TSlim>(forward + j, part), halfRange, nominal[j]);
            input[j] = T.MultiplyAdd(halfRange, correction[j], T.Select(lanes.FollowsGuess, lanes.GuessInput[j], reference));
        }
    }

    private void LoadFeedback(int part, int k, LaneState<T> lanes)
    {
        if (k == 0)
        {
            lanes.State.Span[.._fedBack.Length].CopyTo(_feedback.SetPoint.Span);
        }

        TSlim* gain = _steering.Gain(k).Data;
        for (int j = 0; j < _m; j++)
        {
            for (int i = 0; i < _fedBack.Length; i++)
            {
                _feedback.Gain(j, i) = Slim.Widen<T, TSlim>(gain++, part);
            }
        }
    }

    private void Linearize(ReadOnlySpan<Simulation> simulations, int part)
    {
        T step = default;
        bool isNeeded = false;
        for (int lane = 0; lane < T.Count; lane++)
        {
            // An idle lane copies the first, so that it never makes the eigen-solver iterate longer.
            Simulation simulation = simulations[lane < simulations.Length ? lane : 0];
            Lanewise.Scatter(simulation.State, _start.Span, lane);
            Lanewise.Scatter(simulation.ParentInput, _parentInput.Span, lane);
            Lane.Set(ref step, lane, simulation.Step);
            isNeeded |= !Branch.IsCheap(simulation.Choice);
        }

        if (isNeeded)
        {
            _linearizer.Linearize(_start.Span, _parentInput.Span, step * _model.TimeStep, part, _nominals.RowBlock(part, 1).Span);
        }
    }
}
