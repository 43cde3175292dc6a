using Sets.Planning.Exploration;

namespace Sets.Planning.Optimisation;

/// <summary>One thread's polisher and optimiser, with the turn that they were given and what came of it.</summary>
internal sealed class Improver
{
    private readonly Problem _problem;
    private readonly Polisher _polisher;
    private readonly Connector? _connector;
    private readonly Simulation _path;
    private readonly Plan _prefix;
    private Budget _budget = null!;
    private long _seed;
    private int _soonestPath;

    public Improver(Problem problem)
    {
        _problem = problem;
        _polisher = Widths.Create<Polisher>(typeof(Polisher<>), problem.Options, problem);
        Result = new Candidate(problem);
        _path = new Simulation(problem);
        bool mayConnect = problem.Model.Goals.Count > 0 && !problem.Options.Without.HasFlag(SearchParts.Optimiser);
        _connector = mayConnect ? new Connector(problem) : null;
        _prefix = new Plan(problem.Model, _connector is null ? 1 : problem.Options.Horizon);
    }

    public Part Part { get; private set; }

    public Candidate Result { get; }

    /// <summary>What it may spend, and then what it did.</summary>
    public long Work { get; private set; }

    public double FirstArrival { get; private set; }

    /// <summary>Whether there is a goal for the optimiser to reach.</summary>
    public bool CanConnect => _connector?.Target is not null;

    public void Reset()
    {
        _connector?.Reset();
        _soonestPath = int.MaxValue;
    }

    public void Assign(Part part, Candidate best, long work, long seed, Budget budget)
    {
        Part = part;
        Result.CopyFrom(best);

        // An attempt of the optimiser is worth nothing unless it is finished.
        Work = part == Part.Polisher ? work : (long)(budget.WorkLeft / _problem.Options.Threads);
        _seed = seed;
        _budget = budget;
        FirstArrival = double.NaN;
    }

    /// <summary>A path that has newly arrived, or else one to the explorer's front.</summary>
    public void TakePath(Simulation best, Explorer? explorer, ref SplitMix random)
    {
        if (explorer is null || (best.HasArrived && best.Step < _soonestPath))
        {
            _soonestPath = best.HasArrived ? best.Step : _soonestPath;
            _path.CopyPathFrom(best);
        }
        else
        {
            explorer.DrawFront(_path, ref random);
        }
    }

    /// <summary>The explorer may be growing meanwhile, so this reads nothing of the trees, and only the clock of the budget.</summary>
    public void Run(Worker worker)
    {
        if (Part == Part.Polisher)
        {
            Work = _polisher.Improve(Result, Work, _seed, _budget.Deadline);
            FirstArrival = _budget.Seconds;
            return;
        }

        worker.Replay(_path, _prefix);
        _problem.RollOut(_prefix, _path.Step);
        Work = _connector!.Attempt(_prefix, Result, Work, _seed, _budget) + (8L * _path.Step);
        FirstArrival = _connector.FirstArrival;
    }
}
