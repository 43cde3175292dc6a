namespace Sets.Planning.Optimisation;

/// <summary>Measures plans against <see cref="IGovernor.Berth"/>.</summary>
internal sealed class Berth(Problem problem)
{
    private readonly Action<ReadOnlySpan<Scalar>, Scalar, Span<Scalar>> _measure = problem.Model.Clearances;
    private readonly double[] _clearances = new double[problem.Model.ClearanceCount];

    public double Wanted => problem.StopSteps > 0 && problem.Model is IGovernor governor ? governor.Berth : 0;

    /// <summary>The least clearance along a plan after a step, up to what is wanted. It stops once that is below a floor.</summary>
    public double Of(Plan plan, int first = 0, double floor = double.NegativeInfinity)
    {
        double least = Wanted;
        for (int k = first + 1; k <= plan.Steps && least >= floor; k++)
        {
            _measure(Scalar.Of(plan.State(k)), k * problem.Model.TimeStep, Scalar.Of(_clearances.AsSpan()));
            least = Dense.IndexOfLeast(_clearances) is >= 0 and var c ? Math.Min(least, _clearances[c]) : least;
        }

        return least;
    }
}
