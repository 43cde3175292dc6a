using Sets.Planning.Expansion;

namespace Sets.Planning.Search;

/// <summary>
/// The branches that a node offers. A choice of 0 or more belongs to the expansion; negative ones are the guess and the model's own.
/// A path is its list of choices, and rolling that out again gives the same trajectory.
/// </summary>
internal sealed class BranchMenu
{
    public const int Guess = -1;

    /// <summary>Under progressive widening a choice seeds a random input, so there is no end of them.</summary>
    private const int Endless = 1 << 30;

    private readonly Problem _problem;
    private readonly int _expansionCount;

    public BranchMenu(Problem problem)
    {
        PlannerOptions options = problem.Options;
        (_problem, OwnCount) = (problem, problem.Model.OwnBranchCount);
        _expansionCount = options.Method switch
        {
            _ when problem.IsSpectral => new ModeMenu(problem.Model, options).Count,
            PlannerMethod.UdMcts or PlannerMethod.UdPs => (int)Math.Min(Math.Pow(options.GridLevels, problem.Model.Inputs.Count), Endless),
            _ => Endless,
        };
    }

    public int OwnCount { get; }

    public bool IsEndless => _expansionCount == Endless;

    /// <summary>The simulations that open a search: each own branch, and then the guess, for as long as it lasts.</summary>
    public int OpeningCount => GivenCount(0);

    public static int Own(int branch) => -2 - branch;

    /// <summary>The own branches and the guess at a depth.</summary>
    public int GivenCount(int depth) => OwnCount + (HasGuess(depth) ? 1 : 0);

    public int Count(int depth) => GivenCount(depth) + _expansionCount;

    public int ChoiceAt(int depth, int index) => index < OwnCount ? Own(index) : index - GivenCount(depth);

    public bool Offers(int depth, int choice) => choice != Guess || HasGuess(depth);

    /// <summary>A random choice. A large grid does not crowd out the given branches: it counts as sixteen.</summary>
    public int Draw(int depth, ref SplitMix random)
    {
        int given = GivenCount(depth), index = random.Next(given + Math.Min(_expansionCount, 16));
        return index < given ? ChoiceAt(depth, index) : random.Next(_expansionCount);
    }

    private bool HasGuess(int depth) => depth * _problem.Options.BranchLength < _problem.Guess.Steps;
}
