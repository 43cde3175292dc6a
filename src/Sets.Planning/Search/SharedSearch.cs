using System.Diagnostics;

namespace Sets.Planning.Search;

/// <summary>What the threads of one search share: the strategy, the budget and the best path. Use it only inside the turnstile.</summary>
internal sealed class SharedSearch(Problem problem)
{
    private const int MostImprovements = 4096;

    private readonly PlannerOptions _options = problem.Options;
    private readonly List<(long Simulations, double Value)> _improvements = new(MostImprovements);
    private SplitMix _random;
    private long _begun, _startedAt;
    private CancellationToken _cancellation;
    private volatile bool _isAborted;

    public ISearchStrategy Strategy { get; } = problem.Options.Method switch
    {
        PlannerMethod.Sets or PlannerMethod.UdMcts or PlannerMethod.DpwMcts => new GuidedSearch(problem),
        PlannerMethod.Mppi => new Mppi(problem),
        _ => new PredictiveSampling(problem),
    };

    public Turnstile Turnstile { get; } = new(problem.Options.Threads, isOrdered: problem.Options.TimeBudget == 0);

    public Simulation Best { get; } = new(problem);

    public long Simulations { get; private set; }

    public long PlannedSteps { get; private set; }

    /// <summary>The best value, each time that it changed.</summary>
    public IReadOnlyList<(long Simulations, double Value)> Improvements => _improvements;

    public double Seconds => Stopwatch.GetElapsedTime(_startedAt).TotalSeconds;

    /// <summary>Whether no more simulations will begin.</summary>
    public bool IsSpent => Strategy.IsExhausted || (_options.MaxSimulations > 0 && _begun >= _options.MaxSimulations);

    public void Reset(long seed, CancellationToken cancellation)
    {
        _startedAt = Stopwatch.GetTimestamp();
        _random = new SplitMix(seed);
        _cancellation = cancellation;
        _isAborted = false;
        _begun = 0;
        Simulations = 0;
        PlannedSteps = 0;
        _improvements.Clear();
        Best.BeginAtRoot(0, 0);
        Strategy.Reset();
        Turnstile.Reset();
    }

    /// <summary>Stops every thread, after one has failed. Safe outside the turnstile.</summary>
    public void Abort() => _isAborted = true;

    /// <summary>
    /// Whether a thread that has run <paramref name="segments"/> must stop now. It keeps back the time for rolling the best path out
    /// again, judged by its own pace. Safe outside the turnstile.
    /// </summary>
    public bool MustStop(long segments)
    {
        if (_isAborted || _cancellation.IsCancellationRequested)
        {
            return true;
        }

        double toReplay = (1.25 * Best.Step / _options.StepsPerSegment) + 1;
        return _options.TimeBudget > 0 && segments > 0 && Seconds * (1 + (toReplay / segments)) >= _options.SearchBudget;
    }

    public bool TryBegin(Simulation simulation)
    {
        Outset outset = IsSpent ? Outset.Blocked : Strategy.Begin(simulation, _begun, ref _random);
        _begun += outset == Outset.Blocked ? 0 : 1;
        Simulations += outset == Outset.Known ? 1 : 0;
        return outset == Outset.Begun;
    }

    public void End(Simulation simulation)
    {
        Simulations++;
        PlannedSteps += simulation.PlannedSteps;
        Strategy.End(simulation, Offer(simulation));
    }

    /// <summary>Keeps the path if it is the best so far. It may be one that the deadline cut short.</summary>
    public bool Offer(Simulation simulation)
    {
        if (!simulation.IsBetterThan(Best))
        {
            return false;
        }

        Best.CopyPathFrom(simulation);
        (Strategy as GuidedSearch)?.Nodes.CopyPointsAbove(simulation.Node, Best);
        if (_improvements.Count == MostImprovements)
        {
            _improvements.RemoveAt(MostImprovements - 1);
        }

        _improvements.Add((Simulations, Best.Earned / _options.Horizon));
        return true;
    }
}
