using Sets.Planning;
using Sets.Ros;

namespace Sets.Onboard.Tests.Watchdog;

/// <summary>A cart on a line that earns by its speed and must keep short of a wall. Its search can be made to misbehave.</summary>
internal sealed class Cart(LoopSettings timing) : Robot<Cart.CartModel, Cart.World>(Declare())
{
    /// <summary>Gives the reward that the search sees for a step.</summary>
    public Func<double> Sabotage { get; set; } = () => 1;

    internal override LoopSettings Loop => timing;

    public override CartModel CreateModel() => new(() => Sabotage());

    public override CartModel CreateGateModel() => new(() => 1);

    public override World Observe(Moment now) => throw new NotSupportedException("A test gives the loop its worlds.");

    public override void Apply(CartModel model, World world, RosTime start, ReadOnlySpan<double> state) => model.Wall = world.Wall;

    public override void Brake(CartModel model, ReadOnlySpan<double> state, double time, Span<double> input) =>
        input[0] = -state[1] / model.TimeStep;

    public override bool Joins(ReadOnlySpan<double> measured, ReadOnlySpan<double> planned) => Math.Abs(measured[0] - planned[0]) < 1;

    private static Declarations Declare()
    {
        var kind = new RobotKind("cart", "/**: {ros__parameters: {loop: {period: 1, lead_time: 1}, sim: {duration: 1}}}", _ => null!);
        return new Declarations(new ParameterSet(new NodeName("cart"), kind.Defaults))
        {
            PlannerDefaults = new() { Horizon = 20, BranchLength = 5, MaxSimulations = 20, MaxNodes = 1000 },
        };
    }

    public sealed record World : Snapshot
    {
        public World(RosTime stamp, double[] state, double wall)
            : base(new Moment(null!, stamp, new Faults()) { Stamp = stamp, Frame = "line" }, state) => Wall = wall;

        public double Wall { get; }
    }

    /// <summary>Steps of 100 s, so that in real time no load on the test's machine reaches a search's time budget.</summary>
    public sealed class CartModel(Func<double> reward) : Model(100, [new("x"), new("v", -1, 1.01)], [new("a", -0.005, 0.005)])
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
