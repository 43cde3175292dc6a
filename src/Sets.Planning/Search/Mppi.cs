namespace Sets.Planning.Search;

/// <summary>
/// Model-predictive path integral control: Gaussian samples about a mean input sequence, which moves to their average under the weights
/// exp(return / temperature). The mean starts from the guess, or else the nominal input, and is itself each iteration's first sample.
/// </summary>
internal sealed class Mppi(Problem problem) : ISearchStrategy
{
    private const int Opening = -1;

    private readonly PlannerOptions _options = problem.Options;
    private readonly int _m = problem.Model.Inputs.Count;
    private readonly double[] _mean = new double[problem.Options.Depth * problem.Model.Inputs.Count];
    private readonly double[] _samples = new double[
        checked(problem.Options.MppiSamples * problem.Options.Depth * problem.Model.Inputs.Count)
    ];
    private readonly double[] _returns = new double[problem.Options.MppiSamples];
    private int _count, _opened;
    private bool _isMeanTried;

    public bool IsExhausted => false;

    public void Reset()
    {
        _count = 0;
        _opened = 0;
        _isMeanTried = false;
        ReadOnlySpan<Scalar> start = Scalar.Of(problem.Start);
        for (int depth = 0; depth < _options.Depth; depth++)
        {
            Span<double> input = _mean.AsSpan(depth * _m, _m);
            int middle = (depth * _options.BranchLength) + (_options.BranchLength / 2);
            if (middle < problem.Guess.Steps)
            {
                problem.Guess.Input(middle).CopyTo(input);
            }
            else
            {
                problem.Model.NominalInput(start[..problem.StateCount], start[problem.StateCount..], Scalar.Of(input));
            }
        }
    }

    public Outset Begin(Simulation simulation, ref SplitMix random)
    {
        simulation.Node = _opened < problem.Menu.OpeningCount ? Opening : 0;
        if (simulation.Node == Opening)
        {
            _mean.CopyTo(simulation.Sample, 0);
            simulation.BeginOpening(_opened++, random.NextInt64());
            return Outset.Begun;
        }

        double noise = _isMeanTried ? _options.MppiNoise / 2 : 0;
        _isMeanTried = true;
        for (int i = 0; i < _mean.Length; i++)
        {
            Variable input = problem.Model.Inputs[i % _m];
            simulation.Sample[i] = Math.Clamp(_mean[i] + (noise * (input.Max - input.Min) * random.NextGaussian()), input.Min, input.Max);
        }

        Array.Clear(simulation.Choices);
        simulation.BeginAtRoot(_options.Depth, 0);
        return Outset.Begun;
    }

    public void End(Simulation simulation, bool isBest)
    {
        if (simulation.Node == Opening || double.IsNaN(simulation.Earned))
        {
            return;
        }

        simulation.Sample.CopyTo(_samples, _count * _mean.Length);
        _returns[_count++] = simulation.Earned + (simulation.IsComplete ? _options.CompletionBonus * _options.Horizon : 0);
        if (_count == _returns.Length)
        {
            MoveMean();
            _count = 0;
            _isMeanTried = false;
        }
    }

    private void MoveMean()
    {
        double best = _returns.Max(), temperature = (_options.MppiTemperature * (best - _returns.Min())) + 1e-12, total = 0;
        Array.Clear(_mean);
        for (int sample = 0; sample < _returns.Length; sample++)
        {
            double weight = Math.Exp((_returns[sample] - best) / temperature);
            total += weight;
            for (int i = 0; i < _mean.Length; i++)
            {
                _mean[i] += weight * _samples[(sample * _mean.Length) + i];
            }
        }

        foreach (ref double input in _mean.AsSpan())
        {
            input /= total;
        }
    }
}
