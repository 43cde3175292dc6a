namespace Sets.Planning;

/// <summary>A way to make branches, with a way to choose among them.</summary>
public enum PlannerMethod
{
    /// <summary>Spectral expansion with tree search.</summary>
    Sets,

    /// <summary>Spectral expansion with predictive sampling.</summary>
    SePs,

    /// <summary>A uniform grid of held inputs, with tree search.</summary>
    UdMcts,

    /// <summary>A uniform grid of held inputs, with predictive sampling.</summary>
    UdPs,

    /// <summary>Random held inputs, with tree search under progressive widening.</summary>
    DpwMcts,

    /// <summary>Random held inputs, with predictive sampling.</summary>
    DpwPs,

    /// <summary>Model-predictive path integral control.</summary>
    Mppi,
}

/// <summary>Where a segment's dynamics are linearised.</summary>
public enum Linearization
{
    /// <summary>Once, at the segment's start.</summary>
    TimeInvariant,

    /// <summary>At each step of the nominal trajectory. It costs several times more, and suits agile robots.</summary>
    TimeVarying,
}

/// <summary>What a node is worth to the tree search.</summary>
public enum Backup
{
    /// <summary>The mean return of the simulations through it: the paper's rule.</summary>
    Mean,

    /// <summary>The best return through it. Subtrees with nothing left to try are skipped.</summary>
    Best,
}

/// <summary>The settings of a <see cref="Planner"/>.</summary>
public sealed record PlannerOptions
{
    public PlannerMethod Method { get; init; } = PlannerMethod.Sets;

    /// <summary>K: the steps in a plan.</summary>
    public int Horizon { get; init; } = 100;

    /// <summary>H: the steps in a branch. Set to 0, it follows the horizon: 1 for 16 steps, 6 for 200 and 56 for 4,000.</summary>
    public int BranchLength
    {
        get => GivenBranchLength == 0 ? Math.Max((int)Math.Round(Math.Sqrt(Horizon * Math.Sqrt(Horizon)) / 9), 1) : GivenBranchLength;
        init => GivenBranchLength = value;
    }

    /// <summary>False takes away every one of the model's own branches but its <see cref="Model.StopBranch"/>.</summary>
    public bool OwnBranches { get; init; } = true;

    /// <summary>The parts of the search to leave out. <see cref="Backup.Mean"/> leaves out all but the wavefront.</summary>
    public SearchParts Without { get; init; }

    /// <summary>A branch is linearised anew after this many steps; 0 is once a branch.</summary>
    public int SegmentLength { get; init; }

    /// <summary>The seconds a search may take; 0 is no limit.</summary>
    public double TimeBudget { get; init; }

    /// <summary>The simulations a search may make; 0 is no limit.</summary>
    public long MaxSimulations { get; init; } = 1000;

    /// <summary>
    /// Each tree's pool. A node takes about 70 bytes, and 8 for each state and input. A full tree starts again from its best path.
    /// </summary>
    public int MaxNodes { get; init; } = 200_000;

    /// <summary>With no time budget, the same options and start give the same plan, at any vector width.</summary>
    public long Seed { get; init; }

    public int Threads { get; init; } = 1;

    /// <summary>The vector width: 64, 128, 256 or 512; 0 is the widest that the processor has.</summary>
    public int VectorBits { get; init; }

    /// <summary>γ, for each step.</summary>
    public double Discount { get; init; } = 1;

    public Linearization Linearization { get; init; } = Linearization.TimeInvariant;

    /// <summary>Each mode gives two branches for each scale. Scale 1 is an input of unit energy over a segment, in half ranges.</summary>
    public IReadOnlyList<double> ModeScales { get; init; } = [1];

    /// <summary>The share of spectral branches that are a random mixture of the modes, and not one alone. The paper has none.</summary>
    public double MixShare { get; init; }

    /// <summary>The Riccati steps behind a time-invariant gain; a time-varying one takes its whole segment. 0 is no feedback.</summary>
    public int FeedbackSteps { get; init; } = 5;

    public Backup Backup { get; init; } = Backup.Best;

    /// <summary>c₁ in the bonus c₁·√T(parent)/T(child). A branch of full reward is worth 1.</summary>
    public double Exploration { get; init; } = 0.5;

    /// <summary>What a complete plan adds to its nodes' returns, as a share of the most that a plan can earn.</summary>
    public double CompletionBonus { get; init; } = 1;

    /// <summary>The share of simulations that start from a node of the best path, not from the root. The paper has none.</summary>
    public double RefineShare { get; init; } = 0.5;

    /// <summary>The share of simulations that go on, after their first branch, by the best path's choices. The paper has none.</summary>
    public double RejoinShare { get; init; }

    /// <summary>
    /// The share of simulations that start from one of the richest nodes of a random depth, and stop after <see cref="BeamReach"/>
    /// branches. The paper has none. Try 0.5 to 0.9 once a search has hundreds of simulations. <see cref="RefineShare"/> is a share of
    /// the rest.
    /// </summary>
    public double BeamShare { get; init; }

    public int BeamReach { get; init; } = 4;

    /// <summary>
    /// The beam merges nodes that share a cell of these sizes, one for each state in order. A state with 0, or with none, is ignored.
    /// </summary>
    public IReadOnlyList<double> BeamCells { get; init; } = [];

    /// <summary>How often a simulation beyond the tree repeats its last branch, in place of a uniform choice. The paper has 0.</summary>
    public double RepeatShare { get; init; }

    /// <summary>
    /// How often it otherwise takes one of the model's own branches. Under uniform choices alone, an unstable robot always crashes.
    /// </summary>
    public double OwnShare { get; init; }

