namespace Sets.Planning.Search;

/// <summary>What the threads of one search share: the strategy, the budget and the best path. Use it only inside the turnstile.</summary>
internal sealed class SharedSearch
{
    private const int MostImprovements = 4096;

    private readonly PlannerOptions _options;
    private readonly Budget _budget;
    private readonly int _stepsPerSegment;
    private readonly Action<Worker> _work;
    private readonly List<(long Simulations, double Value)> _improvements = new(MostImprovements);
    private ISearchStrategy _strategy = null!;
    private Action<Worker>? _errand;
    private SplitMix _random;
    private long _begun, _turnWork, _turnRollouts, _mostSegments;
    private double _treeSeconds, _turnBegan;
    private Standing _noted;
    private int _underWay;

    public SharedSearch(Problem problem, Budget budget)
    {
        _options = problem.Options;
        _budget = budget;
        _stepsPerSegment = problem.StepsPerSegment;
        _work = Work;
        Best = new Simulation(problem);

        // Threads that keep an order need caseloads to spare, or each would wait for the slowest.
        bool isOrdered = _options.TimeBudget == 0;
        int count = isOrdered && _options.Threads > 1 ? 2 * _options.Threads : _options.Threads;
        Caseloads = [.. Enumerable.Range(0, count).Select(_ => new Caseload(problem, this))];
        Turnstile = new Turnstile(count, isOrdered);
    }

    public Caseload[] Caseloads { get; }

    public Turnstile Turnstile { get; }

    public Simulation Best { get; }

    /// <summary>How often <see cref="Best"/> has changed.</summary>
    public int Version { get; private set; }

    /// <summary>The best value, each time that it changed.</summary>
    public IReadOnlyList<(long Simulations, double Value)> Improvements => _improvements;

    /// <summary>Whether the time that is left is too short for the trees to use.</summary>
    public bool IsOutOfTime { get; private set; }

    /// <summary>Whether no more simulations will begin in this turn.</summary>
    public bool IsSpent => _strategy.IsExhausted || _budget.IsSpent || _budget.Work >= _turnWork || _begun >= _turnRollouts;

    public void Reset(long seed)
    {
        _random = new SplitMix(seed);
        IsOutOfTime = false;
        _treeSeconds = 0;
        _mostSegments = 0;
        _noted = default;
        Version = 0;
        _improvements.Clear();
        Best.BeginAtRoot(0, 0);
    }

    /// <summary>Has the crew grow a tree until so much more work is done, or so many rollouts have begun.</summary>
    /// <remarks>Each thread first runs the <paramref name="errand"/>, which must not touch this search, and then joins in.</remarks>
    public void Run(Crew crew, ISearchStrategy strategy, long work, long rollouts = long.MaxValue, Action<Worker>? errand = null)
    {
        _errand = errand;
        _strategy = strategy;
        _begun = 0;
        _underWay = 0;
        _turnWork = work == long.MaxValue ? work : _budget.Work + work;
        _turnRollouts = rollouts;
        _turnBegan = double.NaN;
        Turnstile.Reset();
        Array.ForEach(Caseloads, static caseload => caseload.Clear());
        crew.Run(_work);
        _treeSeconds += _budget.Seconds - _turnBegan;

        // Those that the deadline cut short were never finished.
        _budget.CountRollouts(strategy.CountsRollouts ? -_underWay : 0);
    }

    /// <summary>
    /// Whether a thread that has run <paramref name="segments"/> must stop now. It keeps back the time for rolling the best path out
    /// again, at the pace of the busiest thread: one that had little to do would seem slow. Safe outside the turnstile.
    /// </summary>
    public bool MustStop(long segments)
    {
        if (_budget.Cancellation.IsCancellationRequested)
        {
            return true;
        }

        if (_budget.Limit == 0 || segments == 0)
        {
            return false;
        }

        _mostSegments = segments = Math.Max(segments, _mostSegments);
        double now = _budget.Seconds, toReplay = (1.25 * Best.Step / _stepsPerSegment) + 1;
        double reserve = Math.Max((_treeSeconds + now - _turnBegan) * toReplay / segments, _budget.Reserve);
        if (now + reserve >= _budget.Limit)
        {
            IsOutOfTime = true;
        }

        return IsOutOfTime;
    }

    public bool TryBegin(Simulation simulation)
    {
        Outset outset = IsSpent ? Outset.Blocked : _strategy.Begin(simulation, ref _random);
        _begun += outset == Outset.Blocked ? 0 : 1;
        _underWay += outset == Outset.Begun ? 1 : 0;
        _budget.CountRollouts(outset != Outset.Blocked && _strategy.CountsRollouts ? 1 : 0);
        _budget.Charge(outset == Outset.Known ? _options.Horizon : 0, isCounted: true);
        return outset == Outset.Begun;
    }

    /// <summary>Safe outside the turnstile.</summary>
    public void Appraise(Simulation simulation) => _strategy.Appraise(simulation);

    public void End(Simulation simulation)
    {
        _underWay--;
        _budget.Charge(simulation.Work, _strategy.CountsRollouts);
        _strategy.End(simulation, Offer(simulation));
        _budget.PlannedSteps += simulation.PlannedSteps;
    }

    /// <summary>Keeps the path if it is the best so far. It may be one that the deadline cut short.</summary>
    public bool Offer(Simulation simulation)
    {
        if (!simulation.Standing.IsBetterThan(Best.Standing))
        {
            return false;
        }

        // The first arrival ends a turn, so that it is checked at once.
        _turnRollouts = _options.IsAdaptive && simulation.HasArrived && !Best.HasArrived ? 0 : _turnRollouts;
        Best.CopyPathFrom(simulation);
        _strategy.Nodes?.CopyPathTo(simulation.Node, Best);
        Version++;
        Note(Best.Standing);
        return true;
    }

    /// <summary>Adds a plan to the <see cref="Improvements"/>, if it is one.</summary>
    public void Note(in Standing standing)
    {
        if (standing.IsBetterThan(_noted))
        {
            _noted = standing;
            if (_improvements.Count == MostImprovements)
            {
                _improvements.RemoveAt(MostImprovements - 1);
            }

            long finished = _budget.Simulations - (_strategy.CountsRollouts ? _underWay : 0);
            _improvements.Add((Math.Max(finished, 1), standing.Earned / _options.Horizon));
        }
    }

    private void Work(Worker worker)
    {
        try
        {
            _errand?.Invoke(worker);
            Interlocked.CompareExchange(ref _turnBegan, _budget.Seconds, double.NaN);
            worker.Grow();
        }
        catch
        {
            Turnstile.Close();
            throw;
        }
    }
}
