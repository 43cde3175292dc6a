using System.Text.Json;

namespace Sets.Workbench;

/// <summary>What a study found, for the terminal, JSON and a report alike.</summary>
/// <param name="Note">What was measured.</param>
/// <param name="Facts">The figures of the study as a whole.</param>
/// <param name="Rows">One object a row, all with the same keys.</param>
/// <param name="Charts">The plots.</param>
internal sealed record StudyResult(string Note, JsonObject Facts, IReadOnlyList<JsonObject> Rows, IReadOnlyList<LineChart> Charts)
{
    /// <summary>As <c>planner.method</c> spells it.</summary>
    public static string NameOf(PlannerMethod method) => JsonNamingPolicy.SnakeCaseLower.ConvertName(method.ToString());
}

/// <summary>Measurements in order of size.</summary>
internal sealed class Sample(IEnumerable<double> values)
{
    private readonly double[] _sorted = [.. values.Order()];

    public double Least => _sorted[0];

    public double Median => Quantile(0.5);

    public double Most => _sorted[^1];

    /// <summary>Interpolated between the two nearest measurements.</summary>
    public double Quantile(double share)
    {
        double rank = share * (_sorted.Length - 1);
        return double.Lerp(_sorted[(int)rank], _sorted[(int)Math.Ceiling(rank)], rank % 1);
    }
}
