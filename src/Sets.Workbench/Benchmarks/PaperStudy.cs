using Sets.Planning.Inspection;

namespace Sets.Workbench;

/// <summary>
/// The paper's studies, under its exact rule and at equal simulations: value against simulations for each branch length, each baseline at
/// its best branch length and grid, and the tree's confidence by depth.
/// </summary>
internal sealed class PaperStudy(Proving proving, int seeds, Action<string> progress)
{
    private const int CheckpointsPerDecade = 4;

    /// <summary>Under the paper's rule, visits are spread evenly long before this depth.</summary>
    private const int DepthsShown = 12;

    public StudyResult Run()
    {
        PlannerOptions rule = proving.Options.WithPapersRule(exploration: proving.IsBenchmark ? 5 : 1) with { TimeBudget = 0 };
        BadInputException.ThrowIf(
            rule.MaxSimulations == 0, "the paper's study is at equal simulations, so planner.max_simulations must not be 0");
        int decades = (int)(CheckpointsPerDecade * Math.Log10(rule.MaxSimulations));
        long[] checkpoints =
        [
            .. Enumerable
                .Range(0, decades + 1)
                .Reverse()
                .Select(i => (long)(rule.MaxSimulations / Math.Pow(10, (double)i / CheckpointsPerDecade)))
                .Distinct(),
        ];
        Curve[] curves = [.. Variants(rule).Select(options => Measure(options, checkpoints))];
        Curve[] sets = [.. curves.Where(curve => curve.Options.Method == PlannerMethod.Sets)];
        Curve[] best = [.. curves.GroupBy(curve => curve.Options.Method).Select(method => method.MaxBy(curve => curve.Final.Median)!)];
        LineChart Chart(string title, IEnumerable<Curve> lines) =>
            new(title, new Axis("simulations", IsLog: true), new Axis("value"), [.. lines.Select(curve => curve.ToSeries(checkpoints))]);

        return new StudyResult(
            "Mean backups, with every descent from the root and uniform rollouts. Values are the median, least and most of the seeds.",
            new JsonObject { ["seeds"] = seeds, ["simulations"] = rule.MaxSimulations, ["exploration"] = rule.Exploration },
            [.. sets.Concat(best).Distinct().Select(curve => curve.ToRow(checkpoints))],
            [Chart("SETS, by branch length", sets), Chart("Each method at its best", best), Confidence(best[0].Options)]);
    }

    private static bool HasGrid(PlannerMethod method) => method is PlannerMethod.UdMcts or PlannerMethod.UdPs;

    private IEnumerable<PlannerOptions> Variants(PlannerOptions rule)
    {
        int[] lengths = proving.IsBenchmark
            ? [100, 500, 1000, 2000]
            : [.. ((int[])[30, 12, 6, 3]).Select(depth => Math.Max(1, rule.Horizon / depth)).Distinct()];
        return from method in Enum.GetValues<PlannerMethod>().Except([PlannerMethod.Mppi])
               from length in lengths
               from levels in HasGrid(method) ? [3, 5, 7, 11] : (int[])[3]
               select rule with { Method = method, BranchLength = length, GridLevels = levels };
    }

    private Curve Measure(PlannerOptions options, long[] checkpoints)
    {
        string name =
            $"{StudyResult.NameOf(options.Method)}, H {options.BranchLength}{(HasGrid(options.Method) ? $", η {options.GridLevels}" : "")}";
        progress(name);
        double[][] histories =
        [
            .. from seed in Enumerable.Range(0, seeds)
               from attempt in proving.Run(options with { Seed = options.Seed + seed })
               select checkpoints.Select(at => attempt.Planner.Improvements.LastOrDefault(step => step.Simulations <= at).Value).ToArray(),
        ];
        return new Curve(name, options, [.. checkpoints.Select((_, index) => new Sample(histories.Select(history => history[index])))]);
    }

    private LineChart Confidence(PlannerOptions options)
    {
        Series After(long simulations) =>
            new(
                $"{simulations} simulations",
                [
                    .. proving
                        .Run(options with { MaxSimulations = simulations })
                        .Select(attempt => TreeConfidence.ByDepth(attempt.Planner))
                        .First()
                        .Take(DepthsShown)
                        .Select((share, depth) => ((double)depth, share)),
                ],
                SeriesStyle.Marked);

        return new LineChart(
            $"Confidence by depth, H {options.BranchLength}",
            new Axis("depth"),
            new Axis("share of visits") { Includes = [0, 1] },
            [.. ((long[])[100, 10, 1]).Select(divisor => Math.Max(1, options.MaxSimulations / divisor)).Distinct().Select(After)],
            "The share of all simulations that passed through the most visited node of a depth.");
    }

    private sealed record Curve(string Name, PlannerOptions Options, Sample[] Values)
    {
        public Sample Final => Values[^1];

        public Series ToSeries(long[] checkpoints) => new(Name, [.. checkpoints.Zip(Values, (x, values) => ((double)x, values.Median))])
        {
            Spread = [.. Values.Select(values => (values.Least, values.Most))],
        };

        public JsonObject ToRow(long[] checkpoints)
        {
            double After(long simulations) => Values[Math.Max(0, Array.FindLastIndex(checkpoints, at => at <= simulations))].Median;
            return new JsonObject
            {
                ["method"] = StudyResult.NameOf(Options.Method),
                ["branch_length"] = Options.BranchLength,
                ["grid_levels"] = HasGrid(Options.Method) ? Options.GridLevels : null,
                ["after_a_hundredth"] = After(Options.MaxSimulations / 100),
                ["after_a_tenth"] = After(Options.MaxSimulations / 10),
                ["value"] = Final.Median,
                ["least"] = Final.Least,
                ["most"] = Final.Most,
            };
        }
    }
}
