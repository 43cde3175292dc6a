using Sets.Planning.Exploration;
using Sets.Planning.Optimisation;

namespace Sets.Planning.Search;

/// <summary>
/// Has the paper's tree, the explorer, the optimiser and the polisher take turns by the <see cref="Rota"/>, and keeps the best plan of any.
/// </summary>
/// <remarks>
/// Threads take several turns at once, as a round. A turn of the optimiser or the polisher is one thread's, and the explorer's are shared
/// by whichever threads are free, which evens out their work.
/// </remarks>
internal sealed class Turns
{
    /// <summary>
    /// A turn's work, in horizons. Turns start short, for the sake of the first plan, and grow, since lanes fall idle at the end of each.
    /// </summary>
    private const int FirstQuantum = 4, Growth = 2, Quantum = 80;

    /// <summary>The search ends once its plan is within this share of all that its steps could earn.</summary>
    private const double Trifle = 1e-4;

    private readonly Problem _problem;
    private readonly Budget _budget;
    private readonly SharedSearch _search;
    private readonly ISearchStrategy _tree;
    private readonly Rota _rota;
    private readonly Explorer? _explorer;
    private readonly Candidate _best, _replayed;
    private readonly Improver[] _improvers;
    private readonly Action<Worker> _replay, _improve;
    private Crew _crew = null!;
    private SplitMix _random;
    private int _version, _turns, _improving;

    public Turns(Problem problem, Budget budget, SharedSearch search, ISearchStrategy tree)
    {
        _problem = problem;
        _budget = budget;
        _search = search;
        _tree = tree;
        _rota = new Rota(problem.Options, search, tree);
        _explorer = _rota.HasExplorer ? new Explorer(problem, search.Best) : null;
        _best = new Candidate(problem);
        _replayed = new Candidate(problem);
        _improvers = [.. Enumerable.Range(0, problem.Options.Threads).Select(_ => new Improver(problem))];
        _replay = worker => worker.Replay(search.Best, _replayed.Plan, isShared: true);
        _improve = worker => (worker.Thread < _improving ? _improvers[worker.Thread] : null)?.Run(worker);
    }

    public NodePool? Nodes => _explorer?.Nodes;

    /// <summary>The search's time when a plan first arrived; NaN if none did.</summary>
    public double FirstArrival { get; private set; }

    /// <summary>A plan that has earned more than that has a model whose rewards exceed 1, and nothing is known.</summary>
    private bool IsAllEarned =>
        Best.IsComplete && Math.Abs(_problem.MostFrom(0) + _problem.Guide.MostAtEnd - Best.Earned) <= Trifle * _problem.MostFrom(0);

    private bool IsOver => IsAllEarned || _budget.IsSpent || _budget.Deadline.HasPassed;

    /// <summary>Whether the trees have a better path than the best plan. It is rolled out only when a plan is needed.</summary>
    private bool HasNewPath => _search.Version != _version && (_version < 0 || _search.Best.Standing.IsBetterThan(_best.Standing));

    private Standing Best => HasNewPath ? _search.Best.Standing : _best.Standing;

    /// <summary>The polisher is the slower for its work, so each other thread has two turns to set against one of its.</summary>
    private int TurnsInRound => (2 * _improvers.Length) - 1;

    /// <returns>The best plan, until the next search.</returns>
    public Plan Run(Crew crew, long seed)
    {
        _crew = crew;
        _random = new SplitMix(seed);
        _version = -1;
        _turns = 0;
        _best.Standing = new Standing(double.NegativeInfinity, -1, false, false);
        FirstArrival = double.NaN;
        Array.ForEach(_improvers, static improver => improver.Reset());
        _explorer?.Reset();

        // The openings come first, since a search that is cut short falls back on them.
        Grow(_tree, long.MaxValue, Math.Max(_problem.Menu.OpeningCount, 1));
        _rota.Reset(_budget.Work);
        while (!IsOver && _rota.BeginRound(Best, _improvers[0].CanConnect) is { } part)
        {
            if (part == Part.Tree)
            {
                GrowPapersTree();
            }
            else
            {
                TakeRound(part);
            }
        }

        AdoptPath();
        return _best.Plan;
    }

    private long NextWork()
    {
        double horizons = Math.Min(FirstQuantum + (Growth * (double)_turns++), Quantum);
        return (long)Math.Min(horizons * _problem.Options.Horizon, 1 + (_budget.WorkLeft / 2 / TurnsInRound));
    }

    private double GainSince(in Standing before) => before.IsComplete ? Best.Earned - before.Earned : 0;

    private void GrowPapersTree()
    {
        (Standing was, long before) = (Best, _budget.Work);
        Grow(_tree, NextWork() * TurnsInRound, _explorer is null ? long.MaxValue : Caseload.BatchSize * _search.Caseloads.Length);
        _rota.Settle(Part.Tree, 1, _budget.Work - before, GainSince(was));
    }

    private void TakeRound(Part first)
    {
        (Standing was, long before) = (Best, _budget.Work);
        (int growths, long growth) = Assign(first);
        if (growths > 0)
        {
            _explorer!.Soonest = _best.Standing.HasArrived ? _best.Standing.Steps : _problem.Options.Horizon;
            Grow(_explorer, growth, errand: _improve);
            _rota.Settle(Part.Explorer, growths, _budget.Work - before, GainSince(was));
            was = Best;
        }
        else
        {
            _crew.Run(_improve);
        }

        foreach (Improver improver in _improvers.AsSpan(0, _improving))
        {
            _budget.Charge(improver.Work);
            Consider(improver.Result, improver.FirstArrival);
            _rota.Settle(improver.Part, 1, improver.Work, GainSince(was));
            was = Best;
        }
    }

    /// <summary>Gives the improvers their turns of a round, and returns the explorer's, with their work.</summary>
    private (int Turns, long Work) Assign(Part first)
    {
        (int growths, long growth) = (0, 0);
        _improving = 0;
        for (Part? next = first; next is { } part && growths + _improving < TurnsInRound;)
        {
            if (part != Part.Explorer && _improving == _improvers.Length)
            {
                break;
            }

            long work = NextWork();
            next = _rota.Book(part, work);
            if (part == Part.Explorer)
            {
                (growths, growth) = (growths + 1, growth + work);
                continue;
            }

            AdoptPath();
            Improver improver = _improvers[_improving++];
            improver.Assign(part, _best, work, _random.NextInt64(), _budget);
            if (part == Part.Optimiser)
            {
                improver.TakePath(_search.Best, _explorer, ref _random);
            }
        }

        return (growths, growth);
    }

    private void Grow(ISearchStrategy strategy, long work, long rollouts = long.MaxValue, Action<Worker>? errand = null)
    {
        _search.Run(_crew, strategy, work, rollouts, errand);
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
