namespace Sets.Planning.Search;

/// <summary>The parts of a search. Of two that are equally far behind, the earlier has the turn.</summary>
internal enum Part
{
    Tree,
    Optimiser,
    Explorer,
    Polisher,
}

/// <summary>
/// Says whose turn it is: that of the part which is furthest behind its share of the work. A part that has nothing to do leaves its share
/// to the others.
/// </summary>
internal sealed class Rota(PlannerOptions options, SharedSearch search, ISearchStrategy tree)
{
    /// <summary>Shares of the work, where the explorer's is 1. The optimiser's is the second once a plan has arrived.</summary>
    private const double TreeShare = 0.1, PolishShare = 0.6, ConnectShare = 5, ShortenShare = 8;

    /// <summary>What is left of a gain's weight after each turn, and the least <see cref="PolishMerit"/>.</summary>
    private const double Memory = 0.95, LeastMerit = 0.15;

    /// <summary>Each time that the optimiser has failed so often, its share falls by as much again.</summary>
    private const double Attempts = 16;

    // What each has spent is its work over its share. What it has booked is the same, for the turns that are under way.
    private readonly (double Share, double Spent, double Booked)[] _parts = new (double, double, double)[Enum.GetValues<Part>().Length];
    private int _attempts;
    private double _polishGain, _treeGain;

    public bool HasExplorer => !options.Without.HasFlag(SearchParts.Coverage | SearchParts.Sweep);

    /// <summary>Twice the polisher's part of the recent gains, by which its share is multiplied.</summary>
    private double PolishMerit => _polishGain + _treeGain > 0 ? Math.Max(2 * _polishGain / (_polishGain + _treeGain), LeastMerit) : 1;

    /// <param name="openings">The work that the paper's tree has done already.</param>
    public void Reset(long openings)
    {
        _attempts = 0;
        _polishGain = _treeGain = 0;
        Array.Clear(_parts);
        _parts[(int)Part.Tree].Spent = openings / (HasExplorer ? TreeShare : 1);
    }

    /// <summary>Sets the shares for a round of turns, and returns its first; null if no part has anything to do.</summary>
    /// <param name="best">The best plan so far.</param>
    /// <param name="canConnect">Whether there is a goal for the optimiser to reach.</param>
    public Part? BeginRound(in Standing best, bool canConnect)
    {
        for (Part part = Part.Tree; part <= Part.Polisher; part++)
        {
            (_parts[(int)part].Share, _parts[(int)part].Booked) = (ShareOf(part, best, canConnect), 0);
        }

        // A part that waited does not make up for it.
        Part? first = Next(Part.Tree);
        for (int p = 0; p < _parts.Length && first is not null; p++)
        {
            _parts[p].Spent = Math.Max(_parts[p].Spent, _parts[(int)first].Spent);
        }

        return first;
    }

    /// <summary>Books a turn of this round, and returns the next. The paper's tree has rounds of its own.</summary>
    public Part? Book(Part part, long work)
    {
        _parts[(int)part].Booked += work / _parts[(int)part].Share;
        return Next(Part.Optimiser);
    }

    /// <summary>Takes in some turns that are over: their work, and what they added to the best plan's earnings.</summary>
    public void Settle(Part part, int turns, long work, double gain)
    {
        double kept = Math.Pow(Memory, turns);
        _parts[(int)part].Spent += Math.Max(work, 1) / _parts[(int)part].Share;
        _attempts += part == Part.Optimiser ? turns : 0;
        _polishGain = (kept * _polishGain) + (part == Part.Polisher ? gain : 0);
        _treeGain = (kept * _treeGain) + (part == Part.Polisher ? 0 : gain);
    }

    private Part? Next(Part from)
    {
        (Part? next, double least) = (null, double.PositiveInfinity);
        for (Part part = from; part <= Part.Polisher; part++)
        {
            (double share, double spent, double booked) = _parts[(int)part];
            (next, least) = share > 0 && spent + booked < least ? (part, spent + booked) : (next, least);
        }

        return next;
    }

    private double ShareOf(Part part, in Standing best, bool canConnect) => part switch
    {
        Part.Tree or Part.Explorer when search.IsOutOfTime => 0,
        Part.Tree when tree.IsExhausted || options.Without.HasFlag(SearchParts.Modes) => 0,
        Part.Tree => HasExplorer ? TreeShare : 1,
        Part.Explorer => HasExplorer ? 1 : 0,
        Part.Optimiser => canConnect ? best.HasArrived ? ShortenShare : ConnectShare / (1 + (_attempts / Attempts)) : 0,

        // While the optimiser may yet arrive, a plan that does not is not worth polishing.
        _ when canConnect && _attempts < Attempts => 0,
        _ => best.IsComplete && !best.HasArrived && !options.Without.HasFlag(SearchParts.Polish) ? PolishShare * PolishMerit : 0,
    };
}
