using Sets.Nodes.Loop;
using Sets.Planning;
using Sets.Ros;

namespace Sets.Nodes.Tests.Watchdog;

/// <summary>A cart on a line that earns by its speed and must keep short of a wall. Its search can be made to misbehave.</summary>
internal sealed class Cart(LoopSettings timing) : ILoopRobot
{
    private bool _hasSearchModel;

    public LoopSettings Loop => timing;

    public PlannerOptions Planner { get; } = new() { Horizon = 20, BranchLength = 5, MaxSimulations = 20, MaxNodes = 1000 };

    /// <summary>Gives the reward that the search sees for a step.</summary>
    public Func<double> Sabotage { get; set; } = () => 1;

    public Model CreateModel()
    {
        // The loop makes the search's model first. Its watchdog's stays sound.
        bool isForSearch = !_hasSearchModel;
        _hasSearchModel = true;
        return new CartModel(isForSearch ? () => Sabotage() : () => 1);
    }

    public void Stop(Model model, ReadOnlySpan<double> state, double time, Span<double> input) => input[0] = -state[1] / model.TimeStep;

    public bool Joins(ReadOnlySpan<double> measured, ReadOnlySpan<double> planned) => Math.Abs(measured[0] - planned[0]) < 1;

    public void Predict(Model model, Span<double> state, ReadOnlySpan<double> input, double time, double seconds) =>
        (state[0], state[1]) = (state[0] + (state[1] * seconds), state[1] + (input[0] * seconds));

    public sealed record World(RosTime Stamp, double[] State, double Wall) : Snapshot(Stamp, "line", State)
    {
        public override void Apply(Model model, RosTime start, ReadOnlySpan<double> state) => ((CartModel)model).Wall = Wall;
    }

    /// <summary>Steps of 100 s, so that in real time no load on the test's machine reaches a search's time budget.</summary>
    private sealed class CartModel(Func<double> reward) : Model(100, [new("x"), new("v", -1, 1.01)], [new("a", -0.005, 0.005)])
    {
        public double Wall { get; set; } = double.MaxValue;

        public override int OwnBranchCount => 2;

        public override void Advance<T>(ReadOnlySpan<T> state, ReadOnlySpan<T> input, T time, Span<T> after) =>
            (after[0], after[1]) = (state[0] + (state[1] * TimeStep), state[1] + (input[0] * TimeStep));

        public override T Reward<T>(ReadOnlySpan<T> state, ReadOnlySpan<T> input, T time) => Lane.Clamp(state[1], 0, 1) * reward();

        public override T IsSafe<T>(ReadOnlySpan<T> before, ReadOnlySpan<T> after, T time) => after[0] < Wall;

        public override void Steer<T>(int branch, ReadOnlySpan<T> state, T time, Span<T> input) =>
            input[0] = (branch - state[1]) / TimeStep;
    }
}
