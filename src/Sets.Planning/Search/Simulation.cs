using Sets.Planning.Exploration;

namespace Sets.Planning.Search;

/// <summary>
/// One rollout, from a node of the tree to the horizon or to its first unsafe step. It makes its own random choices and keeps its own
/// branch ends, so it needs the tree only when it begins and when it is over.
/// </summary>
internal sealed class Simulation(Problem problem)
{
    /// <summary>About what it costs to begin, and to end a branch, in plain steps.</summary>
    private const int Overhead = 4;

    private readonly int _width = problem.Start.Length, _branchLength = problem.BranchLength, _horizon = problem.Options.Horizon;
    private readonly double[] _point = new double[problem.Start.Length];
    private readonly double[] _points = new double[(problem.Options.Depth + 1) * problem.Start.Length];
    private readonly double[] _earned = new double[problem.Options.Depth + 1], _weights = new double[problem.Options.Depth + 1];
    private SplitMix _random;
    private int _scripted;

    /// <summary>The choice at each depth, from the root.</summary>
    public int[] Choices { get; } = new int[problem.Options.Depth];

    /// <summary>MPPI's input for each branch.</summary>
    public double[] Sample { get; } =
        new double[problem.Options.Method == PlannerMethod.Mppi ? problem.Options.Depth * problem.Model.Inputs.Count : 0];

    /// <summary>The tree's node for the first branch.</summary>
    public int Node { get; set; }

    public int FirstDepth { get; private set; }

    /// <summary>The branch under way, or the last one.</summary>
    public int Depth { get; private set; }

    /// <summary>The safe steps from the root.</summary>
    public int Step { get; private set; }

    /// <summary>The discounted reward from the root.</summary>
    public double Earned { get; private set; }

    /// <summary>γ to the power of <see cref="Step"/>.</summary>
    public double Weight { get; private set; }

    public bool IsRunning { get; private set; }

    public bool IsComplete { get; private set; }

    public bool HasArrived { get; private set; }

    public Standing Standing => new(Earned, Step, IsComplete, HasArrived);

    /// <summary>What it has cost, in plain steps.</summary>
    public int Work { get; private set; }

    /// <summary>The explorer's note of why it began, and of the work that it expected.</summary>
    public int Arm { get; set; }

    public int Booked { get; set; }

    /// <summary>The explorer's view of the point at each depth.</summary>
    public Prospect[] Prospects { get; } = new Prospect[problem.Options.IsAdaptive ? problem.Options.Depth + 1 : 0];

    /// <summary>The depth at which to stop, though the way may be safe beyond.</summary>
    public int StopDepth { get; set; }

    /// <summary>It stops at the end of a branch from which its steps could no longer earn this much.</summary>
    public double Floor { get; set; }

    /// <summary>Below this it cannot win with any end, so it stops at once, and spares the step its safety check.</summary>
    public double SureFloor { get; set; }

    /// <summary>Whether it ended at <see cref="StopDepth"/>, or for its <see cref="Floor"/>.</summary>
    public bool IsCutShort { get; private set; }

    public bool IsOpening { get; private set; }

    public int Choice => Choices[Depth];

    /// <summary>Of the branch under way, in plain steps.</summary>
    public int StepCost => problem.IsSpectral && !Branch.IsCheap(Choice) ? problem.SpectralCost : 1;

    public bool IsAtBranchStart => Step == Depth * _branchLength;

    /// <summary>The steps that this simulation itself has rolled out. A tree that keeps only some of them says how many.</summary>
    public int PlannedSteps { get; set; }

    /// <summary>The length of the next segment.</summary>
    public int StepsDue => Math.Min(problem.StepsPerSegment, BranchEnd - Step);

    public Span<double> State => _point.AsSpan(0, problem.StateCount);

    public Span<double> LastInput => _point.AsSpan(problem.StateCount);

    public ReadOnlySpan<double> ParentInput => PointAt(Depth)[problem.StateCount..];

    private int BranchEnd => Math.Min((Depth + 1) * _branchLength, _horizon);

    /// <summary>
    /// The point where branch <paramref name="depth"/> starts, from <see cref="FirstDepth"/> to one past the last branch.
    /// </summary>
    public Span<double> PointAt(int depth) => _points.AsSpan(depth * _width, _width);

    public double EarnedAt(int depth) => _earned[depth];

    public double WeightAt(int depth) => _weights[depth];

