namespace Sets.Workbench;

/// <summary>How far searches that use all their time run past it, and what they allocate.</summary>
internal static class DeadlineStudy
{
    public static StudyResult Run(Proving proving, int rounds, double seconds)
    {
        Attempt[] attempts =
        [.. proving.Run(proving.Options with { TimeBudget = seconds, MaxSimulations = 0 }, rounds + 1).Skip(proving.Starts)];
        var late = new Sample(attempts.Select(attempt => attempt.Statistics.Seconds - seconds));
        double[] percentiles = [0, 50, 90, 99, 99.9, 100];
        return new StudyResult(
            "The time by which a search ends after its budget; negative is early. One round over the starts comes first, and is not "
                + "counted.",
            new JsonObject
            {
                ["searches"] = attempts.Length,
                ["seconds"] = seconds,
                ["allocated_bytes"] = attempts.Sum(attempt => attempt.Allocated),
            },
            [
                .. percentiles.Select(percentile => new JsonObject
                {
                    ["percentile"] = percentile,
                    ["late_ms"] = 1000 * late.Quantile(percentile / 100),
                    ["percent_of_period"] = 100 * late.Quantile(percentile / 100) / proving.Period,
                }),
            ],
            [
                new LineChart(
                    "Time past the budget",
                    new Axis("percentile"),
                    new Axis("ms") { Includes = [0] },
                    [new Series("late", [.. Enumerable.Range(0, 1001).Select(i => (i / 10.0, 1000 * late.Quantile(i / 1000.0)))])]),
            ]);
    }
}
