namespace Sets.Planning.Tests;

/// <summary>What a search skips to save time must not cost it a plan.</summary>
public class ShortcutTests
{
    private static PlannerOptions Options { get; } = new() { Horizon = 30, BranchLength = 3, MaxSimulations = 600 };

    [Fact]
    public void A_search_ends_once_its_plan_earns_all_that_there_is()
    {
        (Plan plan, SearchStatistics statistics) = Search(new Slider(pay: 1));
        Assert.Equal((true, 1), (plan.IsComplete, plan.Value));
        Assert.InRange(statistics.Simulations, 1, 100);
    }

    [Theory]
    [InlineData(double.PositiveInfinity)]
    [InlineData(30)]
    public void It_goes_on_while_a_richer_end_may_exist(double most)
    {
        (Plan plan, SearchStatistics statistics) = Search(new PaidAtEnd(most));
        Assert.Equal(600, statistics.Simulations);
        Assert.InRange(plan.State(30)[0], 2.9, 3.01);
    }

    [Fact]
    public void A_model_that_pays_over_1_is_still_searched_and_polished()
    {
        var slider = new Slider(pay: 2, payForDistance: 1);
        (Plan plan, SearchStatistics statistics) = Search(slider);
        Assert.Equal(600, statistics.Simulations);
        Assert.True(plan.Value > Search(slider, SearchParts.Polish).Plan.Value + 0.01);
    }

    [Fact]
    public void Floats_and_doubles_take_the_same_modes()
    {
        // One simulation of a sampling method is one random path, which is the same under either rule.
        Plan With(Backup backup, int seed)
        {
            PlannerOptions options = Options with { Method = PlannerMethod.SePs, Backup = backup, MaxSimulations = 1, Seed = seed };
            var rover = new Rover();
            using var planner = new Planner(rover, options);
            var plan = new Plan(rover, options.Horizon);
            planner.Search([3, 3, 0.4, 0.5, 0], plan);
            return plan;
        }

        double[] errors = [.. Enumerable.Range(0, 8).SelectMany(seed =>
            With(Backup.Best, seed).AllInputs().Zip(With(Backup.Mean, seed).AllInputs(), (a, b) => Math.Abs(a - b)))];
        Assert.InRange(errors.Max(), 1e-12, 1e-3);
    }

    [Fact]
    public void A_kept_wavefront_follows_a_new_wall_and_a_new_goal()
    {
        (double, double, double, double)[] boxes = [(4, 3, 0.1, 1)];
        var rover = new Rover(boxes);
        using var planner = new Planner(rover, Rover.Options with { Horizon = 20, MaxSimulations = 5000 });
        var plan = new Plan(rover, 20);
        GoalStatus Status() => planner.Search(Rover.Start, plan).Goal;
        Assert.Equal((GoalStatus.UnderWay, GoalStatus.UnderWay), (Status(), Status()));
        boxes[0] = (4, 3, 0.1, 4);
        Assert.Equal(GoalStatus.Unreachable, Status());
        rover.Wanted[0] = new Goal([3, 0.3, 0, 0], 0.03);
        Assert.Equal((GoalStatus.UnderWay, GoalStatus.UnderWay), (Status(), Status()));
        rover.Wanted[0] = new Goal([5.2, 3, 0, 0], 0.03);
        Assert.Equal(GoalStatus.Unreachable, Status());
    }

    private static (Plan Plan, SearchStatistics Statistics) Search(Model model, SearchParts without = default)
    {
        using var planner = new Planner(model, Options with { Without = without });
        var plan = new Plan(model, Options.Horizon);
        return (plan, planner.Search([0], plan));
    }

    private class Slider(double pay, double payForDistance = 0) : Model(0.1, [new("x", -5, 5)], [new("v", -1, 1)])
    {
        public override void Advance<T>(ReadOnlySpan<T> state, ReadOnlySpan<T> input, T time, Span<T> after) =>
            after[0] = state[0] + (input[0] * TimeStep);

        public override T Reward<T>(ReadOnlySpan<T> state, ReadOnlySpan<T> input, T time) => pay + (state[0] * payForDistance);
    }

    private sealed class PaidAtEnd(double most) : Slider(pay: 1)
    {
        public override double MostTerminalReward => most;

        public override T TerminalReward<T>(ReadOnlySpan<T> state, T time) => state[0] * 6;
    }
}
