namespace Sets.Workbench;

/// <summary>The report of one search: a run in which the robot follows that plan exactly.</summary>
internal static class PlanReport
{
    private const int MostInstants = 1500;

    /// <summary>The search is run again with these shares of its simulations, for its confidence then.</summary>
    private static readonly double[] EarlierShares = [0.1, 0.01];

    public static void Write(string path, NodeSetup setup, SingleSearch problem, SearchOutcome search, JsonObject summary)
    {
        var report = new RunReport(setup) { Trail = "plan", Searches = { MostNodes = int.MaxValue } };
        report.Searches.Earlier =
            search.Confidence.Count == 0
                ? []
                :
                [
                    .. EarlierShares
                        .Select(share => (long)(share * search.Statistics.Simulations))
                        .Where(count => count >= 10)
                        .Select(count => Repeat(problem, count)),
                ];
        var first = new Cycle(LockStep.Origin, search.Failure is null ? LoopMode.Planning : LoopMode.Stopped, search.Failure ?? "")
        {
            World = problem.World,
            Search = search,
            Trajectory = search.Plan,
        };
        if (search.Plan is not { } plan)
        {
            report.Add(first);
        }
        else
        {
            foreach (int step in Json.Spaced(plan.Steps + 1, MostInstants))
            {
                report.Add(
                    first with
                    {
                        Time = plan.TimeOf(step),
                        World =
                            step == 0
                                ? problem.World
                                : Later(problem.World, plan, step),
                        Command = plan.InputAt(plan.TimeOf(step)).ToArray(),
                        Search = step == 0 ? search : null,
                    });
            }
        }

        report.Write(path, "one search", summary);
    }

    /// <summary>The world as a plan expects it to be, at one of its steps.</summary>
    private static Snapshot Later(Snapshot world, Trajectory plan, int step) =>
        world.After(plan.TimeOf(step) - world.Stamp) with { Stamp = plan.TimeOf(step), State = plan.State(step).ToArray() };

    private static SearchOutcome Repeat(SingleSearch problem, long simulations)
    {
        using var planner = new Planner(problem.Model, problem.Robot.Planner with { MaxSimulations = simulations, TimeBudget = 0 });
        return new SearchOutcome(null, null)
        {
            Statistics = planner.Search(problem.Start, new Plan(problem.Model, planner.Options.Horizon)),
        }.WithInsideOf(planner);
    }
}
