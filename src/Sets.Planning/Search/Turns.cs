using Sets.Planning.Exploration;
using Sets.Planning.Optimisation;

namespace Sets.Planning.Search;

/// <summary>
/// Has the paper's tree, the explorer, the optimiser and the polisher take turns, and keeps the best plan of any. The next turn goes
/// to the part that is furthest behind its share of the work. A part that has nothing to do leaves its share to the others.
/// </summary>
internal sealed class Turns
{
    /// <summary>
    /// A turn's work, for each thread, in horizons. Turns start short, for the sake of the first plan, and grow, since threads wait for
    /// each other at the end of each.
    /// </summary>
    private const int FirstQuantum = 4, Growth = 2, Quantum = 80;

    /// <summary>Shares of the work, where the explorer's is 1. The optimiser's is the second once a plan has arrived.</summary>
    private const double TreeShare = 0.1, PolishShare = 0.6, ConnectShare = 5, ShortenShare = 8;

    /// <summary>What is left of a gain's weight after each turn, and the least <see cref="PolishMerit"/>.</summary>
    private const double Memory = 0.95, LeastMerit = 0.15;

    /// <summary>Each time that the optimiser has failed so often, its share falls by as much again.</summary>
    private const double Attempts = 16;

    /// <summary>The search ends once its plan is within this share of all that its steps could earn.</summary>
    private const double Trifle = 1e-4;

    private readonly Problem _problem;
    private readonly Budget _budget;
    private readonly SharedSearch _search;
    private readonly ISearchStrategy _tree;
    private readonly Explorer? _explorer;
    private readonly Candidate _best, _replayed;
    private readonly Improver[] _improvers;
    private readonly Action<Worker> _replay, _polish, _connect;
    private readonly double[] _spent = new double[Enum.GetValues<Part>().Length];
    private Crew _crew = null!;
    private SplitMix _random;
    private int _version, _attempts;
    private double _polishGain, _treeGain;

    public Turns(Problem problem, Budget budget, SharedSearch search, ISearchStrategy tree)
    {
        SearchParts without = problem.Options.Without;
        _problem = problem;
        _budget = budget;
        _search = search;
        _tree = tree;
        _explorer = without.HasFlag(SearchParts.Coverage | SearchParts.Sweep) ? null : new Explorer(problem, search.Best);
        _best = new Candidate(problem);
        _replayed = new Candidate(problem);
        _improvers = [.. Enumerable.Range(0, problem.Options.Threads).Select(_ => new Improver(problem))];
        _replay = worker => worker.Replay(search.Best, _replayed.Plan, isShared: true);
        _polish = worker => _improvers[worker.Thread].Polish();
        _connect = worker => _improvers[worker.Thread].Connect(worker);
    }

    /// <summary>Of two that are equally far behind, the earlier has the turn.</summary>
    private enum Part
    {
        Tree,
        Optimiser,
        Explorer,
        Polisher,
    }

    public NodePool? Nodes => _explorer?.Nodes;

    /// <summary>The search's time when a plan first arrived; NaN if none did.</summary>
    public double FirstArrival { get; private set; }

    /// <summary>A plan that has earned more than that has a model whose rewards exceed 1, and nothing is known.</summary>
    private bool IsAllEarned =>
        Best.IsComplete && Math.Abs(_problem.MostFrom(0) + _problem.Guide.MostAtEnd - Best.Earned) <= Trifle * _problem.MostFrom(0);

    /// <summary>Whether the trees have a better path than the best plan. It is rolled out only when a plan is needed.</summary>
    private bool HasNewPath => _search.Version != _version && (_version < 0 || _search.Best.Standing.IsBetterThan(_best.Standing));

    /// <summary>Twice the polisher's part of the recent gains, by which its share is multiplied.</summary>
    private double PolishMerit => _polishGain + _treeGain > 0 ? Math.Max(2 * _polishGain / (_polishGain + _treeGain), LeastMerit) : 1;

    private Standing Best => HasNewPath ? _search.Best.Standing : _best.Standing;

    /// <returns>The best plan, until the next search.</returns>
    public Plan Run(Crew crew, long seed)
    {
        _crew = crew;
        _random = new SplitMix(seed);
        _version = -1;
        _attempts = 0;
        _polishGain = _treeGain = 0;
        _best.Standing = new Standing(double.NegativeInfinity, -1, false, false);
        FirstArrival = double.NaN;
        Array.Clear(_spent);
        Array.ForEach(_improvers, static improver => improver.Reset());
        _explorer?.Reset();

        // The openings come first, since a search that is cut short falls back on them.
        Grow(_tree, long.MaxValue, Math.Max(_problem.Menu.OpeningCount, 1));
        _spent[(int)Part.Tree] = _budget.Work / ShareOf(Part.Tree);
        int turns = 0;
        while (!IsAllEarned && !_budget.IsSpent && !_budget.Deadline.HasPassed && Next() is { } part)
        {
            long before = _budget.Work;
            double share = ShareOf(part);
            double horizons = Math.Min(FirstQuantum + (Growth * turns++), Quantum);
            Standing was = Best;
            Take(part, (long)Math.Min(horizons * _problem.Options.Horizon, 1 + (_budget.WorkLeft / 2 / _improvers.Length)));
            Credit(part, was);
            _spent[(int)part] += Math.Max(_budget.Work - before, 1) / share;
        }

        AdoptPath();
        return _best.Plan;
    }

