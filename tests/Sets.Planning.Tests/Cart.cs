namespace Sets.Planning.Tests;

/// <summary>A cart on a line that earns by being near a goal, with a wall, and with every optional part of a model to switch on.</summary>
internal sealed class Cart(double maxForce = 1) : Model(
    0.1,
    [new("x"), new("v", -2, 2) { Branches = true }, new("steps", 0) { IsCounter = true }],
    [new("force", -maxForce, maxForce)])
{
    public static double[] AtRest => [0, 0, 0];

    public double Goal { get; set; } = 1;

    public double Wall { get; set; } = double.PositiveInfinity;

    /// <summary>A plan may end at no more than this speed.</summary>
    public double EndSpeed { get; set; } = double.PositiveInfinity;

    public double EndReward { get; set; }

    /// <summary>The force of each own branch.</summary>
    public double[] OwnForces { get; init; } = [];

    /// <summary>Called at each step of the dynamics.</summary>
    public Action? OnStep { get; set; }

    public int? Stop { get; init; }

    public override int? StopBranch => Stop;

    public override int OwnBranchCount => OwnForces.Length;

    public override void Advance<T>(ReadOnlySpan<T> state, ReadOnlySpan<T> input, T time, Span<T> after)
    {
        OnStep?.Invoke();
        Lane.SinCos(state[0], out T slope, out _);
        after[0] = state[0] + (state[1] * TimeStep);
        after[1] = state[1] + ((input[0] - (slope * 0.1)) * TimeStep);
    }

    public override void UpdateCounters<T>(Span<T> state, T time) => state[2] += 1;

    public override T Reward<T>(ReadOnlySpan<T> state, ReadOnlySpan<T> input, T time) => 1 / (1 + T.Abs(state[0] - Goal));

    public override T IsSafe<T>(ReadOnlySpan<T> before, ReadOnlySpan<T> after, T time) => after[0] < Wall;

    public override T CanEnd<T>(ReadOnlySpan<T> state, T time) => T.Abs(state[1]) <= EndSpeed;

    public override T TerminalReward<T>(ReadOnlySpan<T> state, T time) => (state[0] < -0.5) & EndReward;

    public override void Steer<T>(int branch, ReadOnlySpan<T> state, T time, Span<T> input) => input[0] = OwnForces[branch];
}

internal static class Searches
{
    public static PlannerOptions Options { get; } =
        new()
        {
            Horizon = 31,
            BranchLength = 6,
            SegmentLength = 4,
            MaxSimulations = 400,
            MaxNodes = 5000,
        };

    /// <summary>The paper's tree alone, with what guides it.</summary>
    public static PlannerOptions Tree { get; } = Options with { Without = SearchParts.All };

    public static Plan Search(this Model model, PlannerOptions options, double[]? start = null)
    {
        using var planner = new Planner(model, options);
        var plan = new Plan(model, options.Horizon);
        planner.Search(start ?? Cart.AtRest, plan);
        return plan;
    }

    public static double[] AllInputs(this Plan plan) => [.. Enumerable.Range(0, plan.Steps).SelectMany(k => plan.Input(k).ToArray())];
}
