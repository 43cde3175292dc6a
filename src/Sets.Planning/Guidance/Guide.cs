namespace Sets.Planning.Guidance;

/// <summary>All that a search derives from its model before it starts. It takes the place of tuning.</summary>
internal sealed class Guide
{
    private readonly Model _model;
    private readonly PlannerOptions _options;
    private readonly bool _hasTerminalReward;

    public Guide(Model model, PlannerOptions options)
    {
        _model = model;
        _options = options;
        One = new LaneModel<Scalar>(model);
        Units = new Units(model, options.Horizon);
        Trim = new Trim(One, Units);
        Regulator = new Regulator(One, Trim, Units, options.Horizon);
        Motions = new SteadyMotions(One, Trim, Units);
        Compass = new Compass(model, options, Units, Motions);
        FeedbackWeights = [.. model.States.Take(model.DynamicStateCount).Select(state => state.FeedbackWeight)];
        HasUnits = options.IsAdaptive && !options.Without.HasFlag(SearchParts.Units);
        HasNominalInput = One.NominalInput.Method.DeclaringType != typeof(Model);
        _hasTerminalReward = One.TerminalReward.Method.DeclaringType != typeof(Model);
    }

    /// <summary>The model on a single lane.</summary>
    public LaneModel<Scalar> One { get; }

    public Units Units { get; }

    public Trim Trim { get; }

    public Regulator Regulator { get; }

    public SteadyMotions Motions { get; }

    public Compass Compass { get; }

    /// <summary>Whether spectral branches work in the units.</summary>
    public bool HasUnits { get; }

    /// <summary>Whether the model says what its modes are taken about.</summary>
    public bool HasNominalInput { get; }

    /// <summary>The most that the end of a plan can add to its steps' rewards. An arrival outranks any.</summary>
    public double MostAtEnd => Compass.CanArrive ? double.PositiveInfinity
        : (_hasTerminalReward ? Math.Max(_model.MostTerminalReward, 0) : 0) + (Compass.HasGoal ? Compass.Progress(0) : 0);

    /// <summary>Of the states, for a spectral branch's feedback. In units, one that the model left at 1 is Bryson's.</summary>
    public double[] FeedbackWeights { get; }

    /// <param name="start">A state, and the input in force.</param>
    /// <param name="goals">The model's.</param>
    /// <param name="seconds">The search's time; 0 is no limit.</param>
    /// <param name="cancellation">Leaves goals without their wavefronts.</param>
    public void Prepare(ReadOnlySpan<double> start, IReadOnlyList<Goal?> goals, double seconds, CancellationToken cancellation)
    {
        if (!_options.IsAdaptive && goals.Count == 0)
        {
            return;
        }

        Trim.Find(start, goals is [{ EndsPlan: true } goal, ..] ? goal : null);
        Motions.Find();
        if (_options.IsAdaptive)
        {
            Regulator.Design();
        }

        for (int i = 0; HasUnits && i < FeedbackWeights.Length; i++)
        {
            double given = _model.States[i].FeedbackWeight;
            FeedbackWeights[i] = given != 1 ? given : 10 / (Units.Size[i] * Units.Size[i]);
        }

        Compass.Prepare(goals, start[.._model.States.Count], Trim.State, seconds, cancellation);
    }

    /// <summary>Writes a unit vector of the positions: along the way to a goal, at random, or between the two.</summary>
    public void DrawDirection(ReadOnlySpan<double> state, ref SplitMix random, Span<double> direction)
    {
        double noise = Compass.Point(state, 2 + random.Next(10), direction) ? Math.Max((1.5 * random.NextDouble()) - 0.4, 0) : 1e9;
        for (int a = 0; a < direction.Length; a++)
        {
            double size = Units.Size[Units.Positions[a]] / Units.Span;
            direction[a] = (noise < 1e9 ? direction[a] : 0) + (noise * size * ((2 * random.NextDouble()) - 1));
        }

        Dense.Normalize(direction);
    }
}