    private double ShareOf(Part part)
    {
        SearchParts without = _problem.Options.Without;
        Standing best = Best;
        return part switch
        {
            Part.Tree when _explorer is null => 1,
            Part.Tree => TreeShare,
            Part.Explorer => _explorer is null ? 0 : 1,
            Part.Optimiser => _improvers[0].CanConnect ? best.HasArrived ? ShortenShare : ConnectShare / (1 + (_attempts / Attempts)) : 0,

            // While the optimiser may yet arrive, a plan that does not is not worth polishing.
            _ when _improvers[0].CanConnect && _attempts < Attempts => 0,
            _ => best.IsComplete && !best.HasArrived && !without.HasFlag(SearchParts.Polish) ? PolishShare * PolishMerit : 0,
        };
    }

    private void Credit(Part part, in Standing before)
    {
        double gain = before.IsComplete ? Best.Earned - before.Earned : 0;
        _polishGain = (Memory * _polishGain) + (part == Part.Polisher ? gain : 0);
        _treeGain = (Memory * _treeGain) + (part == Part.Polisher ? 0 : gain);
    }

    private Part? Next()
    {
        Part? next = null;
        for (Part part = Part.Tree; part <= Part.Polisher; part++)
        {
            next = IsReady(part) && (next is null || _spent[(int)part] < _spent[(int)next]) ? part : next;
        }

        // A part that waited does not make up for it.
        for (Part part = Part.Tree; part <= Part.Polisher && next is not null; part++)
        {
            _spent[(int)part] = Math.Max(_spent[(int)part], _spent[(int)next]);
        }

        return next;
    }

    private bool IsReady(Part part) => ShareOf(part) > 0
        && (part != Part.Tree || !(_tree.IsExhausted || _problem.Options.Without.HasFlag(SearchParts.Modes)));

    private void Take(Part part, long work)
    {
        switch (part)
        {
            case Part.Tree:
                Grow(_tree, work * _improvers.Length, _explorer is null ? long.MaxValue : Worker.BatchSize * _improvers.Length);
                break;
            case Part.Explorer:
                _explorer!.Soonest = _best.Standing.HasArrived ? _best.Standing.Steps : _problem.Options.Horizon;
                Grow(_explorer, work * _improvers.Length);
                break;
            default:
                _attempts += part == Part.Optimiser ? 1 : 0;
                Improve(part == Part.Polisher, work);
                break;
        }
    }

    private void Grow(ISearchStrategy strategy, long work, long rollouts = long.MaxValue)
    {
        _search.Run(_crew, strategy, work, rollouts);
        if (_version < 0 || _search.Best.HasArrived)
        {
            AdoptPath();
        }
    }

    private void AdoptPath()
    {
        if (HasNewPath)
        {
            double began = _budget.Seconds;
            _version = _search.Version;
            _crew.Run(_replay);
            _replayed.RollOut(_search.Best.Step);
            Consider(_replayed, _budget.Seconds);

            // The last turn's path is rolled out like this, and then the best plan once more.
            _budget.Reserve = Math.Max(0.9 * _budget.Reserve, 2 * (_budget.Seconds - began));
        }
    }

    private void Improve(bool polishes, long work)
    {
        AdoptPath();
        foreach (Improver improver in _improvers)
        {
            improver.Assign(_best, work, _random.NextInt64(), _budget);
            if (!polishes)
            {
                improver.TakePath(_search.Best, _explorer, ref _random);
            }
        }

        _crew.Run(polishes ? _polish : _connect);
        foreach (Improver improver in _improvers)
        {
            _budget.Charge(improver.Work);
            Consider(improver.Result, improver.FirstArrival);
        }
    }

    private void Consider(Candidate candidate, double seconds)
    {
        if (candidate.Standing.IsBetterThan(_best.Standing) || _best.Standing.Steps < 0)
        {
            _best.CopyFrom(candidate);
            _search.Note(candidate.Standing);
            FirstArrival = candidate.Standing.HasArrived ? double.MinNumber(FirstArrival, seconds) : FirstArrival;
        }
    }
}
