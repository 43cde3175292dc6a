using Sets.Planning;
using Sets.Planning.Refinement;
using Sets.Planning.Search;
using Sets.Robots.DoubleIntegrator;
using Sets.Robots.Glider;

namespace Sets.Robots.Tests.Refinement;

public sealed class RefinerTests
{
    private static readonly PlannerOptions Searching = new() { Horizon = 60, BranchLength = 10, MaxSimulations = 100, MaxNodes = 2000 };
    private static readonly PlannerOptions Refining = Searching with { ScpIterations = 12, ScpSmoothness = 0 };

    [Fact]
    public void The_double_integrator_reaches_the_optimum_of_its_quadratic_programme()
    {
        var model = new DoubleIntegratorModel(new());
        double optimum = DoubleIntegratorOptimum();
        Assert.True(Search(model, Searching).Value < optimum - 0.01);
        Assert.Equal(optimum, Search(model, Refining).Value, 1e-6);
    }

    [Fact]
    public void The_search_alone_approaches_that_optimum_from_below()
    {
        PlannerOptions untuned = Searching with { BranchLength = 5, MaxNodes = 200_000 };
        PlannerOptions options = untuned with { ModeScales = [1, 4], MixShare = 0.8, BeamShare = 0.7, Without = SearchParts.All };
        double optimum = DoubleIntegratorOptimum();
        double Gap(PlannerOptions trial, long simulations) =>
            optimum - Search(new DoubleIntegratorModel(new()), trial with { MaxSimulations = simulations }).Value;
        Assert.True(Gap(options, 100) > Gap(options, 3000));
        Assert.InRange(Gap(options, 100_000), 0, 0.003);
        Assert.InRange(Gap(untuned, 3000), 0, 0.01);

        // It takes both: single modes cannot push along a diagonal, and the bonus alone stays with an early choice.
        Assert.True(Gap(options with { MixShare = 0 }, 30_000) > Gap(options, 30_000));
        Assert.True(Gap(options with { BeamShare = 0 }, 30_000) > Gap(options, 30_000));
    }

    [Fact]
    public void A_plan_slides_along_a_hazard_that_has_a_clearance()
    {
        Plan plan = Search(new DoubleIntegratorModel(new() { Obstacles = [(0, 0.2, 0.8)] }), Refining);
        double nearest = Enumerable.Range(0, plan.Steps).Min(k => double.Hypot(plan.State(k)[0], plan.State(k)[1] - 0.2));
        Assert.InRange(nearest, 0.8, 0.81);
        Assert.Equal(2, plan.State(plan.Steps)[0], 0.02);
        Assert.Equal(1, plan.State(plan.Steps)[1], 0.02);
    }

    [Fact]
    public void The_smoothness_cost_smooths()
    {
        var model = new DoubleIntegratorModel(new());
        double smooth = Roughness(Search(model, Refining with { ScpSmoothness = 1 }));
        Assert.InRange(smooth, 0, Roughness(Search(model, Refining)) / 3);
        Assert.InRange(smooth, 0, Roughness(Search(model, Searching)));

        static double Roughness(Plan plan) =>
            Enumerable.Range(1, plan.Steps - 1).Sum(k => Math.Pow(plan.Input(k)[0] - plan.Input(k - 1)[0], 2));
    }

    [Theory]
    [InlineData(0)]
    [InlineData(1)]
    [InlineData(1000)]
    public void It_never_makes_a_plan_unsafe_or_worse(double smoothness)
    {
        int improved = 0;
        for (int seed = 0; seed < 20; seed++)
        {
            var random = new Random(seed);
            var discs = Enumerable.Range(0, 4).Select(_ => ((3 * random.NextDouble()) - 1, (4 * random.NextDouble()) - 2, 0.5));
            Model[] models = [new DoubleIntegratorModel(new() { Obstacles = [.. discs] }), new Pendulum(seed % 4)];
            foreach (Model model in models)
            {
                PlannerOptions options =
                    Searching with { Seed = seed, Discount = 1 - (0.01 * (seed % 2)), MaxSimulations = 5 + (5 * seed) };
                Plan before = Search(model, options), after = Search(model, options with { ScpIterations = 4, ScpSmoothness = smoothness });
                double claimed = after.Value;
                Assert.True(after.RollOut(model, before.Steps, options.Discount));
                Assert.Equal(claimed, after.Value);
                Assert.True(after.Value >= before.Value && (after.IsComplete || !before.IsComplete));
                improved += after.Value > before.Value ? 1 : 0;
            }
        }

        Assert.True(improved >= 15, $"Only {improved} of 40 plans were improved.");
    }

