using Sets.Planning.Inspection;

namespace Sets.Workbench;

/// <summary>
/// One search as the paper shows it: its tree, the Gramian's spectrum, value against simulations, and confidence by depth.
/// </summary>
internal sealed class SearchViews(Robot robot, Model model)
{
    private const int MostPoints = 80, MostModes = 16;

    /// <summary>A smaller part of a mode would be drawn white.</summary>
    private const double Faintest = 0.005;

    /// <summary>The baselines have no modes.</summary>
    private readonly GramianSpectrum? _spectrum = robot.Planner.Method is PlannerMethod.Sets or PlannerMethod.SePs
        ? new(model, robot.Planner)
        : null;

    /// <summary>How many of a tree's most visited nodes are drawn.</summary>
    public int MostNodes { get; set; } = 250;

    /// <summary>The same search stopped sooner, to show how its confidence grew.</summary>
    public IReadOnlyList<SearchOutcome> Earlier { get; set; } = [];

    /// <param name="cycle">A cycle with a search and a world.</param>
    /// <param name="lastInput">The input in force before it.</param>
    public JsonObject Describe(Cycle cycle, double[] lastInput)
    {
        SearchOutcome search = cycle.Search!;
        TreeNode[] nodes = [.. search.Tree.Take(MostNodes)];
        IBlock?[] blocks = [Spectrum(cycle, lastInput), Value(search), Confidence(search)];
        string tree = nodes.Length == 0 ? ""
            : nodes.Length == search.TreeNodes ? $" The map shows all its {nodes.Length:N0} nodes."
            : $" The map shows the {nodes.Length:N0} most visited of its {search.TreeNodes:N0} nodes.";
        return new JsonObject
        {
            ["note"] = $"{search.Statistics.Simulations:N0} simulations in {1000 * search.Statistics.Seconds:N1} ms; "
                + $"{search.Failure ?? $"a plan of value {search.Plan?.Value:G4}"}.{tree}",
            ["blocks"] = Json.List(blocks.OfType<IBlock>(), block => block.ToJson()),
            ["tree"] = new JsonObject
            {
                ["parents"] = Json.List(nodes, node => node.Parent),
                ["visits"] = Json.List(nodes, node => node.Visits),
                ["bodies"] = Json.List(Enumerable.Range(0, robot.Bodies.Count), body =>
                    Json.Line([.. nodes.Select(node => robot.Place(body, node.State))], MostNodes)),
            },
        };
    }

    private static LineChart Value(SearchOutcome search)
    {
        (long Simulations, double Value)[] steps = [.. search.Improvements, .. search.Improvements.TakeLast(1).Select(
            last => (search.Statistics.Simulations, last.Value))];
        (double, double)[] points =
        [.. Json.Spaced(steps.Length, MostPoints).Select(i => (Math.Max(1.0, steps[i].Simulations), steps[i].Value))];
        return new LineChart(
            "Value against simulations",
            new Axis("simulations", IsLog: true),
            new Axis("value"),
            [new Series("best plan", points, SeriesStyle.Steps)],
            "If it still rises at the right, a larger budget would pay. Any drop is the first plan that is safe to the horizon.");
    }

    private Heatmap? Spectrum(Cycle cycle, double[] lastInput)
    {
        if (_spectrum is null)
        {
            return null;
        }

        double[] start = cycle.Search!.Plan?.State(0).ToArray() ?? cycle.World!.State;
        robot.Prepare(model, cycle.World!, cycle.Search.Plan?.Start ?? cycle.Time, start);
        Mode[] modes = _spectrum.At(start, lastInput);
        Mode[] shown = [.. modes.Take(MostModes)];
        ILookup<bool, int> moves = Enumerable.Range(0, model.DynamicStateCount)
            .ToLookup(state => shown.Any(mode => Math.Abs(mode.Direction[state]) >= Faintest));
        string still = string.Join(", ", moves[false].Select(state => model.States[state].Name));
        return new Heatmap(
            modes.Length > MostModes ? $"The Gramian's spectrum: {MostModes} of {modes.Length} modes" : "The Gramian's spectrum",
            moves[true].Select(state => model.States[state].Name),
            shown.Select(mode => (mode.Eigenvalue, moves[true].Select(state => mode.Direction[state]).ToArray())),
            "A column is a mode at the plan's start, under its eigenvalue: the states that move together. Blue is positive, orange "
                + $"negative.{(still.Length > 0 ? $" In none of them: {still}." : "")}");
    }

    private LineChart? Confidence(SearchOutcome search)
    {
        double branch = robot.Planner.BranchLength * model.TimeStep, horizon = robot.Planner.Horizon * model.TimeStep;
        Series Line(SearchOutcome at) => new(
            $"{at.Statistics.Simulations:N0} simulations",
            [.. Json.Spaced(at.Confidence.Count, MostPoints).Select(depth => (Math.Min(depth * branch, horizon), at.Confidence[depth]))],
            at.Confidence.Count <= 20 ? SeriesStyle.Marked : SeriesStyle.Line);
        return search.Confidence.Count == 0 ? null : new LineChart(
            "Confidence by depth",
            new Axis($"depth (s), at {branch:G3} s a branch"),
            new Axis("share of all visits") { Includes = [0, 1] },
            [.. Earlier.Prepend(search).Select(Line)],
            "The most visited node at each depth. Where this is high, the search has made up its mind.");
    }
}
