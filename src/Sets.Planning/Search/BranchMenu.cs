namespace Sets.Planning.Search;

/// <summary>
/// The branches that a node offers. A choice of 0 or more belongs to the expansion; negative ones are the guess and the model's own.
/// A path is its list of choices, and rolling that out again gives the same trajectory.
/// </summary>
internal sealed class BranchMenu
{
    public const int Guess = -1;

    /// <summary>A choice past the expansion's fixed ones seeds a random branch, of which there is no end.</summary>
    private const int Endless = 1 << 29;

    private readonly Problem _problem;
    private readonly int _fixedCount;
    private readonly double _randomShare;

    public BranchMenu(Problem problem)
    {
        PlannerOptions options = problem.Options;
        _problem = problem;
        int? stop = options.StopBranch ?? problem.Model.StopBranch;
        if (stop < 0 || stop >= problem.Model.OwnBranchCount)
        {
            throw new ArgumentException($"The stop is branch {stop}, but the model counts {problem.Model.OwnBranchCount} of its own.");
        }

        OwnBranches = [.. Enumerable.Range(0, problem.Model.OwnBranchCount).Where(branch => options.OwnBranches || branch == stop)];
        Stop = stop is null ? null : Own(stop.Value);
        (_fixedCount, _randomShare) = options.Method switch
        {
            _ when problem.IsSpectral => (new ModeMenu(problem.Model, options).Count, options.MixShare),
            PlannerMethod.UdMcts or PlannerMethod.UdPs => (
                (int)Math.Min(Math.Pow(options.GridLevels, problem.Model.Inputs.Count), Endless), 0),
            _ => (0, 1),
        };
    }

    /// <summary>The model's numbers for those of its own branches that are offered.</summary>
    public int[] OwnBranches { get; }

    public int OwnCount => OwnBranches.Length;

    /// <summary>The choice that stops the robot, if it has one.</summary>
    public int? Stop { get; }

    /// <summary>The expansion's choices that are not random.</summary>
    public int FixedCount => _fixedCount;

    public bool IsEndless => _randomShare > 0;

    /// <summary>The simulations that open a search: each own branch, and then the guess, for as long as it lasts.</summary>
    public int OpeningCount => GivenCount(0);

    public static int Own(int branch) => -2 - branch;

    public static bool IsOwn(int choice) => choice < Guess;

    /// <summary>The own branches and the guess at a depth.</summary>
    public int GivenCount(int depth) => OwnCount + (HasGuess(depth) ? 1 : 0);

    /// <summary>The branches at a depth, but for the random ones.</summary>
    public int Count(int depth) => GivenCount(depth) + _fixedCount;

    public int ChoiceAt(int depth, int index) => index < OwnCount ? Own(OwnBranches[index]) : index - GivenCount(depth);

    public bool Offers(int depth, int choice) => choice != Guess || HasGuess(depth);

    /// <summary>A random choice. A large grid does not crowd out the given branches: it counts as sixteen.</summary>
    public int Draw(int depth, ref SplitMix random)
    {
        int given = GivenCount(depth), index = random.Next(given + (_fixedCount is > 0 and < 16 ? _fixedCount : 16));
        return index < given ? ChoiceAt(depth, index)
            : IsEndless && random.NextDouble() < _randomShare ? _fixedCount + random.Next(Endless)
            : random.Next(_fixedCount);
    }

    private bool HasGuess(int depth) => depth * _problem.BranchLength < _problem.Guess.Steps;
}
