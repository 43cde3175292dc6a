using System.CommandLine;
using System.Text.Json.Nodes;
using Dynobench;
using Sets.Planning;

var file = new Argument<string>("PROBLEM.yaml");
var seconds = new Option<double>("--seconds") { Description = "The search's time; 0 is no limit.", DefaultValueFactory = _ => 3 };
var simulations = new Option<long>("--simulations") { Description = "A budget that repeats exactly, with --seconds 0." };
var seed = new Option<long>("--seed");
var csv = new Option<string?>("--csv") { Description = "Receives the plan: t, the states, the inputs." };
var tolerance = new Option<double>("--tolerance") { Description = "The goal's radius.", DefaultValueFactory = _ => 0.03 };
var without = new Option<SearchParts[]>("--without") { Description = "A part of the search to leave out. It may be repeated." };
var command = new RootCommand("Plans for one Dynobench problem on one thread. Exits with 1 if no plan arrives.")
{
    file, seconds, simulations, seed, csv, tolerance, without,
};
command.SetAction(given =>
{
    try
    {
        return Solve(given);
    }
    catch (Exception error) when (error is IOException or UnauthorizedAccessException or InvalidDataException or ArgumentException)
    {
        Console.Error.WriteLine($"{given.GetValue(file)}: {error.Message}");
        return 2;
    }
});
ParseResult parsed = command.Parse(args);
int code = parsed.Invoke();
return parsed.Errors.Count > 0 ? 2 : code;

int Solve(ParseResult given)
{
    // A hair inside, so that another program's rounding agrees that the plan has arrived.
    Problem problem = Problem.Read(given.GetRequiredValue(file)) with { Tolerance = given.GetValue(tolerance) * (1 - 1e-9) };
    var model = Body.Of(problem);
    using var planner = new Planner(model, new PlannerOptions
    {
        Horizon = model.Horizon,
        TimeBudget = given.GetValue(seconds),
        MaxSimulations = given.GetValue(simulations),
        Seed = given.GetValue(seed),
        Without = (given.GetValue(without) ?? []).Aggregate(SearchParts.None, (all, part) => all | part),
    });
    var plan = new Plan(model, model.Horizon);
    planner.WarmUp(problem.Start);
    SearchStatistics search = planner.Search(problem.Start, plan);
    if (given.GetValue(csv) is { } path)
    {
        File.WriteAllLines(path, Rows(model, plan));
    }

    Console.WriteLine(new JsonObject
    {
        ["first_seconds"] = search.FirstArrivalSeconds,
        ["duration"] = plan.HasArrived ? Math.Round(plan.Steps * model.TimeStep, 9) : null,
        ["goal"] = search.Goal.ToString(),
        ["seconds"] = search.Seconds,
    }.ToJsonString());
    return plan.HasArrived ? 0 : 1;
}

static IEnumerable<string> Rows(Model model, Plan plan) => Enumerable.Range(0, plan.Steps + 1)
    .Select(k => string.Join(',', [k * model.TimeStep, .. plan.State(k), .. k < plan.Steps ? plan.Input(k) : plan.Input(0)]))
    .Prepend(string.Join(',', model.States.Concat(model.Inputs).Select(variable => variable.Name).Prepend("t")));
