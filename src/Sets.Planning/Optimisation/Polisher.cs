namespace Sets.Planning.Optimisation;

/// <summary>
/// Improves a complete plan by small random <see cref="Changes{T}"/>, and keeps each that pays. It needs no gradient, so it serves
/// rewards that jump, and dynamics with contact.
/// </summary>
internal abstract class Polisher
{
    /// <param name="best">The plan to improve, in place.</param>
    /// <param name="work">About how many steps to spend.</param>
    /// <param name="seed">For its changes.</param>
    /// <param name="deadline">Ends it early.</param>
    /// <returns>The steps that it spent.</returns>
    public abstract long Improve(Candidate best, long work, long seed, in Deadline deadline);
}

internal sealed unsafe class Polisher<T> : Polisher
    where T : unmanaged, ILane<T>
{
    /// <summary>The changes that are compared at once. It is the same at every vector width.</summary>
    private const int Brood = 8;

    private const int StepsBetweenClocks = 256;

    /// <summary>About what the clearances of a state cost, in plain steps.</summary>
    private const int BerthCost = 8;

    /// <summary>The changes that are kept before they are extrapolated.</summary>
    private const int Stride = 6;

    /// <summary>The shares of those moves. The rest are pushes.</summary>
    private const double Hurry = 0.35, Amplify = 0.15, Shake = 0.25;

    private readonly Workspace<T> _workspace = new();
    private readonly Problem _problem;
    private readonly Stepper<T> _stepper;
    private readonly Changes<T> _changes;

    // What the plan has earned before each step, and the discount there.
    private readonly (double Earned, double Weight)[] _sofar;
    private readonly Berth _berth;
    private readonly Plan? _before;
    private Standing _left;
    private double? _room;
    private double _fullPay;
    private long _work;
    private int _kept;

    public Polisher(Problem problem)
    {
        _problem = problem;
        _stepper = new Stepper<T>(_workspace, problem, new LaneModel<T>(problem.Model));
        _changes = new Changes<T>(_workspace, problem);
        _berth = new Berth(problem);
        _before = problem.Model is IGovernor ? new Plan(problem.Model, problem.Options.Horizon) : null;
        _sofar = new (double, double)[problem.Options.Horizon + 1];
    }

    public override long Improve(Candidate best, long work, long seed, in Deadline deadline)
    {
        var random = new SplitMix(seed);
        _work = 0;
        _room = null;
        _changes.LoadGains();
        Account(best.Plan);
        if (best.Standing != _left)
        {
            Remember(best.Plan);
        }

        while (_work < work && !deadline.HasPassed)
        {
            double draw = random.NextDouble();
            Move move = _kept >= Stride ? Move.Extrapolate
                : draw < Hurry ? Move.Hurry
                : draw < Hurry + Amplify ? Move.Amplify
                : draw < Hurry + Amplify + Shake ? Move.Shake
                : Move.Push;
            if (TryBrood(best, move, ref random, deadline))
            {
                _kept++;
            }
            else if (move == Move.Extrapolate)
            {
                Remember(best.Plan);
            }
        }

        _left = best.Standing;
        return _work;
    }

    private void Remember(Plan plan)
    {
        _changes.Earlier.CopyFrom(plan);
        _kept = 0;
    }

    private void Account(Plan plan)
    {
        LaneModel<Scalar> model = _problem.Guide.One;
        _sofar[0] = (0, 1);
        _fullPay = 1;
        for (int k = 0; k < plan.Steps; k++)
        {
            double weight = _sofar[k].Weight * _problem.Options.Discount, later = (k * model.TimeStep) + model.TimeStep;
            double reward = model.Reward(Scalar.Of(plan.State(k + 1)), Scalar.Of(plan.Input(k)), later).Value;
            _fullPay = reward > 1 + 1e-9 ? double.PositiveInfinity : _fullPay;
            _sofar[k + 1] = (_sofar[k].Earned + (weight * reward), weight);
        }

        _work += plan.Steps;
    }

    /// <returns>Whether one was kept.</returns>
    private bool TryBrood(Candidate best, Move move, ref SplitMix random, in Deadline deadline)
    {
        // Early steps matter most, since a later plan will replace the rest.
        int first = move == Move.Extrapolate ? 0 : (int)(best.Plan.Steps * Math.Max(random.NextDouble() - 0.1, 0) * random.NextDouble());
        int branch = _problem.BranchLength;
        int steps = (int)(move == Move.Shake ? random.NextScale(branch, 4 * branch) : random.NextScale(1, branch + 1));
        int skip = move == Move.Hurry ? steps : 0;
        Span<long> seeds = stackalloc long[Brood];
        foreach (ref long seed in seeds)
        {
            seed = random.NextInt64();
        }

        (Standing Standing, int Index) winner = (best.Standing, -1);
        for (int at = 0; at < Brood; at += T.Count)
        {
            _changes.Draw(move, first, steps, seeds[at..]);
            T isComplete = Run(best.Plan, first, skip, best.Standing.Earned, deadline, keeps: false);
            for (int lane = 0; lane < T.Count; lane++)
            {
                Standing standing = _stepper.StandingOf(lane, isComplete);
                winner = standing.IsBetterThan(winner.Standing) ? (standing, at + lane) : winner;
                _work += standing.Steps - first + 1;
            }
        }

        // Keeping it cannot be cut short. The time that is kept back covers that.
        if (winner.Index < 0 || deadline.HasPassed)
        {
            return false;
        }

        seeds.Fill(seeds[winner.Index]);
        _changes.Draw(move, first, steps, seeds);
        _before?.CopyFrom(best.Plan);
        Run(best.Plan, first, skip, double.NegativeInfinity, default, keeps: true);
        best.Plan.Steps = winner.Standing.Steps;
        _work += 4 * (best.Plan.Steps - first);
        if (_berth.Wanted > 0)
        {
            _work += BerthCost * best.Plan.Steps;
            _room ??= _berth.Of(_before!);
            if (_berth.Of(best.Plan, first, _room.Value) < _room)
            {
                best.Plan.CopyFrom(_before!);
                Account(best.Plan);
                return false;
            }
        }

        best.Standing = winner.Standing;
        return true;
    }

    /// <summary>Follows the changed plan from a step on. Returns the mask of the lanes that are complete.</summary>
    /// <remarks>To keep a change, the first lane overwrites the plan just behind where it is read.</remarks>
    private T Run(Plan plan, int first, int skip, double toBeat, in Deadline deadline, bool keeps)
    {
        Lanewise.Broadcast(plan.State(first), _stepper.State.Span);
        Lanewise.Broadcast(first > 0 ? plan.Input(first - 1) : _problem.Start.AsSpan(_problem.StateCount), _stepper.LastInput.Span);
        _stepper.Step = first;
        _stepper.Earned = _sofar[first].Earned;
        _stepper.Weight = _sofar[first].Weight;
        _stepper.HasArrived = default;
        T running = Lane.True<T>();
        int k = first;

        // A lane is dropped once it could not win, even if every later step paid in full. A model that pays over 1 drops none.
        _stepper.Needed = toBeat - _problem.Guide.MostAtEnd - (_fullPay * _sofar[first].Weight * _problem.MostFrom(first));
        for (; k < plan.Steps && Lane.Any(running) && (k % StepsBetweenClocks > 0 || !deadline.HasPassed); k++)
        {
            _changes.Input(plan, k, Math.Min(k + skip, plan.Steps - 1), _stepper.State.Data, _stepper.Input.Span);
            KeepState(plan, k, keeps);
            running = _stepper.Take(running) & ~_stepper.HasArrived;
            if (keeps)
            {
                Lanewise.Gather<T>(_stepper.Input.Span, 0, plan.Input(k));
            }
        }

        KeepState(plan, k, keeps);
        return _stepper.Finish();
    }

    private void KeepState(Plan plan, int step, bool keeps)
    {
        if (keeps)
        {
            Lanewise.Gather<T>(_stepper.State.Span, 0, plan.State(step));
            _sofar[step] = (Lane.Get(_stepper.Earned, 0), Lane.Get(_stepper.Weight, 0));
        }
    }
}
