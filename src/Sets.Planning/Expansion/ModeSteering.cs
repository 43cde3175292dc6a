namespace Sets.Planning.Expansion;

/// <summary>
/// The linear algebra of the second half of Algorithm 1: take the Gramian's spectrum, steer the linear system along one mode with least
/// energy, and find the feedback that tracks that reference. The result is δu = <see cref="Forward"/>ₖ − Kₖ·z.
/// </summary>
internal sealed unsafe class ModeSteering<T>
    where T : unmanaged, ILane<T>
{
    private readonly Workspace<T> _workspace = new();
    private readonly ModeMenu _menu;
    private readonly Gramian<T> _gramian;
    private readonly ModeSelector<T> _selector;
    private readonly Aim<T> _aim;
    private readonly RiccatiRecursion<T> _riccati;
    private readonly CondensedGain<T>? _condensed;
    private readonly Matrix<T> _amplitudes, _direction, _gains;
    private readonly int _n, _m, _feedbackSteps;

    public ModeSteering(Model model, PlannerOptions options, Guide guide)
    {
        _n = model.DynamicStateCount;
        _m = model.Inputs.Count;
        _feedbackSteps = options.FeedbackSteps;
        _menu = new ModeMenu(model, options);
        Linear = new LinearModel<T>(_workspace, _n, _m, options.StepsPerSegment, options.Linearization == Linearization.TimeVarying);
        _gramian = new Gramian<T>(_workspace, Linear) { Units = guide.HasUnits ? guide.Units.Size : null };
        _aim = new Aim<T>(_workspace, Linear, _gramian, guide);
        _selector = new ModeSelector<T>(_workspace, _n, _menu.BranchingStates);
        double[] inputWeights = [.. model.Inputs.Select(input => input.FeedbackWeight)];
        _riccati = new RiccatiRecursion<T>(_workspace, guide.FeedbackWeights, inputWeights);
        bool isFew = _feedbackSteps > 0 && _feedbackSteps <= Linear.Steps && _feedbackSteps * _m <= 2 * _n;
        _condensed = isFew && !Linear.IsTimeVarying ? new(_workspace, guide.FeedbackWeights, inputWeights, _feedbackSteps) : null;
        _amplitudes = _workspace.Vector(_menu.BranchingStates.Length);
        _gains = _workspace.Matrix((long)Linear.SystemCount * _m, _n);
        _direction = _workspace.Vector(_n);
        Forward = _workspace.Matrix(Linear.Steps, _m);
    }

    /// <summary>The caller fills it.</summary>
    public LinearModel<T> Linear { get; }

    /// <summary>A row for each step: the reference's δu, plus K times its z.</summary>
    public Matrix<T> Forward { get; }

    public Matrix<T> Gain(int k) => _gains.RowBlock(Linear.IsTimeVarying ? k * _m : 0, _m);

    /// <returns>A bit for each simulation whose mode does not exist.</returns>
    public uint Solve(ReadOnlySpan<Simulation> simulations)
    {
        _amplitudes.Span.Clear();
        for (int lane = 0; lane < simulations.Length; lane++)
        {
            _menu.Decode(simulations[lane].Choice, _amplitudes.Span, lane);
        }

        _gramian.Compute();
        T isMissing = _selector.Select(_gramian.Spectrum, _amplitudes.Span, _direction.Data);
        _aim.Direct(simulations, _direction.Span);
        for (int i = 0; _gramian.Units is { } units && i < _n; i++)
        {
            _direction[i] *= 1 / units[i];
        }

        SetReferenceInputs();
        if (_feedbackSteps > 0)
        {
            SetGains();
            AddFeedback();
        }

        return T.Bits(isMissing);
    }

    /// <summary>The least-energy input that displaces the end state by √λ·v is Cᵀ·v/√λ. It is clipped to the limits.</summary>
    private void SetReferenceInputs()
    {
        Matrix<T> forward = Forward, inputs = Linear.Inputs;
        MatrixProduct<T>.Apply(_gramian.Controllability.Transposed, _direction.Data, forward.Data);
        for (int j = 0; j < _m; j++)
        {
            T least = Linear.Limits[0, j], most = Linear.Limits[1, j];
            for (int k = 0; k < forward.Rows; k++)
            {
                inputs[k, j] = forward[k, j] = T.Min(T.Max(forward[k, j], least), most);
            }
        }
    }

    private void SetGains()
    {
        if (_condensed is not null)
        {
            _condensed.Solve(Linear.System(0).ColumnBlock(0, _n), _gramian.Controllability, Gain(0));
            return;
        }

        _riccati.Reset();
        for (int k = (Linear.IsTimeVarying ? Linear.Steps : _feedbackSteps) - 1; k >= 0; k--)
        {
            _riccati.Step(Linear.System(k).ColumnBlock(0, _n + _m), Gain(k), isLast: k == 0);
        }
    }

    private void AddFeedback()
    {
        Linear.Follow();
        Matrix<T> forward = Forward, inputs = Linear.Inputs;
        for (int k = 0, each = Linear.Steps / Linear.SystemCount; k < Linear.Steps; k += each)
        {
            MatrixProduct<T>.Multiply(Linear.States.RowBlock(k, each), Gain(k).Transposed, forward.RowBlock(k, each));
        }

        for (int k = 0; k < forward.Rows; k++)
        {
            MatrixProduct<T>.AddScaled(1, inputs.Row(k), forward.Row(k), _m);
        }
    }
}
