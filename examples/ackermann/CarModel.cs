using Sets.Planning;
using Sets.World;

namespace Ackermann;

/// <summary>A kinematic bicycle whose speed lags behind its command. It says where it wants to be, and the search finds the way.</summary>
internal sealed class CarModel(Polygon outline, double margin, double wheelbase, double maxSpeed, double maxSteering) : Model(
    timeStep: 0.1,
    states:
    [
        new("x") { IsPosition = true }, new("y") { IsPosition = true }, new("yaw") { IsAngle = true }, new("v") { Branches = true },
    ],
    inputs: [new("u_v", -maxSpeed / 2, maxSpeed), new("steering", -maxSteering, maxSteering)])
{
    public const int X = 0, Y = 1, Yaw = 2, V = 3, Speed = 0, Steering = 1;
    private const double Lag = 0.3; // The speed's time constant, in seconds.

    private readonly Goal?[] _goals = [null];
    private HazardMap _map = HazardMap.Open;
    private Leeway? _leeway; // Null in the simulator's copy, which is judged against the true map.

    public override IReadOnlyList<Goal?> Goals => _goals;

    public override int ClearanceCount => 4;

    /// <summary>The goal is to be at rest within 0.2 m of a point, facing any way.</summary>
    public void Update(HazardMap map, PlanarPose start, (double X, double Y)? goal)
    {
        _map = map;
        _leeway = new Leeway(map, outline, margin, start);
        _goals[0] = goal is var (x, y) ? new Goal([x, y, double.NaN, 0], 0.2) : null;
    }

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

    /// <summary>Among plans that get as far, a straighter one is a little better.</summary>
    public override T Reward<T>(ReadOnlySpan<T> state, ReadOnlySpan<T> input, T time) => 0.01 / (1 + (input[Steering] * input[Steering]));

    public override T IsSafe<T>(ReadOnlySpan<T> before, ReadOnlySpan<T> after, T time)
    {
        T safe = 0;
        for (int lane = 0; lane < T.Count; lane++)
        {
            Lane.Set(ref safe, lane, _leeway?.Allows(PoseOf(before, lane), PoseOf(after, lane)) == false ? 0 : 1);
        }

        return safe > 0;
    }

    /// <summary>A plan may end only where braking straight on is safe.</summary>
    public override T CanEnd<T>(ReadOnlySpan<T> state, T time)
    {
        Lane.SinCos(state[Yaw], out T sin, out T cos);
        return IsSafe(state, [state[X] + (state[V] * Lag * cos), state[Y] + (state[V] * Lag * sin), state[Yaw]], time);
    }

    /// <summary>The room round four discs along its middle, by which the optimiser slides a plan along a wall.</summary>
    public override void Clearances<T>(ReadOnlySpan<T> state, T time, Span<T> clearances)
    {
        double radius = (1.15 * outline.Width / 2) + margin;
        for (int i = 0; i < clearances.Length * T.Count; i++)
        {
            (int disc, int lane) = Math.DivRem(i, T.Count);
            PlanarPose centre = PoseOf(state, lane).Compose(new(outline.Back + ((disc + 0.4) * outline.Length / clearances.Length), 0, 0));
            Lane.Set(ref clearances[disc], lane, _map.Distance(centre.X, centre.Y) - radius);
        }
    }
}
