namespace Sets.Planning.Optimisation;

/// <summary>
/// The room that polishing must leave a governed robot. Polished plans graze their margins, where the next measurement finds no safe stop,
/// and push into gaps that cannot be left. So a change may take a plan no nearer to a hazard than it was, or than a small berth.
/// </summary>
internal sealed class Berth(Problem problem)
{
    /// <summary>The berth, as a share of the span.</summary>
    private const double Share = 0.03;

    private readonly Action<ReadOnlySpan<Scalar>, Scalar, Span<Scalar>> _measure = problem.Model.Clearances;
    private readonly double[] _clearances = new double[problem.Model.ClearanceCount];

    /// <summary>An escape from a margin may need all the room that there is.</summary>
    public bool IsKept => problem.StopSteps > 0 && problem.Model is IGovernor { IsEscaping: false };

    /// <summary>The least clearance along a plan, up to the berth.</summary>
    public double Of(Plan plan)
    {
        double least = Share * problem.Guide.Units.Span;
        for (int k = 1; k <= plan.Steps; k++)
        {
            _measure(Scalar.Of(plan.State(k)), k * problem.Model.TimeStep, Scalar.Of(_clearances.AsSpan()));
            least = Dense.IndexOfLeast(_clearances) is >= 0 and var c ? Math.Min(least, _clearances[c]) : least;
        }

        return least;
    }
}