    /// <summary>η: the grid's values for each input, in the uniform discretisation.</summary>
    public int GridLevels { get; init; } = 3;

    /// <summary>α: under progressive widening a node has T^α random children.</summary>
    public double WideningExponent { get; init; } = 0.5;

    /// <summary>MPPI: the noise's standard deviation, in half ranges. It is drawn once a branch.</summary>
    public double MppiNoise { get; init; } = 0.3;

    /// <summary>MPPI: the temperature, as a share of the spread of an iteration's returns.</summary>
    public double MppiTemperature { get; init; } = 0.1;

    /// <summary>MPPI: the simulations in an iteration.</summary>
    public int MppiSamples { get; init; } = 64;

    /// <summary>
    /// The most iterations of sequential convex programming that refine the search's plan; 0 is none. docs/search.md explains it.
    /// </summary>
    public int ScpIterations { get; init; }

    /// <summary>SCP: the cost, against a step's reward, of a squared change of input from one step to the next, in half ranges.</summary>
    public double ScpSmoothness { get; init; } = 1;

    /// <summary>The stop of a model that does not name its own.</summary>
    internal int? StopBranch { get; init; }

    internal int GivenBranchLength { get; private init; } = 10;

    /// <summary>Whether anything runs beside Algorithm 1's tree.</summary>
    internal bool IsAdaptive =>
        Method == PlannerMethod.Sets && Backup != Backup.Mean && (Without | SearchParts.Wavefront) != SearchParts.All;

    /// <summary>⌈K/H⌉: the branches in a plan.</summary>
    internal int Depth => (Horizon + BranchLength - 1) / BranchLength;

    internal int StepsPerSegment => Math.Min(Horizon, SegmentLength == 0 ? BranchLength : Math.Min(SegmentLength, BranchLength));

    /// <summary>These options with all that we add to Algorithm 1's search switched off.</summary>
    internal PlannerOptions WithPapersRule(double exploration) => this with
    {
        Backup = Backup.Mean,
        Exploration = exploration,
        CompletionBonus = 0,
        MixShare = 0,
        RefineShare = 0,
        RejoinShare = 0,
        BeamShare = 0,
        RepeatShare = 0,
        OwnShare = 0,
        ScpIterations = 0,
    };

    internal void Validate()
    {
        Require(Enum.IsDefined(Method), Method, "a known method");
        Require(Horizon is >= 1 and <= 1_000_000, Horizon, "from 1 to 1000000");
        Require(BranchLength is >= 1 and <= 1_000_000, BranchLength, "from 1 to 1000000");
        Require((Without & ~SearchParts.All) == 0, Without, "known parts");
        Require(SegmentLength >= 0, SegmentLength, "0 or more");
        Require(TimeBudget is >= 0 and <= 1e6, TimeBudget, "from 0 to 1000000");
        Require(MaxSimulations >= 0, MaxSimulations, "0 or more");
        Require(MaxNodes is >= 2 and <= 20_000_000, MaxNodes, "from 2 to 20000000");
        Require(Threads is >= 1 and <= 64, Threads, "from 1 to 64");
        Require(VectorBits is 0 or 64 or 128 or 256 or 512, VectorBits, "0, 64, 128, 256 or 512");
        Require(Discount is > 0 and <= 1, Discount, "above 0 and at most 1");
        Require(
            ModeScales.Count > 0 && ModeScales.All(s => s > 0 && double.IsFinite(s)),
            string.Join(", ", ModeScales),
            "positive",
            nameof(ModeScales));
        Require(MixShare is >= 0 and <= 1, MixShare, "from 0 to 1");
        Require(FeedbackSteps is >= 0 and <= 1000, FeedbackSteps, "from 0 to 1000");
        Require(Exploration >= 0 && double.IsFinite(Exploration), Exploration, "0 or more");
        Require(CompletionBonus >= 0 && double.IsFinite(CompletionBonus), CompletionBonus, "0 or more");
        Require(RefineShare is >= 0 and <= 1, RefineShare, "from 0 to 1");
        Require(RejoinShare is >= 0 and <= 1, RejoinShare, "from 0 to 1");
        Require(BeamShare is >= 0 and <= 1, BeamShare, "from 0 to 1");
        Require(BeamReach is >= 1 and <= 1_000_000, BeamReach, "from 1 to 1000000");
        Require(BeamCells.All(size => size >= 0), string.Join(", ", BeamCells), "0 or more", nameof(BeamCells));
        Require(RepeatShare is >= 0 and < 1, RepeatShare, "from 0 to below 1");
        Require(OwnShare is >= 0 and <= 1, OwnShare, "from 0 to 1");
        Require(GridLevels is >= 2 and <= 101, GridLevels, "from 2 to 101");
        Require(WideningExponent is > 0 and <= 1, WideningExponent, "above 0 and at most 1");
        Require(MppiNoise > 0 && double.IsFinite(MppiNoise), MppiNoise, "positive");
        Require(MppiTemperature > 0 && double.IsFinite(MppiTemperature), MppiTemperature, "positive");
        Require(ScpIterations is >= 0 and <= 1000, ScpIterations, "from 0 to 1000");
        Require(ScpSmoothness >= 0 && double.IsFinite(ScpSmoothness), ScpSmoothness, "0 or more");
        Require(MppiSamples is >= 2 and <= 10_000, MppiSamples, "from 2 to 10000");
    }

    private static void Require(
        bool holds, object value, string rule, [System.Runtime.CompilerServices.CallerArgumentExpression(nameof(value))] string name = "")
    {
        if (!holds)
        {
            throw new ArgumentException($"{name} must be {rule}, not {value}.");
        }
    }
}
