using Sets.Planning;
using Sets.World;

namespace Ackermann;

/// <summary>A kinematic bicycle whose speed lags behind its command. It earns by having little of the way left to go.</summary>
internal sealed class CarModel(double wheelbase, double maxSpeed, double maxSteering) : Model(
    timeStep: 0.1,
    states: [new("x"), new("y"), new("yaw") { Branches = true }, new("v") { Branches = true }],
    inputs: [new("u_v", -maxSpeed / 2, maxSpeed), new("steering", -maxSteering, maxSteering)])
{
    public const int X = 0, Y = 1, Yaw = 2, V = 3, Speed = 0, Steering = 1;
    private const double Lag = 0.3; // The speed's time constant, in seconds.

    /// <summary>Where it may go. Null in the simulator's copy, which is judged against the true map.</summary>
    public Leeway? Leeway { get; set; }

    public Lazy<CostToGo>? CostToGo { get; set; }

    public override int OwnBranchCount => 4;

    public static PlanarPose PoseOf<T>(ReadOnlySpan<T> state, int lane)
        where T : unmanaged, ILane<T> => new(Lane.Get(state[X], lane), Lane.Get(state[Y], lane), Lane.Get(state[Yaw], lane));

    public override void Advance<T>(ReadOnlySpan<T> state, ReadOnlySpan<T> input, T time, Span<T> after)
    {
        Lane.SinCos(input[Steering], out T sinSteering, out T cosSteering);
        T way = state[V] * TimeStep, turn = way * sinSteering / (cosSteering * wheelbase);
        Lane.SinCos(state[Yaw] + (turn / 2), out T sin, out T cos);
        after[X] = state[X] + (way * cos);
        after[Y] = state[Y] + (way * sin);
        after[Yaw] = state[Yaw] + turn;
        after[V] = state[V] + ((input[Speed] - state[V]) * (TimeStep / Lag));
    }

    public override T Reward<T>(ReadOnlySpan<T> state, ReadOnlySpan<T> input, T time)
    {
        T metres = 0;
        for (int lane = 0; lane < T.Count; lane++)
        {
            Lane.Set(ref metres, lane, CostToGo?.Value.At(PoseOf(state, lane)) ?? 0);
        }

        return 1 / (1 + metres);
    }

    public override T IsSafe<T>(ReadOnlySpan<T> before, ReadOnlySpan<T> after, T time)
    {
        T safe = 0;
        for (int lane = 0; lane < T.Count; lane++)
        {
            Lane.Set(ref safe, lane, Leeway?.Allows(PoseOf(before, lane), PoseOf(after, lane)) == false ? 0 : 1);
        }

        return safe > 0;
    }

    /// <summary>A plan may end only where braking straight on is safe.</summary>
    public override T CanEnd<T>(ReadOnlySpan<T> state, T time)
    {
        Lane.SinCos(state[Yaw], out T sin, out T cos);
        return IsSafe(state, [state[X] + (state[V] * Lag * cos), state[Y] + (state[V] * Lag * sin), state[Yaw]], time);
    }

    /// <summary>At rest the linearised car cannot steer, so the modes are taken about rolling forward.</summary>
    public override void NominalInput<T>(ReadOnlySpan<T> state, ReadOnlySpan<T> lastInput, Span<T> nominal)
    {
        nominal[Speed] = maxSpeed / 2;
        nominal[Steering] = 0;
    }

    /// <summary>Its own branches are what those modes lack: the brake, and reversing to the right, straight and to the left.</summary>
    public override void Steer<T>(int branch, ReadOnlySpan<T> state, T time, Span<T> input)
    {
        input[Speed] = branch == 0 ? 0 : -maxSpeed / 2;
        input[Steering] = branch == 0 ? 0 : (branch - 2) * maxSteering;
    }
}
