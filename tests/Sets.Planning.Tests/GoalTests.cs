namespace Sets.Planning.Tests;

/// <summary>It runs alone, for the test that counts allocations.</summary>
[Collection(nameof(BudgetTests))]
public class GoalTests
{
    [Fact]
    public void A_plan_leaves_a_trap_and_ends_on_the_first_step_that_is_at_the_goal()
    {
        (Plan plan, SearchStatistics statistics) = Search(new Rover(Rover.Trap), Rover.Options);
        double Miss(int k) => plan.State(k).ToArray() is [var x, var y, var yaw, var v, _]
            ? double.Hypot(double.Hypot(x - 5.2, y - 3), double.Hypot(Math.IEEERemainder(yaw - (Math.PI / 2), Math.Tau), v))
            : double.NaN;
        Assert.Equal((true, true, GoalStatus.Reached), (plan.HasArrived, plan.IsComplete, statistics.Goal));
        Assert.True(Miss(plan.Steps) <= 0.03 && Miss(plan.Steps - 1) > 0.03);
        Assert.InRange(Enumerable.Range(0, plan.Steps).Min(k => plan.State(k)[0]), 0, 1.7);
        Assert.Equal(plan.Steps, plan.State(plan.Steps)[4]);
        Assert.InRange(statistics.FirstArrivalSeconds!.Value, 0, statistics.Seconds);
    }

    /// <summary>It takes 1 s to reach 1 m/s and 1 s to stop, so 2.2 m take 3.2 s. The tolerance is worth about a step.</summary>
    [Fact]
    public void In_the_open_it_takes_the_least_time_that_the_limits_allow()
    {
        var rover = new Rover();
        rover.Wanted[0] = new Goal([5.2, 3, 0, 0], 0.03);
        Assert.InRange(Search(rover, Rover.Options).Plan.Steps, 31, 32);
    }

    [Fact]
    public void A_goal_may_be_a_region_and_the_nearer_of_two_is_taken()
    {
        var rover = new Rover();
        rover.Wanted[0] = new Goal([0.5, 5.5], 0.3);
        rover.Wanted.Add(new Goal([double.NaN, 1], 0.5));
        Plan plan = Search(rover, Rover.Options).Plan;
        Assert.True(plan.HasArrived);
        Assert.InRange(plan.State(plan.Steps)[1], 1.4, 1.5);
    }

    [Fact]
    public void A_goal_beyond_the_horizon_is_neared_by_the_way_round_and_reached_by_later_searches()
    {
        var rover = new Rover(Rover.Trap);
        PlannerOptions options = Rover.Options with { Horizon = 60, BranchLength = 4, MaxSimulations = 1500 };
        using var planner = new Planner(rover, options);
        var plan = new Plan(rover, options.Horizon);
        Assert.Equal(GoalStatus.UnderWay, planner.Search(Rover.Start, plan).Goal);
        Assert.InRange(Enumerable.Range(0, plan.Steps).Min(k => plan.State(k)[0]), 0, 1.7);
        for (int cycle = 0; cycle < 8 && !plan.HasArrived; cycle++)
        {
            plan.CopyFrom(plan, skip: 20);
            planner.Search(plan.State(0).ToArray(), plan, guess: plan);
        }

        Assert.True(plan.HasArrived);
    }

    [Fact]
    public void Without_the_wavefront_the_same_plan_stays_in_the_trap()
    {
        PlannerOptions options = Rover.Options with { Horizon = 60, BranchLength = 4, Without = SearchParts.Wavefront };
        Assert.InRange(Search(new Rover(Rover.Trap), options).Plan.State(60)[0], 3, 3.7);
    }

    [Theory]
    [InlineData(4, 3, GoalStatus.Unsafe)]
    [InlineData(7, 3, GoalStatus.Unsafe)]
    [InlineData(5.2, 3, GoalStatus.Unreachable)]
    public void A_goal_that_cannot_be_had_gets_a_safe_plan_and_the_reason(double x, double y, GoalStatus expected)
    {
        var rover = new Rover((4, 3, 0.1, 4));
        rover.Wanted[0] = new Goal([x, y, 0, 0], 0.03);
        (Plan plan, SearchStatistics statistics) = Search(rover, Rover.Options with { MaxSimulations = 500 });
        Assert.Equal((expected, true, false, null), (statistics.Goal, plan.IsComplete, plan.HasArrived, statistics.FirstArrivalSeconds));
        Assert.All(Enumerable.Range(0, plan.Steps + 1), k => Assert.InRange(plan.State(k)[0], 0, 3.7));
    }