    [Fact]
    public void It_improves_a_model_with_counters_and_no_clearances()
    {
        var model = new GliderModel(new GliderSettings());
        double[] start = [0, 0, -500, 30, 0, 0, 0, 0, 0, 0, 0, 0, 5000];
        PlannerOptions options = Searching with { Horizon = 300, BranchLength = 50, SegmentLength = 25, MaxSimulations = 20 };
        Plan refined = Search(model, options with { ScpIterations = 4, ScpSmoothness = 0 }, start);
        Assert.True(refined.Value > Search(model, options, start).Value);
    }

    [Fact]
    public void A_deadline_that_has_passed_leaves_the_plan_as_it_was()
    {
        var model = new DoubleIntegratorModel(new());
        var refiner = new Refiner(model, Refining);
        Plan plan = Search(model, Searching);
        double value = plan.Value;
        refiner.Refine(plan, [0, 0], Deadline.Of(0, 0, new CancellationToken(canceled: true)));
        refiner.Refine(plan, [0, 0], Deadline.Of(budget: 1, spent: 1, default));
        Assert.Equal(value, plan.Value);
        refiner.Refine(plan, [0, 0], Deadline.Of(budget: 1000, spent: 1, default));
        Assert.True(plan.Value > value);
    }

    [Fact]
    public void It_allocates_nothing_after_warm_up()
    {
        var model = new DoubleIntegratorModel(new() { Obstacles = [(0, 0.2, 0.8)] });
        using var planner = new Planner(model, Refining);
        var plan = new Plan(model, Refining.Horizon);
        double[] start = DoubleIntegratorModel.Start();
        planner.Search(start, plan);
        long before = GC.GetAllocatedBytesForCurrentThread();
        planner.Search(start, plan);
        Assert.Equal(before, GC.GetAllocatedBytesForCurrentThread());
    }

    [Fact]
    public void A_horizon_that_would_not_fit_in_memory_is_refused()
    {
        PlannerOptions options = Refining with { Horizon = 1_000_000, BranchLength = 10_000, SegmentLength = 25 };
        var refusal = Assert.Throws<ArgumentException>(() => new Planner(new GliderModel(new GliderSettings()), options));
        Assert.StartsWith("ScpIterations must be 0", refusal.Message, StringComparison.Ordinal);
    }

    private static double DoubleIntegratorOptimum()
    {
        // About the start (−2, −1): the goal is at (4, 2), and a step's reward is 1 − |p − goal|²/25.
        var program = new StagedProgram(Searching.Horizon, states: 4, inputs: 2, planes: 0);
        for (int k = 0; k < program.Stages; k++)
        {
            new[] { 1, 0, 0.1, 0, 0, 0, 0, 1, 0, 0.1, 0, 0, 0, 0, 1, 0, 0.1, 0, 0, 0, 0, 1, 0, 0.1 }.CopyTo(program.Dynamics[k]);
            program.Curvature.Row(k, 0)[0] = program.Curvature.Row(k, 1)[1] = 2.0 / 25;
            new[] { -8.0 / 25, -4.0 / 25 }.CopyTo(program.Slope[k]);
            new double[] { 1, 2, 1, 1, 1, 1, 5, 4, 1, 1, 1, 1 }.CopyTo(program.Room[k]);
        }

        return 1 - (20.0 / 25) - (Cvxopt.Solve(program)[0].Objective / Searching.Horizon);
    }

    private static Plan Search(Model model, PlannerOptions options, double[]? start = null)
    {
        using var planner = new Planner(model, options);
        var plan = new Plan(model, options.Horizon);
        planner.Search(start ?? (model is Pendulum ? [0.05, 0] : DoubleIntegratorModel.Start()), plan);
        return plan;
    }

    /// <summary>Upright and so unstable, with a dead input, a reward that is not concave, a wall that has no clearance, and NaN.</summary>
    private sealed class Pendulum(int variant) : Model(0.02, [new("angle"), new("rate", -3, 3)], [new("torque", -5, 5), new("dead", 1, 1)])
    {
        public override int ClearanceCount => variant == 3 ? 1 : 0;

        public override void Advance<T>(ReadOnlySpan<T> state, ReadOnlySpan<T> input, T time, Span<T> after)
        {
            Lane.SinCos(state[0], out T sin, out _);
            (after[0], after[1]) = (state[0] + (state[1] * TimeStep), state[1] + (((sin * 10) + (input[0] * input[1])) * TimeStep));
        }

        public override T Reward<T>(ReadOnlySpan<T> state, ReadOnlySpan<T> input, T time) =>
            variant == 0 ? T.Abs(state[0]) : variant == 1 ? state[0] * state[0] : 1 / (1 + ((state[0] - 0.5) * (state[0] - 0.5) * 20));

        public override T IsSafe<T>(ReadOnlySpan<T> before, ReadOnlySpan<T> after, T time) => T.Abs(after[0]) < 0.3;

        public override T CanEnd<T>(ReadOnlySpan<T> state, T time) => T.Abs(state[1]) < 0.2;

        public override void Clearances<T>(ReadOnlySpan<T> state, T time, Span<T> clearances) => clearances.Fill(double.NaN);
    }
}
