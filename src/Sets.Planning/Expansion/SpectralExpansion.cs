namespace Sets.Planning.Expansion;

/// <summary>
/// The second half of Algorithm 1, for one segment of a branch in each lane: linearise, take the Gramian's spectrum, steer the linear
/// system along one mode with least energy, and track that reference with the real dynamics.
/// </summary>
internal sealed unsafe class SpectralExpansion<T> : IExpansion<T>
    where T : unmanaged, ILane<T>
{
    private readonly LaneModel<T> _model;
    private readonly ModeMenu _menu;
    private readonly LinearModel<T> _linear;
    private readonly Gramian<T> _gramian;
    private readonly ModeSelector<T> _selector;
    private readonly Aim<T> _aim;
    private readonly RiccatiRecursion<T> _riccati;
    private readonly Matrix<T> _amplitudes, _direction, _offsets, _gains, _reference, _error, _correction;
    private readonly int _n, _m, _feedbackSteps;

    public SpectralExpansion(Workspace<T> workspace, LaneModel<T> model, PlannerOptions options, Guide guide)
    {
        _model = model;
        _n = model.DynamicCount;
        _m = model.InputCount;
        _feedbackSteps = options.FeedbackSteps;
        _menu = new ModeMenu(model.Model, options);
        _linear = new LinearModel<T>(workspace, model, options.StepsPerSegment, options.Linearization == Linearization.TimeVarying)
        {
            TrimInput = options.IsAdaptive && !guide.HasNominalInput ? guide.Trim.Input : null,
        };
        _gramian = new Gramian<T>(workspace, _linear, _n, _m) { Units = guide.HasUnits ? guide.Units.Size : null };
        _aim = new Aim<T>(workspace, _linear, _gramian, guide);
        _selector = new ModeSelector<T>(workspace, _n, _menu.BranchingStates);
        _riccati = new RiccatiRecursion<T>(workspace, guide.FeedbackWeights, [.. model.Model.Inputs.Select(input => input.FeedbackWeight)]);
        _amplitudes = workspace.Vector(_menu.BranchingStates.Length);
        _offsets = workspace.Matrix(_linear.Steps, _m);
        _gains = workspace.Matrix((long)_linear.SystemCount * _m, _n);
        _direction = workspace.Vector(_n);
        _reference = workspace.Vector(_n);
        _error = workspace.Vector(_n);
        _correction = workspace.Vector(_m);
    }

    public T BeginSegment(ReadOnlySpan<Simulation> simulations, LaneState<T> lanes)
    {
        _amplitudes.Span.Clear();
        for (int lane = 0; lane < simulations.Length; lane++)
        {
            _menu.Decode(simulations[lane].Choice, _amplitudes.Span, lane);
        }

        _linear.Linearize(lanes.State.Span, lanes.ParentInput.Span, lanes.Time);
        _gramian.Compute();
        T isMissing = _selector.Select(_gramian.Spectrum, _amplitudes.Span, _direction.Data);
        _aim.Direct(simulations, lanes, _direction.Span);
        for (int i = 0; _gramian.Units is { } units && i < _n; i++)
        {
            _direction[i] *= 1 / units[i];
        }

        SetReferenceInputs();
        SetGains();
        lanes.State.Span[.._n].CopyTo(_reference.Span);
        return isMissing;
    }

    /// <summary>u = u_ref − K·(x − z_ref). A lane that follows the guess takes that as its reference.</summary>
    public void Input(int k, LaneState<T> lanes, Span<T> input)
    {
        T* state = lanes.State.Data, guess = lanes.GuessState.Data, offset = _offsets.Row(k), z = _reference.Data, error = _error.Data;
        T followsGuess = lanes.FollowsGuess;
        if (_feedbackSteps > 0)
        {
            for (int i = 0, n = _n; i < n; i++)
            {
                error[i] = state[i] - T.Select(followsGuess, guess[i], z[i]);
            }

            MatrixProduct<T>.Apply(Gain(k), error, _correction.Data);
            _linear.Advance(k, z, offset);
        }

        for (int j = 0; j < input.Length; j++)
        {
            T halfRange = _model.HalfRange[j];
            T reference = T.Select(followsGuess, lanes.GuessInput[j], T.MultiplyAdd(offset[j], halfRange, _linear.NominalInput[j]));
            input[j] = T.MultiplyAdd(-halfRange, _correction[j], reference);
        }
    }

    /// <summary>The least-energy input that displaces the end state by √λ·v is Cᵀ·v/√λ. It is clipped to the limits.</summary>
    private void SetReferenceInputs()
    {
        MatrixProduct<T>.Apply(_gramian.Controllability.Transposed, _direction.Data, _offsets.Data);
        Matrix<T> offsets = _offsets;
        for (int j = 0; j < _m; j++)
        {
            double inverse = _model.HalfRange[j] > 0 ? 1 / _model.HalfRange[j] : 0;
            T least = (_model.InputMin[j] - _linear.NominalInput[j]) * inverse,
                most = (_model.InputMax[j] - _linear.NominalInput[j]) * inverse;
            for (int k = 0; k < offsets.Rows; k++)
            {
                offsets[k, j] = T.Min(T.Max(offsets[k, j], least), most);
            }
        }
    }

    private void SetGains()
    {
        _riccati.Reset();
        int steps = _linear.IsTimeVarying && _feedbackSteps > 0 ? _linear.Steps : _feedbackSteps;
        for (int k = steps - 1; k >= 0; k--)
        {
            _riccati.Step(_linear.System(k), Gain(k), isLast: k == 0);
        }
    }

    private Matrix<T> Gain(int k) => _gains.RowBlock(_linear.IsTimeVarying ? k * _m : 0, _m);
}
