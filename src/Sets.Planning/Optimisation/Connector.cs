namespace Sets.Planning.Optimisation;

/// <summary>
/// Takes a path of the tree the rest of the way to a goal, and makes the result as short as it can. The optimiser only proposes: a plan
/// counts once it has been rolled out by the model's own rules.
/// </summary>
internal sealed class Connector
{
    /// <summary>The first stiffness of the penalties: for a sketch, for a course that has been solved, and for a plan.</summary>
    private const double Soft = 1e3, Firm = 1e4, Hard = 3e4;

    /// <summary>A coarse course has about this many steps, none of which stands for more of the model's than this.</summary>
    private const int Knots = 48, Coarsest = 8;

    /// <summary>Until there is a plan, it has this share of them.</summary>
    private const double HurriedShare = 0.67;

    /// <summary>The first plan takes this much longer than its coarse course, which makes it easy to find.</summary>
    private const double Slack = 1.15;

    /// <summary>
    /// A guess is squeezed to this much longer than the best plan. A coarse result this much longer is still worth refining.
    /// </summary>
    private const double Longest = 1.4, Promising = 1.03;

    /// <summary>How often a guess is the best plan with a stretch cut out.</summary>
    private const double CutShare = 0.4;

    private readonly Problem _problem;
    private readonly Ddp _ddp;
    private readonly Sketch _sketch;
    private readonly Candidate _found;
    private readonly Func<bool> _judge;
    private readonly Course _course, _kept;
    private Candidate _best = null!;
    private Budget _budget = null!;
    private double _mostWork;

    // The most metres a step by which a path has neared the goal, and the steps of the last best plan that was itself a guess.
    private double _speed;
    private int _polished;

    public Connector(Problem problem)
    {
        _problem = problem;
        _ddp = new Ddp(problem);
        _sketch = new Sketch(problem);
        _found = new Candidate(problem);
        _judge = Judge;

        // A sketch may be longer than a plan, until it is resampled.
        _course = new Course(problem.Model.DynamicStateCount, problem.Model.Inputs.Count, problem.Options.Horizon);
        _kept = new Course(problem.Model.DynamicStateCount, problem.Model.Inputs.Count, 2 * problem.Options.Horizon);
    }

    /// <summary>The nearest goal, if it ends a plan and nothing is known to keep the robot from it.</summary>
    public int? Target { get; private set; }

    /// <summary>The search's time when this attempt first arrived.</summary>
    public double FirstArrival { get; private set; }

    private int Horizon => _problem.Options.Horizon;

    private int Soonest => _best.Standing.HasArrived ? _best.Standing.Steps : Horizon + 1;

    public void Reset()
    {
        Compass compass = _problem.Guide.Compass;
        int nearest = compass.Read(_problem.Start.AsSpan(0, _problem.StateCount)).Nearest;
        Target = nearest >= 0 && compass[nearest] is { Goal.EndsPlan: true, Obstacle: not GoalStatus.Unsafe } ? nearest : null;
        _speed = 0;
        _polished = int.MaxValue;
    }

    /// <param name="path">A safe path from the start.</param>
    /// <param name="best">The best plan so far, which is replaced by any better.</param>
    /// <param name="mostWork">It gives up after this.</param>
    /// <param name="seed">For its guess.</param>
    /// <param name="budget">For its clock.</param>
    /// <returns>The work done.</returns>
    public long Attempt(Plan path, Candidate best, long mostWork, long seed, Budget budget)
    {
        var random = new SplitMix(seed);
        _best = best;
        _budget = budget;
        _ddp.Work = 0;
        _mostWork = mostWork;
        FirstArrival = double.NaN;
        if (Soonest < _polished && best.Standing.HasArrived)
        {
            _kept.CopyFrom(best.Plan, Soonest);
            _polished = Soonest;
        }
        else if (best.Standing.HasArrived && random.NextDouble() < CutShare)
        {
            _sketch.Cut(_kept, best.Plan, ref random);
        }
        else
        {
            Extend(path, ref random);
        }

        bool hadArrived = best.Standing.HasArrived;
        _ddp.IsHurried = !hadArrived;
        if (Hasten(Knots, Soft * random.NextScale(0.3, 3), rounds: hadArrived ? 5 : 1, Promising))
        {
            if (!hadArrived)
            {
                Fix(Math.Min((int)(Slack * _kept.Duration) + 1, Horizon));
            }
            else if (Hasten(Horizon, Firm, rounds: 3, leeway: 1))
            {
                Shorten();
                _polished = Soonest;
            }
        }

        return _ddp.Work;
    }

