namespace Sets.Planning.Exploration;

/// <summary>
/// Chooses how to grow: a kind of branch, and how many of it in a row. Each such arm gets work in proportion to what it has lately
/// gained for its work. No one kind serves every robot.
/// </summary>
internal sealed class Bandit
{
    /// <summary>What an arm's record keeps at each of its pulls.</summary>
    private const double Memory = 0.995;

    /// <summary>Every arm is treated as if it gained at least this share of what the best does.</summary>
    private const double Floor = 0.15;

    private const int PullsBetweenUpdates = 32;

    private readonly BranchMenu _menu;
    private readonly bool _learns;
    private readonly (BranchKind Kind, int Variant, int Length)[] _arms;
    private readonly (double Gain, double Work, double Pulls)[] _records;
    private readonly double[] _cumulative;
    private readonly Problem _problem;
    private int _pulls;

    public Bandit(Problem problem)
    {
        SearchParts without = problem.Options.Without;
        _problem = problem;
        _menu = problem.Menu;
        _learns = !without.HasFlag(SearchParts.Bandit);
        IEnumerable<int> levels = Enumerable.Range(0, Branch.Vigours);
        IEnumerable<(BranchKind Kind, int Variant)> Unless(SearchParts part, IEnumerable<(BranchKind, int)> kinds) =>
            without.HasFlag(part) ? [] : kinds;
        (BranchKind Kind, int Variant)[] kinds =
        [
            .. _menu.OwnBranches.Select(own => (BranchKind.Listed, BranchMenu.Own(own))),
            .. Unless(SearchParts.Modes, [(BranchKind.Listed, 0), (BranchKind.Mixture, 0)]),
            .. Unless(SearchParts.Aimed, [(BranchKind.Aimed, 0)]),
            .. Unless(SearchParts.Held, [(BranchKind.Held, 0), (BranchKind.Held, 1)]),
            .. Unless(SearchParts.Cruise, levels.Select(level => (BranchKind.Cruise, level))),
            .. Unless(SearchParts.Cruise, problem.Model.Goals.Count == 0 ? [] : levels.Select(level => (BranchKind.Approach, level))),
        ];
        _arms =
        [
            .. from kind in kinds.DefaultIfEmpty((Kind: BranchKind.Rest, Variant: 0))
               from length in (int[])[1, 3, 8, 20]
               select (kind.Kind, kind.Variant, length),
        ];
        _records = new (double, double, double)[_arms.Length];
        _cumulative = new double[_arms.Length];
    }

    public void Reset()
    {
        for (int a = 0; a < _arms.Length; a++)
        {
            (BranchKind kind, int variant, int length) = _arms[a];
            bool isCheap = kind >= BranchKind.Held || BranchMenu.IsOwn(variant);
            double work = length * _problem.BranchLength * (isCheap ? 1 : _problem.SpectralCost);
            _records[a] = (length, work, 1);
        }

        _pulls = 0;
    }

    public (int Arm, int Choice, int Length) Pull(ref SplitMix random)
    {
        if (_pulls++ % PullsBetweenUpdates == 0)
        {
            Weigh();
        }

        int arm = Array.BinarySearch(_cumulative, random.NextDouble() * _cumulative[^1]);
        arm = Math.Min(arm < 0 ? ~arm : arm, _arms.Length - 1);
        (BranchKind kind, int variant, int length) = _arms[arm];
        int choice = kind != BranchKind.Listed ? Branch.Draw(kind, variant, ref random)
            : BranchMenu.IsOwn(variant) ? variant
            : random.Next(_menu.FixedCount);
        return (arm, choice, length);
    }

    public void Pay(int arm, double gain, double work)
    {
        ref (double Gain, double Work, double Pulls) record = ref _records[arm];
        record = ((Memory * record.Gain) + gain, (Memory * record.Work) + work, (Memory * record.Pulls) + 1);
    }

    private void Weigh()
    {
        double best = 1e-300, total = 0;
        foreach ((double gain, double work, _) in _records)
        {
            best = Math.Max(best, gain / work);
        }

        for (int a = 0; a < _arms.Length; a++)
        {
            (double gain, double work, double pulls) = _records[a];
            double share = _learns ? Math.Max(gain / work / best, Floor) : 1;
            _cumulative[a] = total += share * share * pulls / work;
        }
    }
}