    [Fact]
    public void A_door_that_the_first_lattice_misses_is_found_by_a_finer_one()
    {
        var rover = new Rover((4, 1.39, 0.1, 1.39), (4, 4.61, 0.1, 1.39));
        Assert.True(Search(rover, Rover.Options).Plan.HasArrived);
        Assert.Equal(GoalStatus.UnderWay, Search(rover, Rover.Options with { Horizon = 20, MaxSimulations = 80_000 }).Statistics.Goal);
    }

    [Theory]
    [InlineData(1)]
    [InlineData(2)]
    public void The_plan_is_the_same_each_time_and_at_every_vector_width(int threads)
    {
        double[] At(int bits) =>
            Search(new Rover(Rover.Trap), Rover.Options with { VectorBits = bits, Threads = threads }).Plan.AllInputs();
        double[] scalar = At(64);
        Assert.All([128, 256, 256, 512], bits => Assert.Equal(scalar, At(bits)));
    }

    [Fact]
    public void A_search_for_a_goal_allocates_nothing()
    {
        var rover = new Rover(Rover.Trap);
        double[] start = Rover.Start;
        using var planner = new Planner(rover, Rover.Options);
        var plan = new Plan(rover, Rover.Options.Horizon);
        planner.Search(start, plan);
        planner.Search(start, plan, guess: plan);
        long before = GC.GetAllocatedBytesForCurrentThread();
        SearchStatistics statistics = planner.Search(start, plan, guess: plan);
        Assert.Equal(0, GC.GetAllocatedBytesForCurrentThread() - before);
        Assert.Equal((true, 3000), (plan.HasArrived, statistics.Simulations));
    }

    [Fact]
    public void A_guess_that_arrives_is_kept_by_the_shortest_search()
    {
        var rover = new Rover(Rover.Trap);
        Plan plan = Search(rover, Rover.Options).Plan;
        int steps = plan.Steps;
        using var planner = new Planner(rover, Rover.Options with { MaxSimulations = 1 });
        plan.CopyFrom(plan, skip: 7);
        planner.Search(plan.State(0).ToArray(), plan, guess: plan);
        Assert.Equal((true, steps - 7), (plan.HasArrived, plan.Steps));
    }

    [Theory, MemberData(nameof(PlannerTests.Methods), MemberType = typeof(PlannerTests))]
    public void Arriving_ends_the_plan_of_every_method(PlannerMethod method)
    {
        var rover = new Rover();
        rover.Wanted[0] = new Goal([4.5, 3], 1);
        Plan plan = Search(rover, Rover.Options with { Method = method, MaxSimulations = 300 }).Plan;
        Assert.True(plan.HasArrived);
        Assert.InRange(plan.Steps, 10, 25);
    }

    public static TheoryData<SearchParts> Parts => [.. Enum.GetValues<SearchParts>()];

    [Theory, MemberData(nameof(Parts))]
    public void Any_part_may_be_left_out_and_then_the_search_is_another(SearchParts part)
    {
        PlannerOptions options = Rover.Options with { Horizon = 70, BranchLength = 4, MaxSimulations = 3000 };
        (Plan plan, SearchStatistics statistics) = Search(new Rover(Rover.Trap), options with { Without = part });
        Assert.True(plan.IsComplete);
        Assert.Equal(part == SearchParts.None, statistics.PlannedSteps == Search(new Rover(Rover.Trap), options).Statistics.PlannedSteps);
    }

    [Fact]
    public void A_goal_that_cannot_be_meant_is_refused()
    {
        static string Refusal(Action act) => Assert.Throws<ArgumentException>(act).Message;
        Assert.Contains("at least one state", Refusal(() => _ = new Goal([double.NaN], 1)));
        Assert.Contains("positive tolerances", Refusal(() => _ = new Goal([1], 0)));
        Assert.Contains("finite values", Refusal(() => _ = new Goal([double.PositiveInfinity], 1)));
        Assert.Contains("1 tolerance or 3", Refusal(() => _ = new Goal([1, 2, 3], 1, 1)));

        var rover = new Rover();
        using var planner = new Planner(rover, Rover.Options);
        rover.Wanted[0] = new Goal([1, 1, 0, 0, 5], 1);
        Assert.Contains("before its counters", Refusal(() => planner.Search(Rover.Start, new Plan(rover, Rover.Options.Horizon))));
        rover.Wanted.Add(null);
        Assert.Contains("had places for 1", Refusal(() => planner.Search(Rover.Start, new Plan(rover, Rover.Options.Horizon))));
    }

    private static (Plan Plan, SearchStatistics Statistics) Search(Rover rover, PlannerOptions options)
    {
        using var planner = new Planner(rover, options);
        var plan = new Plan(rover, options.Horizon);
        return (plan, planner.Search(Rover.Start, plan));
    }
}