    /// <summary>Sketches a path and the way from its end, at about the speed that paths have shown.</summary>
    private void Extend(Plan path, ref SplitMix random)
    {
        Compass compass = _problem.Guide.Compass;
        double gained = compass.Read(path.State(0)).Remaining - compass.Read(path.State(path.Steps)).Remaining;
        _speed = Math.Max(_speed, gained / Math.Max(path.Steps, 1));
        int kept = path.HasArrived || random.Next(3) > 0 ? path.Steps : random.Next(2) * random.Next(path.Steps);
        _kept.CopyFrom(path, kept);
        if (!path.HasArrived)
        {
            double remaining = compass.Read(path.State(kept)).Remaining;
            double steps = remaining / Math.Max(_speed, 1e-300) * random.NextScale(0.7, 2);
            steps += Math.Min(Soonest, Horizon / 4) * random.NextScale(0.07, 0.6);

            // The wavefront may have missed a gap that takes a manoeuvre. A straight guess can be pushed into it.
            bool isStraight = _best.Standing.HasArrived && random.Next(4) == 0;
            steps = Math.Clamp(steps, 2, Math.Max(Horizon * random.NextScale(0.4, 1), 2));
            _sketch.Continue(_kept, Target!.Value, (int)steps, isStraight, ref random);
        }
    }

    /// <summary>
    /// Finds the least duration near the kept course, with its paces free. False if it fails, or cannot beat the best plan.
    /// </summary>
    private bool Hasten(int knots, double stiffness, int rounds, double leeway)
    {
        double share = _ddp.IsHurried ? HurriedShare : 1;
        for (int round = 0; round < rounds; round++)
        {
            double before = Math.Min(_kept.Duration, Longest * Soonest);
            int steps = Math.Clamp((int)Math.Max(Math.Min(before, share * knots), share * before / Coarsest), 2, Horizon);
            _course.Resample(_kept, steps, before / steps);
            Begin(round == 0 ? stiffness : Math.Max(stiffness, Firm), hastens: true);
            bool isSolved = _ddp.Solve(_course, null, _mostWork, _budget.Deadline);
            if (!isSolved)
            {
                return round > 0 && _kept.Duration < leeway * Soonest;
            }

            _kept.CopyFrom(_course);
            double gained = before - _kept.Duration;
            if (Math.Abs(gained) < 0.01 * before || _kept.Duration - (3 * Math.Max(gained, 0)) > leeway * Soonest)
            {
                break;
            }
        }

        return _kept.Duration < leeway * Soonest || !_best.Standing.HasArrived;
    }

    /// <summary>
    /// Makes a plan of the kept course. Where the first length fails a longer one is tried, and where it does not, a shorter.
    /// </summary>
    private void Shorten()
    {
        int stride = Math.Max((int)(0.005 * _kept.Duration), 1), first = Math.Min((int)Math.Ceiling(_kept.Duration - 0.1), Soonest - 1);
        if (Fix(first))
        {
            for (; Fix(Soonest - stride); stride *= 2)
            {
            }
        }
        else
        {
            for (int steps = first + stride; steps < Soonest && !Fix(steps); steps += stride *= 2)
            {
            }
        }
    }

    /// <summary>Looks for a plan of so many steps near the kept course. One that is found is kept in its place.</summary>
    private bool Fix(int steps)
    {
        if (steps < 1)
        {
            return false;
        }

        _course.Resample(_kept, steps, 1);
        Begin(Hard, hastens: false);
        bool isFound = _ddp.Solve(_course, _judge, _mostWork, _budget.Deadline);
        if (isFound)
        {
            _kept.CopyFrom(_found.Plan, _found.Plan.Steps);
        }

        return isFound;
    }

    private void Begin(double stiffness, bool hastens) =>
        _ddp.Objective.Begin(_course, _problem.Guide.Compass[Target!.Value].Goal!, stiffness, hastens);

    /// <summary>Rolls the course's inputs out, governed, up to the first step that arrives.</summary>
    private bool Judge()
    {
        Model model = _problem.Model;
        Plan plan = _found.Plan;
        _problem.Start.AsSpan(0, _problem.StateCount).CopyTo(plan.State(0));
        _ddp.Work += 4 * _course.Steps;
        for (int k = 0; k < _course.Steps; k++)
        {
            Span<double> input = plan.Input(k), after = plan.State(k + 1);
            double time = k * model.TimeStep, later = time + model.TimeStep;
            _ddp.Correct(_course, k, plan.State(k), input);
            model.Govern(plan.State(k), k > 0 ? plan.Input(k - 1) : _problem.Start.AsSpan(_problem.StateCount), model.TimeStep, input);
            if (!model.TryStep(plan.State(k), input, time, after) || (k < _problem.StopSteps && !model.CanStop(after, input, later)))
            {
                return false;
            }

            if (model.IsAtEnd(after) && Lane.Any(model.CanEnd<Scalar>(Scalar.Of(after), later)))
            {
                _found.RollOut(k + 1);
                if (_found.Standing.IsBetterThan(_best.Standing))
                {
                    _best.CopyFrom(_found);
                }

                FirstArrival = double.MinNumber(FirstArrival, _budget.Seconds);
                return _found.Standing.HasArrived;
            }
        }

        return false;
    }
}
