using System.Diagnostics;

namespace Sets.Planning.Refinement;

/// <summary>
/// Sequential convex programming: improves a plan's merit, which is its summed reward less a cost on changes of input. A candidate takes
/// the plan's place only if <see cref="Plan.RollOut"/> finds it safe, as complete, and worth no less than the plan that came in.
/// </summary>
internal sealed class Refiner
{
    /// <summary>The trust region, in half ranges.</summary>
    private const double FirstRadius = 1, LargestRadius = 2, SmallestRadius = 1e-4;

    private const double SmallestShare = 1.0 / 8;

    /// <summary>A gain in merit of less than this for each step is not worth another iteration.</summary>
    private const double Negligible = 1e-8;

    private const long MostBytes = 1L << 30;

    // The Riccati recursion's matrices live in it.
    private readonly Workspace<Scalar> _workspace = new();
    private readonly Model _model;
    private readonly PlannerOptions _options;
    private readonly Convexifier _convexifier;
    private readonly InteriorPoint _solver;
    private readonly StepFollower _follower;
    private readonly Plan _candidate;

    /// <exception cref="ArgumentException">The programme would not fit in memory.</exception>
    public Refiner(Model model, PlannerOptions options)
    {
        long size = model.DynamicStateCount + model.Inputs.Count;
        long bytes = sizeof(double) * options.Horizon * (size + 8) * ((2 * size) + (2 * model.Inputs.Count) + model.ClearanceCount + 4);
        if (bytes > MostBytes)
        {
            throw new ArgumentException($"ScpIterations must be 0 for a horizon of {options.Horizon}: it needs {bytes >> 20} MB.");
        }

        var lanes = new LaneModel<Scalar>(model);
        _model = model;
        _options = options;
        _convexifier = new Convexifier(lanes, options);
        _candidate = new Plan(model, options.Horizon);
        _solver = new InteriorPoint(_convexifier.Program);
        _follower = new StepFollower(_workspace, lanes, _convexifier.Program);
    }

    /// <param name="plan">A plan that has been rolled out.</param>
    /// <param name="lastInput">The input in force at its start.</param>
    /// <param name="deadline">Leaves the best plan so far.</param>
    public void Refine(Plan plan, ReadOnlySpan<double> lastInput, in Deadline deadline)
    {
        double floor = plan.Value, radius = FirstRadius, smoothness = _options.ScpSmoothness;
        bool isLinearized = false;
        for (int iteration = 0; iteration < _options.ScpIterations && plan.Steps > 0 && radius >= SmallestRadius; iteration++)
        {
            if (!isLinearized && !(_convexifier.Linearize(plan, deadline) && _follower.Prepare(deadline)))
            {
                return;
            }

            // An iterate short of convergence is still worth trying: the roll-out is the judge.
            _convexifier.Bound(plan, lastInput, radius, smoothness);
            _solver.Solve(deadline);
            if (deadline.HasPassed || !(_convexifier.Program.Objective(_solver.Solution) < -Negligible * plan.Steps))
            {
                return;
            }

            (double share, bool costsValue) = TakeStep(plan, lastInput, smoothness, floor, deadline);
            isLinearized = share == 0;
            smoothness /= costsValue ? 4 : 1;
            radius = share == 1 ? Math.Min(2 * radius, LargestRadius) : costsValue ? radius : radius * Math.Max(share, SmallestShare);
        }
    }

    /// <summary>Tries the solution, and then halves of it.</summary>
    /// <returns>
    /// The share that was taken, or 0; and whether a smoother candidate was refused only because it was worth too little.
    /// </returns>
    private (double Share, bool CostsValue) TakeStep(
        Plan plan, ReadOnlySpan<double> lastInput, double smoothness, double floor, in Deadline deadline)
    {
        double merit = Merit(plan, lastInput, smoothness);
        bool costsValue = false;
        for (double share = 1; share >= SmallestShare; share /= 2)
        {
            // The roll-out cannot be cut short, so it begins only if twice the time that following took is left.
            long began = Stopwatch.GetTimestamp();
            if (_follower.Follow(plan, lastInput, _solver.Solution, share, _candidate, deadline)
                && deadline.Leaves(2 * (Stopwatch.GetTimestamp() - began))
                && _candidate.RollOut(_model, plan.Steps, _options.Discount)
                && (_candidate.IsComplete || !plan.IsComplete)
                && Merit(_candidate, lastInput, smoothness) > merit)
            {
                if (_candidate.Value >= floor)
                {
                    plan.CopyFrom(_candidate);
                    return (share, false);
                }

                costsValue = true;
            }
        }

        return (0, costsValue);
    }

    private double Merit(Plan plan, ReadOnlySpan<double> lastInput, double smoothness) =>
        (plan.Value * plan.Horizon) - (smoothness * _convexifier.Roughness(plan, lastInput));
}
