namespace Sets.Nodes;

internal sealed class PlanCommand : RobotCommand
{
    private readonly Option<bool> _json;
    private readonly Option<string?> _csv, _report;

    public PlanCommand(CommandLine line)
        : base(line, "plan", "Makes one search from sim.start.")
    {
        _json = AddJsonFlag();
        _csv = AddOutput("--csv", "Writes the plan, one row a step.");
        _report = AddReportOutput();
    }

    protected override int Run(ParseResult parsed)
    {
        using NodeSetup setup = SetUp(parsed);
        var search = new SingleSearch(setup);
        using Planner planner = search.CreatePlanner(setup.Robot.Planner);
        var plan = new Plan(search.Model, planner.Options.Horizon);
        SearchStatistics statistics = planner.Search(search.Start, plan);
        if (parsed.GetValue(_csv) is { } csv)
        {
            WholeFile.Write(csv, RunTable.Of(plan, search.Model).WriteCsv);
        }

        var summary = new JsonObject
        {
            ["robot"] = setup.Kind.Name,
            ["value"] = double.IsFinite(plan.Value) ? plan.Value : null,
            ["complete"] = plan.IsComplete,
            ["steps"] = plan.Steps,
            ["simulations"] = statistics.Simulations,
            ["planned_steps"] = statistics.PlannedSteps,
            ["seconds"] = statistics.Seconds,
        };
        bool isUsable = plan.IsComplete || (plan.Steps > 0 && setup.Robot.Loop.AcceptsPartialPlans);
        if (parsed.GetValue(_report) is { } report)
        {
            Trajectory? found = plan.Steps > 0 ? Trajectory.From(plan, LockStep.Origin, search.Model.TimeStep) : null;
            var outcome = new SearchOutcome(found, isUsable ? null : "no safe plan reaches the horizon") { Statistics = statistics };
            PlanReport.Write(report, setup, search, outcome.WithInsideOf(planner), summary);
        }

        Summary.Print(summary, parsed.GetValue(_json));
        return isUsable ? ExitCode.Success : ExitCode.Failure;
    }
}
