namespace Sets.Planning.Refinement;

/// <summary>
/// Solves a <see cref="StagedProgram"/> by Mehrotra's predictor-corrector method. Each constraint has a slack s, which tends to cᵀz + room,
/// and a multiplier λ. A Newton step toward s·λ = τ is the <see cref="RiccatiSweep"/>'s problem, with W = Q + Σ (λ/s)·ccᵀ.
/// </summary>
internal sealed class InteriorPoint(StagedProgram program)
{
    private const int MostIterations = 40;
    private const double FirstSlack = 0.1, FirstGap = 0.01, ShareToBoundary = 0.995;

    /// <summary>
    /// The mean of s·λ, and the share of the first residuals, at which to stop. Much below it, λ/s outgrows the sweep's precision.
    /// </summary>
    private const double Tolerance = 1e-7;

    private readonly RiccatiSweep _sweep = new(program);
    private readonly StageTable _step = new(program.Horizon, program.Size);
    private readonly Constraint[] _constraints = new Constraint[program.Horizon * program.Constraints];
    private int _count;

    /// <summary>zₖ. It keeps the dynamics at every iteration, and the constraints in the end.</summary>
    public StageTable Solution { get; } = new(program.Horizon, program.Size);

    private Span<Constraint> Constraints => _constraints.AsSpan(0, _count);

    /// <param name="deadline">Looked at once a stage.</param>
    /// <returns>Whether it converged. If not, <see cref="Solution"/> is the last iterate.</returns>
    public bool Solve(in Deadline deadline)
    {
        Begin();
        double residual = 1;
        for (int iteration = 0; iteration < MostIterations; iteration++)
        {
            double gap = GapAfter(0);
            if (gap <= Tolerance && residual <= Tolerance)
            {
                return true;
            }

            if (!Factor(deadline))
            {
                return false;
            }

            double shrink = GapAfter(Math.Min(FindStep(centre: 0, corrects: false), 1)) / Math.Max(gap, double.Epsilon);
            double centre = Math.Max(gap * shrink * shrink * shrink, Tolerance / 10);
            double length = Math.Min(ShareToBoundary * FindStep(centre, corrects: true), 1);
            if (!(length > 0))
            {
                return false;
            }

            Move(length);
            residual *= 1 - length;
        }

        return false;
    }

    private void Begin()
    {
        _count = 0;
        for (int k = 0; k < program.Stages; k++)
        {
            Solution[k].Clear();
            for (int index = 0; index < program.Constraints; index++)
            {
                double room = program.Room[k][index], slack = Math.Max(room, FirstSlack);
                if (double.IsFinite(room))
                {
                    _constraints[_count++] =
                        new Constraint(k, index) { Slack = slack, Multiplier = FirstGap / slack, Residual = room - slack };
                }
            }
        }
    }

    private bool Factor(in Deadline deadline)
    {
        Span<double> cost = _sweep.Cost;
        cost.Clear();
        for (int k = program.Stages - 1, next = _count - 1; k >= 0; k--)
        {
            ReadOnlySpan<double> curvature = program.Curvature[k];
            for (int i = 0; i < cost.Length; i++)
            {
                cost[i] += curvature[i];
            }

            for (; next >= 0 && _constraints[next].Stage == k; next--)
            {
                program.AddOuterProduct(k, _constraints[next].Index, _constraints[next].Multiplier / _constraints[next].Slack, cost);
            }

            if (deadline.HasPassed || !_sweep.Eliminate(k))
            {
                return false;
            }
        }

        return true;
    }

    /// <summary>The Newton step toward s·λ = <paramref name="centre"/>, less the last step's second-order term if it corrects.</summary>
    /// <returns>How much of it can be taken before an s or a λ reaches zero; NaN if it is not finite.</returns>
    private double FindStep(double centre, bool corrects)
    {
        for (int k = 0; k < program.Stages; k++)
        {
            program.Gradient(k, Solution, _step[k]);
        }

        foreach (ref Constraint c in Constraints)
        {
            c.Target = centre - (corrects ? c.SlackStep * c.MultiplierStep : 0);
            program.AddNormal(c.Stage, c.Index, ((c.Multiplier * c.Residual) - c.Target) / c.Slack, _step[c.Stage]);
        }

        _sweep.Solve(_step);
        double steepest = 0;
        foreach (ref Constraint c in Constraints)
        {
            c.SlackStep = program.Along(c.Stage, c.Index, _step[c.Stage]) + c.Residual;
            c.MultiplierStep = ((c.Target - (c.Multiplier * c.SlackStep)) / c.Slack) - c.Multiplier;
            steepest = Math.Max(steepest, Math.Max(-c.SlackStep / c.Slack, -c.MultiplierStep / c.Multiplier));
        }

        return 1 / steepest;
    }

    private double GapAfter(double length)
    {
        double sum = 0;
        foreach (ref Constraint c in Constraints)
        {
            sum += (c.Slack + (length * c.SlackStep)) * (c.Multiplier + (length * c.MultiplierStep));
        }

        return sum / Math.Max(_count, 1);
    }

    private void Move(double length)
    {
        for (int k = 0; k < program.Stages; k++)
        {
            Span<double> z = Solution[k], step = _step[k];
            for (int i = 0; i < z.Length; i++)
            {
                z[i] += length * step[i];
            }
        }

        foreach (ref Constraint c in Constraints)
        {
            c.Slack += length * c.SlackStep;
            c.Multiplier += length * c.MultiplierStep;
            c.Residual *= 1 - length;
        }
    }

    /// <summary>A constraint that is present. Its residual is cᵀz + room − s, and its target is τ.</summary>
    private record struct Constraint(int Stage, int Index)
    {
        public double Slack, Multiplier, Residual, Target, SlackStep, MultiplierStep;
    }
}
