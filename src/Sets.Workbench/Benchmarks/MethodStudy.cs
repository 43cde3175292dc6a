namespace Sets.Workbench;

/// <summary>
/// Every method on the same budget. The robot's own method runs as it is configured. Each other one first has its settings tuned, one at
/// a time and on a seed of its own, and keeps the model's own branches and the search's options wherever they apply to it.
/// </summary>
internal sealed class MethodStudy(Proving proving, int seeds, double seconds, Action<string> progress)
{
    public StudyResult Run()
    {
        PlannerOptions budgeted =
            seconds > 0 ? proving.Options with { TimeBudget = seconds, MaxSimulations = 0 } : proving.Options with { TimeBudget = 0 };
        List<JsonObject> rows = [];
        List<Sample> samples = [];
        foreach (PlannerMethod method in Enum.GetValues<PlannerMethod>())
        {
            progress(StudyResult.NameOf(method));
            (PlannerOptions options, string setting) =
                method == budgeted.Method ? (budgeted, "as configured") : Tune(budgeted with { Method = method });
            Attempt[][] attempts =
            [.. Enumerable.Range(0, seeds).Select(seed => proving.Run(options with { Seed = options.Seed + seed }).ToArray())];
            Attempt[] all = [.. attempts.SelectMany(each => each)];
            var values = new Sample(attempts.Select(each => each.Average(attempt => attempt.Value)));
            samples.Add(values);
            rows.Add(new JsonObject
            {
                ["method"] = StudyResult.NameOf(method),
                ["setting"] = setting,
                ["value"] = values.Median,
                ["least"] = values.Least,
                ["most"] = values.Most,
                ["complete"] = all.Average(attempt => attempt.IsComplete ? 1 : 0),
                ["simulations"] = Math.Round(all.Average(attempt => attempt.Statistics.Simulations)),
                ["planned_steps"] = Math.Round(all.Average(attempt => attempt.Statistics.PlannedSteps)),
            });
        }

        var medians = new Series("median, least to most", [.. samples.Select((one, x) => ((double)x, one.Median))], SeriesStyle.Dots)
        {
            Spread = [.. samples.Select(one => (one.Least, one.Most))],
        };
        return new StudyResult(
            "A seed's value is its mean over the starts; a plan that the node would not publish is worth 0. The table has the median, "
                + "least and most of the seeds.",
            new JsonObject { ["seeds"] = seeds, ["seconds"] = seconds },
            rows,
            [
                new LineChart(
                    "Value on the same budget",
                    new Axis("method") { Categories = [.. Enum.GetValues<PlannerMethod>().Select(StudyResult.NameOf)] },
                    new Axis("value"),
                    [medians]),
            ]);
    }

    /// <summary>Tries each knob's values in turn, keeping the best. A value must win outright to displace the one in place.</summary>
    private (PlannerOptions Options, string Setting) Tune(PlannerOptions options)
    {
        double Score(PlannerOptions trial) => proving.Run(trial with { Seed = ~trial.Seed }).Average(attempt => attempt.Value);
        Knob[] knobs = [.. KnobsOf(options)];
        double best = Score(options);
        foreach (Knob knob in knobs)
        {
            foreach (double value in knob.Values.Except([knob.Get(options)]).ToArray())
            {
                PlannerOptions trial = knob.Set(options, value);
                double score = Score(trial);
                (best, options) = score > best ? (score, trial) : (best, options);
            }
        }

        return (options, string.Join(", ", knobs.Select(knob => $"{knob.Name} {knob.Get(options)}")));
    }

    private static IEnumerable<Knob> KnobsOf(PlannerOptions own)
    {
        if (own.Method is PlannerMethod.UdMcts or PlannerMethod.UdPs)
        {
            yield return new("grid_levels", [3, 5, 7, 11], o => o.GridLevels, (o, value) => o with { GridLevels = (int)value });
        }
        else if (own.Method is PlannerMethod.DpwMcts)
        {
            yield return new(
                "widening_exponent", [0.25, 0.5, 0.75], o => o.WideningExponent, (o, value) => o with { WideningExponent = value });
        }
        else if (own.Method is PlannerMethod.Mppi)
        {
            yield return new("mppi_noise", [0.02, 0.08, 0.3, 0.8], o => o.MppiNoise, (o, value) => o with { MppiNoise = value });
            yield return new("mppi_temperature", [0.02, 0.1], o => o.MppiTemperature, (o, value) => o with { MppiTemperature = value });
        }

        if (own.Method is PlannerMethod.Sets or PlannerMethod.SePs)
        {
            yield return new("mode_scales", [0.25, 0.5, 1], o => o.ModeScales[0], (o, value) => o with { ModeScales = [value] });
        }

        if (own.Method is not PlannerMethod.Mppi)
        {
            yield return new("own_share", [0, 0.9], o => o.OwnShare, (o, value) => o with { OwnShare = value });
            yield return new("repeat_share", [0, 0.7], o => o.RepeatShare, (o, value) => o with { RepeatShare = value });
        }

        if (own.Method is PlannerMethod.UdMcts or PlannerMethod.DpwMcts)
        {
            yield return new("beam_share", [0, 0.6], o => o.BeamShare, (o, value) => o with { BeamShare = value });
            yield return new("rejoin_share", [0, 0.5], o => o.RejoinShare, (o, value) => o with { RejoinShare = value });
        }

        // A tree needs room in its pool for two whole paths.
        int shortest = (own.Horizon / ((own.MaxNodes / 2) - 1)) + 1;
        IEnumerable<double> lengths = ((double[])[0.2, 0.5, 1, 2]).Select(factor =>
            Math.Max(shortest, Math.Round(factor * own.BranchLength)));
        yield return new("branch_length", [.. lengths], o => o.BranchLength, (o, value) => o with { BranchLength = (int)value });
    }

    private sealed record Knob(
        string Name, double[] Values, Func<PlannerOptions, double> Get, Func<PlannerOptions, double, PlannerOptions> Set);
}
