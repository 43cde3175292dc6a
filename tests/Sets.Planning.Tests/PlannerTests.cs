using static Sets.Planning.Tests.Searches;

namespace Sets.Planning.Tests;

public class PlannerTests
{
    public static TheoryData<PlannerMethod> Methods => [.. Enum.GetValues<PlannerMethod>()];

    [Theory, MemberData(nameof(Methods))]
    public void Every_method_nears_the_goal_and_keeps_off_the_wall(PlannerMethod method)
    {
        Plan plan = new Cart { Goal = 2, Wall = 1 }.Search(Options with { Method = method });
        double[] positions = [.. Enumerable.Range(0, 32).Select(k => plan.State(k)[0])];
        Assert.True(plan.IsComplete);
        Assert.InRange(positions.Max(), 0.6, 1);
        Assert.Equal(31, plan.State(31)[2]);
        Assert.Equal(positions.Skip(1).Average(x => 1 / (3 - x)), plan.Value, 1e-12);
    }

    [Theory, MemberData(nameof(Methods))]
    public void The_plan_is_the_best_one_that_the_search_saw(PlannerMethod method)
    {
        var cart = new Cart { Wall = 0.9, EndReward = 1, OwnForces = [0, -0.2] };
        using var planner = new Planner(cart, Options with { Method = method, Horizon = 63, Discount = 0.97, BeamShare = 0.3 });
        var plan = new Plan(cart, 63);
        planner.Search(Cart.AtRest, plan);
        Assert.Equal(planner.Improvements[^1].Value, plan.Value, 1e-12);
    }

    [Theory]
    [InlineData(Linearization.TimeInvariant)]
    [InlineData(Linearization.TimeVarying)]
    public void The_plan_is_the_same_at_every_vector_width(Linearization linearization)
    {
        PlannerOptions options = Options with { MixShare = 0.3, BeamShare = 0.5, OwnShare = 0.5, RejoinShare = 0.5 };
        double[] At(int bits) => new Cart { Wall = 0.9, OwnForces = [0] }
            .Search(options with { VectorBits = bits, Linearization = linearization }).AllInputs();
        Assert.All([128, 256, 512], bits => Assert.Equal(At(64), At(bits)));
    }

    [Theory]
    [InlineData(PlannerMethod.Sets, 1)]
    [InlineData(PlannerMethod.Sets, 3)]
    [InlineData(PlannerMethod.DpwMcts, 2)]
    [InlineData(PlannerMethod.Mppi, 2)]
    public void A_seed_and_a_thread_count_fix_the_plan(PlannerMethod method, int threads)
    {
        double[] With(long seed) =>
            new Cart().Search(Options with { Horizon = 90, Method = method, Threads = threads, Seed = seed }).AllInputs();
        Assert.All(Enumerable.Range(0, 4), _ => Assert.Equal(With(1), With(1)));
        Assert.NotEqual(With(1), With(2));
    }

    /// <summary>The other threads then take over the slow one's caseloads.</summary>
    [Theory]
    [InlineData(true)]
    [InlineData(false)]
    public void A_slow_thread_changes_no_plan(bool isTheCallers)
    {
        int caller = Environment.CurrentManagedThreadId;
        var slow = new Cart { OnStep = () => Thread.SpinWait(Environment.CurrentManagedThreadId == caller == isTheCallers ? 200 : 0) };
        PlannerOptions options = Options with { Horizon = 90, Threads = 2 };
        Assert.Equal(new Cart().Search(options).AllInputs(), slow.Search(options).AllInputs());
    }

    [Fact]
    public void A_mode_is_the_least_energy_input_along_the_Gramians_eigenvector()
    {
        // For one step of the cart C = (0, 0.1·maxForce), so the unit-energy input along its mode is the whole of the half range.
        Plan plan = new Cart(maxForce: 3) { Goal = 100 }.Search(
            Tree with
            {
                Horizon = 2,
                BranchLength = 1,
                ModeScales = [0.5],
                RefineShare = 0,
            });
        Assert.Equal(1.5, plan.Input(0)[0], 1e-6);
    }

    [Fact]
    public void Rejoining_the_best_path_finds_better_long_plans()
    {
        double Value(double share) =>
            Enumerable
                .Range(0, 20)
                .Average(seed =>
                    new Cart()
                        .Search(Tree with { Horizon = 120, BranchLength = 3, ModeScales = [0.3], RejoinShare = share, Seed = seed })
                        .Value);
        Assert.True(Value(0.7) > Value(0) + 0.01, $"{Value(0.7)} against {Value(0)}");
    }

