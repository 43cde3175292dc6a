namespace Sets.Nodes;

/// <summary>
/// Finds out which stop brings a model to rest, by rolling each out from states that the model can reach. Only the states' limits
/// count here: the loop checks every stop against the hazards when it is needed.
/// </summary>
/// <param name="model">The model.</param>
/// <param name="start">A state within its limits.</param>
/// <param name="horizon">The steps in a plan.</param>
internal sealed class StopTrials(Model model, double[] start, int horizon)
{
    private const int Trials = 16;

    /// <summary>Rest is less motion than this, in units a second, and less than this share of the trial's fastest.</summary>
    private const double Rest = 0.01;

    /// <summary>How many times sooner a candidate must rest, to be taken in place of the plainer one before it.</summary>
    private const double Better = 1.02;

    private readonly int _steps = Math.Clamp(4 * horizon, 400, 2000);
    private readonly Dictionary<(ModelStop Stop, double[] State), double?> _tried = [];

    /// <summary>The quickest candidate that rests in every trial, or null.</summary>
    public ModelStop? Best(IEnumerable<ModelStop> candidates)
    {
        var random = new Random(0);
        double[][] states =
            [start, .. Enumerable.Range(1, Trials - 1).Select(i => Pushed(random, (int)Math.Pow(_steps / 16.0, i / (Trials - 1.0))))];
        ModelStop[] stops = [.. candidates];

        // Trials delay the node's start, so two of them rank the candidates, and the rest go only as far down as they must.
        double Slowness(ModelStop stop) => (Try(stop, states[Trials / 2]) ?? _steps) + (Try(stop, states[^1]) ?? _steps);
        return stops.OrderBy(stop => Slowness(stop) * Math.Pow(Better, Array.IndexOf(stops, stop))).FirstOrDefault(Passes);

        bool Passes(ModelStop stop) =>
            states.All(state => Stops(stop, state) || IsHopeless(state)) && states.Count(state => Stops(stop, state)) >= Trials / 2;

        // From some states nothing keeps within the limits, and those tell nothing.
        bool IsHopeless(double[] state) => stops.All(stop => Try(stop, state) is null);
    }

    /// <summary>It must not take much longer than coasting does: a branch that drives off, to rest at a goal, is no stop.</summary>
    private bool Stops(ModelStop stop, double[] state) =>
        Try(stop, state) < (2 * (Try(ModelStop.Nominal, state) ?? double.PositiveInfinity)) + 1;

    private double? Try(ModelStop stop, double[] state) =>
        _tried.TryGetValue((stop, state), out double? steps) ? steps : _tried[(stop, state)] = StepsToRest(stop, state);

    /// <summary>Where some random input takes the model from the start, short of its limits.</summary>
    private double[] Pushed(Random random, int steps)
    {
        double[] input = [.. model.Inputs.Select(variable => double.Lerp(variable.Min, variable.Max, random.NextDouble()))];
        List<double[]> states = [start];
        while (states.Count <= steps && After(states[^1], input, 0) is { } after)
        {
            states.Add(after);
        }

        return states.Count > steps ? states[^1] : states[states.Count / 2];
    }

    /// <summary>Infinite if the stop does not end at rest, and null if it breaks a limit.</summary>
    private double? StepsToRest(ModelStop stop, double[] state)
    {
        var input = new double[model.Inputs.Count];
        double fastest = 0;
        for (int step = 0, resting = 0; step < _steps; step++)
        {
            stop.Steer(model, state, step * model.TimeStep, input);
            double[] held = [.. input.Zip(model.Inputs, (value, limits) => Math.Clamp(value, limits.Min, limits.Max))];
            if (After(state, held, step * model.TimeStep) is not { } after)
            {
                return null;
            }

            double moved = Math.Sqrt(state.Zip(after, (a, b) => (a - b) * (a - b)).Take(model.DynamicStateCount).Sum());
            fastest = Math.Max(fastest, moved);
            resting = moved <= Rest * Math.Clamp(fastest, Rest * model.TimeStep, model.TimeStep) ? resting + 1 : 0;
            if (resting == _steps / 8)
            {
                return step + 1 - resting;
            }

            state = after;
        }

        return double.PositiveInfinity;
    }

    private double[]? After(double[] state, double[] input, double time)
    {
        var after = new double[state.Length];
        model.TryStep(state, input, time, after);
        bool isWithin = after.Zip(model.States).All(p => double.IsFinite(p.First) && p.First >= p.Second.Min && p.First <= p.Second.Max);
        return isWithin ? after : null;
    }
}
