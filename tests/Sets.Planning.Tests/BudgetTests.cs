using Sets.Planning.Search;
using static Sets.Planning.Tests.Searches;

namespace Sets.Planning.Tests;

/// <summary>It runs alone, as another test's collection would be counted among this thread's allocations.</summary>
[Collection(nameof(BudgetTests)), CollectionDefinition(nameof(BudgetTests), DisableParallelization = true)]
public class BudgetTests
{
    private static readonly PlannerOptions Long = Options with { Horizon = 120 };

    public static TheoryData<PlannerMethod> Methods => PlannerTests.Methods;

    [Theory, MemberData(nameof(Methods))]
    public void A_search_makes_its_simulations_and_allocates_nothing(PlannerMethod method)
    {
        var cart = new Cart { OwnForces = [0] };
        double[] start = Cart.AtRest;
        using var planner = new Planner(cart, Long with { Method = method, MaxNodes = 500, BeamShare = 0.5, MixShare = 0.5 });
        var plan = new Plan(cart, Long.Horizon);
        planner.Search(start, plan);
        planner.Search(start, plan, guess: plan);
        GC.Collect();
        long before = GC.GetAllocatedBytesForCurrentThread();
        SearchStatistics statistics = planner.Search(start, plan, guess: plan);
        Assert.Equal(0, GC.GetAllocatedBytesForCurrentThread() - before);
        Assert.Equal(400, statistics.Simulations);
    }

    [Fact]
    public void Planned_steps_are_the_steps_in_the_tree()
    {
        var cart = new Cart { Wall = 1.2 };
        using var planner = new Planner(cart, Tree with { Horizon = 120, MaxNodes = 20_000 });
        SearchStatistics statistics = planner.Search(Cart.AtRest, new Plan(cart, Long.Horizon));
        NodePool tree = planner.Tree!;
        Assert.Equal(
            Enumerable.Range(1, tree.Count - 1).Sum(node => tree.Point(node)[2] - tree.Point(tree[node].Parent)[2]),
            statistics.PlannedSteps);
    }

    [Fact]
    public void Own_branches_run_together_and_are_not_linearised()
    {
        // A linearisation makes four calls, which would double those of a segment of four steps.
        int calls = 0;
        var cart = new Cart { OwnForces = [0, 0.01], OnStep = () => calls++ };
        PlannerOptions options = Tree with { Horizon = 120, BranchLength = 4, OwnShare = 0.8, VectorBits = 512, MaxNodes = 20_000 };
        using var planner = new Planner(cart, options);
        long steps = planner.Search(Cart.AtRest, new Plan(cart, Long.Horizon)).PlannedSteps;
        Assert.InRange(8.0 * calls / steps, 1, 1.6);
    }

    [Fact]
    public void The_papers_rule_visits_children_as_its_bonus_says()
    {
        // With one decision, the visits follow from the three leaves' values alone.
        var cart = new Cart { Goal = 3 };
        PlannerOptions paper = Options with
        {
            Horizon = 10,
            BranchLength = 10,
            Backup = Backup.Mean,
            RefineShare = 0,
            Exploration = 0.1,
            CompletionBonus = 0,
            MaxSimulations = 5000,
        };
        using var planner = new Planner(cart, paper);
        planner.Search(Cart.AtRest, new Plan(cart, 10));
        Node[] leaves = [.. Enumerable.Range(1, planner.Tree!.Count - 1).Select(node => planner.Tree[node])];
        double[] scores = [.. leaves.Select(leaf => (leaf.Earned / 10) + (0.1 * Math.Sqrt(5000) / leaf.Visits))];
        Assert.Equal(3, leaves.Length);
        Assert.Equal(5000, leaves.Sum(leaf => leaf.Visits));
        Assert.Equal(scores.Min(), scores.Max(), 5e-4);
        Assert.True(leaves.Max(leaf => leaf.Visits) > 3000);
    }

    [Fact]
    public void A_full_pool_does_not_end_the_search()
    {
        var cart = new Cart();
        using var planner = new Planner(cart, Long with { MaxNodes = 100, MaxSimulations = 2000 });
        Assert.Equal(2000, planner.Search(Cart.AtRest, new Plan(cart, Long.Horizon)).Simulations);
        Assert.InRange(planner.Tree!.Count, 1, 100);
        Assert.True(planner.Improvements[^1].Simulations > 100);
    }

    [Fact]
    public void A_search_ends_when_every_path_has_been_tried()
    {
        var cart = new Cart();
        using var planner = new Planner(cart, Tree with { Horizon = 18, MaxSimulations = 1000, RefineShare = 0 });
        Assert.Equal(3 * 3 * 3, planner.Search(Cart.AtRest, new Plan(cart, 18)).Simulations);
    }

    [Theory]
    [InlineData(1)]
    [InlineData(2)]
    public void A_cancelled_search_returns_its_best_so_far(int threads)
    {
        using var source = new CancellationTokenSource();
        int steps = 0;
        var cart = new Cart { OnStep = () => (Interlocked.Increment(ref steps) == 20_000 ? source : null)?.Cancel() };
        using var planner = new Planner(cart, Long with { MaxSimulations = 0, Threads = threads });
        var plan = new Plan(cart, Long.Horizon);
        planner.Search(Cart.AtRest, plan, cancellation: source.Token);
        Assert.True(plan.IsComplete);
    }

    [Fact]
    public void A_time_budget_alone_ends_a_search()
    {
        Plan plan = new Cart().Search(Long with { MaxSimulations = 0, TimeBudget = 0.02, Threads = 2 });
        Assert.InRange(plan.Steps, 1, Long.Horizon);
    }

    [Theory]
    [InlineData(1)]
    [InlineData(3)]
    public void What_a_model_throws_reaches_the_caller_and_the_planner_lives_on(int threads)
    {
        int steps = 0;
        var cart = new Cart { OnStep = () => _ = Interlocked.Increment(ref steps) == 500 ? throw new TimeoutException() : 0 };
        using var planner = new Planner(cart, Long with { Threads = threads });
        var plan = new Plan(cart, Long.Horizon);
        Assert.Throws<TimeoutException>(() => planner.Search(Cart.AtRest, plan));
        planner.Search(Cart.AtRest, plan);
        Assert.True(plan.IsComplete);
    }

    [Fact]
    public void Warming_up_changes_no_plan()
    {
        var cart = new Cart();
        using var planner = new Planner(cart, Long);
        var plan = new Plan(cart, Long.Horizon);
        planner.WarmUp(Cart.AtRest);
        planner.Search(Cart.AtRest, plan);
        Assert.Equal(cart.Search(Long).AllInputs(), plan.AllInputs());
    }
}
