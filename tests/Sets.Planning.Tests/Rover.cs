namespace Sets.Planning.Tests;

/// <summary>A unicycle with inertia in a yard of 6 m, among boxes. It has a goal, and no reward or branch of its own.</summary>
internal sealed class Rover(params (double X, double Y, double HalfX, double HalfY)[] boxes) : Model(
    0.1,
    [
        new("x", 0, 6) { IsPosition = true }, new("y", 0, 6) { IsPosition = true }, new("yaw") { IsAngle = true },
        new("v", -0.2, 1) { Branches = true }, new("steps") { IsCounter = true },
    ],
    [new("a", -1, 1), new("omega", -1, 1)])
{
    public const double Radius = 0.2;

    public static PlannerOptions Options { get; } = new() { Horizon = 250, MaxSimulations = 3000 };

    public static double[] Start => [3, 3, 0, 0, 0];

    /// <summary>A cup about the start, which opens away from greater x.</summary>
    public static (double, double, double, double)[] Trap => [(4, 3, 0.1, 1.1), (3, 4, 1.1, 0.1), (3, 2, 1.1, 0.1)];

    public List<Goal?> Wanted { get; } = [new Goal([5.2, 3, Math.PI / 2, 0], 0.03)];

    public override IReadOnlyList<Goal?> Goals => Wanted;

    public override int ClearanceCount => boxes.Length;

    public override void Advance<T>(ReadOnlySpan<T> state, ReadOnlySpan<T> input, T time, Span<T> after)
    {
        Lane.SinCos(state[2], out T sin, out T cos);
        after[0] = state[0] + (state[3] * cos * TimeStep);
        after[1] = state[1] + (state[3] * sin * TimeStep);
        after[2] = state[2] + (input[1] * TimeStep);
        after[3] = state[3] + (input[0] * TimeStep);
    }

    public override void UpdateCounters<T>(Span<T> state, T time) => state[4] += 1;

    public override T Reward<T>(ReadOnlySpan<T> state, ReadOnlySpan<T> input, T time) => 0;

    public override T IsSafe<T>(ReadOnlySpan<T> before, ReadOnlySpan<T> after, T time)
    {
        T isSafe = Lane.True<T>();
        for (int i = 0; i < boxes.Length; i++)
        {
            isSafe &= Gap(after, i) >= 0;
        }

        return isSafe;
    }

    public override void Clearances<T>(ReadOnlySpan<T> state, T time, Span<T> clearances)
    {
        for (int i = 0; i < boxes.Length; i++)
        {
            clearances[i] = Gap(state, i);
        }
    }

    private T Gap<T>(ReadOnlySpan<T> state, int i)
        where T : unmanaged, ILane<T> =>
        T.Max(T.Abs(state[0] - boxes[i].X) - boxes[i].HalfX, T.Abs(state[1] - boxes[i].Y) - boxes[i].HalfY) - Radius;
}