    /// <summary>
    /// Starts at a node. <see cref="Choices"/> before <paramref name="scripted"/> are kept, and the rest are drawn on the way.
    /// </summary>
    public void Begin(int depth, ReadOnlySpan<double> point, double earned, double weight, int scripted, long seed)
    {
        FirstDepth = depth;
        Depth = depth;
        Step = depth * _branchLength;
        Earned = earned;
        Weight = weight;
        _scripted = scripted;
        _random = new SplitMix(seed);
        IsRunning = true;
        IsComplete = false;
        HasArrived = false;
        Work = Overhead;
        PlannedSteps = 0;
        StopDepth = int.MaxValue;
        Floor = SureFloor = double.NegativeInfinity;
        IsCutShort = false;
        IsOpening = false;
        point.CopyTo(_point);
        KeepPoint(depth);
        Choose();
    }

    public void BeginAtRoot(int scripted, long seed) => Begin(0, problem.Start, 0, 1, scripted, seed);

    /// <summary>Starts one of the search's openings (see <see cref="BranchMenu.OpeningCount"/>).</summary>
    public void BeginOpening(int index, long seed)
    {
        int choice = problem.Menu.ChoiceAt(0, index), depth = 0;
        for (; depth < Choices.Length && problem.Menu.Offers(depth, choice); depth++)
        {
            Choices[depth] = choice;
        }

        BeginAtRoot(depth, seed);
        IsOpening = true;
    }

    /// <summary>Starts one branch of a path again.</summary>
    public void BeginBranchOf(Simulation path, int depth)
    {
        int inputs = Sample.Length / Choices.Length;
        Array.Copy(path.Sample, depth * inputs, Sample, depth * inputs, inputs);
        Choices[depth] = path.Choices[depth];
        Begin(depth, path.PointAt(depth), 0, 1, scripted: depth + 1, seed: 0);
        StopDepth = depth + 1;
    }

    /// <summary>Takes in a segment, once <see cref="State"/> and <see cref="LastInput"/> hold its end.</summary>
    public void EndSegment(in Standing standing, double weight)
    {
        bool isSafe = standing.Steps == Step + StepsDue;
        Work += Overhead + (StepsDue * StepCost);
        PlannedSteps += standing.Steps - Step;
        (Earned, Step, IsComplete, HasArrived) = standing;
        Weight = weight;
        IsRunning = isSafe && Step < _horizon && !HasArrived;
        if (!IsRunning || Step == BranchEnd)
        {
            KeepPoint(Depth + 1);
        }

        IsCutShort = IsRunning && Step == BranchEnd && (Depth + 1 == StopDepth || Earned + (Weight * (_horizon - Step)) < Floor);
        IsRunning &= !IsCutShort;
        if (IsRunning && Step == BranchEnd)
        {
            Depth++;
            Choose();
        }
    }

    /// <summary>The chosen mode does not exist here. The first branch then ends with no steps, and a later one is drawn again.</summary>
    public void RejectChoice()
    {
        Work += StepsDue * problem.SpectralCost;
        if (Depth == FirstDepth && Depth < _scripted)
        {
            IsRunning = false;
            KeepPoint(Depth + 1);
        }
        else
        {
            Choices[Depth] = problem.Menu.Draw(Depth, ref _random);
        }
    }

    /// <summary>Takes the other's path and result, and the points that it reached itself.</summary>
    public void CopyPathFrom(Simulation other)
    {
        other.Choices.CopyTo(Choices, 0);
        other.Sample.CopyTo(Sample, 0);
        other._points.CopyTo(_points, 0);
        Depth = other.Depth;
        Step = other.Step;
        Earned = other.Earned;
        IsComplete = other.IsComplete;
        HasArrived = other.HasArrived;
    }

    private void KeepPoint(int depth)
    {
        _point.CopyTo(PointAt(depth));
        _earned[depth] = Earned;
        _weights[depth] = Weight;
    }

    private void Choose()
    {
        if (Depth >= _scripted)
        {
            bool repeats =
                Depth > 0 && _random.NextDouble() < problem.Options.RepeatShare && problem.Menu.Offers(Depth, Choices[Depth - 1]);
            bool steers =
                !repeats && problem.Options.OwnShare > 0 && problem.Menu.OwnCount > 0 && _random.NextDouble() < problem.Options.OwnShare;
            Choices[Depth] = repeats ? Choices[Depth - 1]
                : steers ? problem.Menu.ChoiceAt(Depth, _random.Next(problem.Menu.OwnCount))
                : problem.Menu.Draw(Depth, ref _random);
        }
    }
}
