using System.CommandLine;
using System.Text.Json.Nodes;
using Sets.Cli.Output;
using Sets.Nodes.Hosting;
using Sets.Nodes.Simulation;
using Sets.Planning;
using Sets.Ros;

namespace Sets.Cli.Commands;

internal sealed class PlanCommand : RobotCommand
{
    private readonly Option<bool> _json;
    private readonly Option<string?> _csv;

    public PlanCommand(CommandLine line)
        : base(line, "plan", "Makes one search from sim.start.") =>
        (_json, _csv) = (AddJsonFlag(), AddOutput("--csv", "Writes the plan, one row a step."));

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
        Summary.Print(summary, parsed.GetValue(_json));
        return plan.IsComplete || (plan.Steps > 0 && setup.Robot.Loop.AcceptsPartialPlans) ? ExitCode.Success : ExitCode.Failure;
    }
}