    [Fact]
    public void A_complete_plan_outranks_a_richer_one_that_crashes()
    {
        Plan plan = new Cart { Goal = 5, Wall = 0.3, EndSpeed = 0.1 }.Search(Options);
        Assert.True(plan.IsComplete);
        Assert.InRange(plan.State(31)[1], -0.1, 0.1);
    }

    [Fact]
    public void With_no_safe_way_the_plan_keeps_its_safe_steps_and_says_so()
    {
        Plan plan = new Cart { Wall = 0.5 }.Search(Options, [0, 1.9, 0]);
        Assert.False(plan.IsComplete);
        Assert.Equal(2, plan.Steps);
    }

    [Fact]
    public void The_terminal_reward_counts_until_the_discount_hides_it()
    {
        var cart = new Cart { EndReward = 100 };
        Assert.True(cart.Search(Options).State(31)[0] < -0.5);
        Assert.True(cart.Search(Options with { Discount = 0.7 }).State(10)[0] > 0);
    }

    [Theory, MemberData(nameof(Methods))]
    public void The_first_own_branch_is_tried_first_and_wins_a_tie(PlannerMethod method)
    {
        Assert.All(
            new Cart { OwnForces = [0.25] }
                .Search(Options with { Method = method, MaxSimulations = 1 })
                .AllInputs(),
            u => Assert.Equal(0.25, u));
        Assert.All(new Cart { Goal = 0, OwnForces = [0] }.Search(Options with { Method = method }).AllInputs(), u => Assert.Equal(0, u));
    }

    [Fact]
    public void A_guess_is_never_lost_and_is_tracked_from_a_nearby_start()
    {
        var cart = new Cart();
        Plan good = cart.Search(Options), plan = new(cart, Options.Horizon), openLoop = new(cart, Options.Horizon);
        using var planner = new Planner(cart, Options with { MaxSimulations = 1, FeedbackSteps = 30 });
        planner.Search(Cart.AtRest, plan, guess: good);
        Assert.Equal(good.AllInputs(), plan.AllInputs());

        planner.Search([0, 0.1, 0], plan, guess: good);
        openLoop.CopyFrom(good);
        openLoop.State(0)[1] = 0.1;
        openLoop.RollOut(cart, 31);
        Assert.True(Math.Abs(plan.State(31)[0] - good.State(31)[0]) < 0.5 * Math.Abs(openLoop.State(31)[0] - good.State(31)[0]));
    }

    [Theory, MemberData(nameof(Methods))]
    public void An_input_with_equal_limits_is_held(PlannerMethod method)
    {
        Plan plan = new Cart(maxForce: 0).Search(Options with { Method = method }, [0, 0.2, 0]);
        Assert.True(plan.IsComplete);
        Assert.All(plan.AllInputs(), u => Assert.Equal(0, u));
    }

    [Fact]
    public void A_NaN_from_the_model_never_reaches_the_plan()
    {
        Plan plan = new Cart { OwnForces = [double.NaN] }.Search(Options);
        Assert.True(plan.IsComplete);
        Assert.All(plan.AllInputs(), u => Assert.InRange(u, -1, 1));
    }

    [Fact]
    public void The_check_of_a_plan_sees_a_changed_world_and_a_changed_input()
    {
        var cart = new Cart();
        Plan plan = cart.Search(Options);
        plan.Input(20)[0] = 1.01;
        Assert.False(plan.RollOut(cart, 31));
        Assert.Equal(20, plan.Steps);
        cart.Wall = 0.01;
        Assert.False(plan.RollOut(cart, 20));
        Assert.InRange(plan.Steps, 1, 10);
    }

    [Fact]
    public void Bad_arguments_are_named()
    {
        var cart = new Cart();
        Assert.Contains("BranchLength", Assert.Throws<ArgumentException>(() => cart.Search(Options with { BranchLength = -1 })).Message);
        Assert.Contains("MaxNodes", Assert.Throws<ArgumentException>(() => cart.Search(Options with { MaxNodes = 3 })).Message);
        Assert.Contains("would not end", Assert.Throws<ArgumentException>(() => cart.Search(Options with { MaxSimulations = 0 })).Message);
        Assert.Contains("'v' is NaN", Assert.Throws<ArgumentException>(() => cart.Search(Options, [0, double.NaN, 0])).Message);
        Assert.Contains("needs 3 values", Assert.Throws<ArgumentException>(() => cart.Search(Options, [0])).Message);
        Assert.Contains("'force'", Assert.Throws<ArgumentException>(() => new Cart(maxForce: -1)).Message);
    }
}
