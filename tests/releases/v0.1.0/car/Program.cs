using Sets.Nodes;
using Sets.Planning;

var options = new PlannerOptions { Horizon = 50, BranchLength = 5, MaxSimulations = 500, ScpIterations = 2 };

// With no safe plan, or no fresh state, the node follows the model's own branch 0: the brake.
return ModelNode.Run("car", () => new Car(), options, ["-p", "loop.stop_branch:=0", .. args]);

sealed class Car() : Model(
    timeStep: 0.1,
    states: [new("x"), new("y"), new("yaw") { Branches = true }, new("v", -1, 2) { Branches = true }],
    inputs: [new("acceleration", -2, 2), new("curvature", -1, 1)])
{
    const double GoalX = 8, GoalY = 0, PillarX = 4, PillarY = 0.2, KeepOut = 1;

    public override void Advance<T>(ReadOnlySpan<T> state, ReadOnlySpan<T> input, T time, Span<T> after)
    {
        Lane.SinCos(state[2], out T sin, out T cos);
        T travel = state[3] * TimeStep;
        after[0] = state[0] + travel * cos;
        after[1] = state[1] + travel * sin;
        after[2] = state[2] + travel * input[1];
        after[3] = state[3] + input[0] * TimeStep;
    }

    // From 0 to 1.
    public override T Reward<T>(ReadOnlySpan<T> state, ReadOnlySpan<T> input, T time) =>
        1 / (1 + SquaredDistance(state, GoalX, GoalY) / 9);

    public override T IsSafe<T>(ReadOnlySpan<T> before, ReadOnlySpan<T> after, T time) =>
        SquaredDistance(after, PillarX, PillarY) >= KeepOut * KeepOut;

    // The rest is optional. First, a brake.
    public override int OwnBranchCount => 1;

    public override void Steer<T>(int branch, ReadOnlySpan<T> state, T time, Span<T> input) =>
        (input[0], input[1]) = (-state[3] / TimeStep, 0);

    // A plan may end only with room to brake.
    public override T CanEnd<T>(ReadOnlySpan<T> state, T time) =>
        Gap(state) >= state[3] * state[3] / 4 + T.Abs(state[3]) * TimeStep;

    // A continuous measure of safety lets SCP slide a plan along the pillar.
    public override int ClearanceCount => 1;

    public override void Clearances<T>(ReadOnlySpan<T> state, T time, Span<T> clearances) => clearances[0] = Gap(state);

    static T Gap<T>(ReadOnlySpan<T> state) where T : unmanaged, ILane<T> =>
        T.Sqrt(SquaredDistance(state, PillarX, PillarY)) - KeepOut;

    static T SquaredDistance<T>(ReadOnlySpan<T> state, double x, double y) where T : unmanaged, ILane<T> =>
        (state[0] - x) * (state[0] - x) + (state[1] - y) * (state[1] - y);
}
