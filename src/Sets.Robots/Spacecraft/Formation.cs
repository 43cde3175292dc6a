namespace Sets.Robots.Spacecraft;

/// <summary>The layout of the state: x, y, vx and vy for each of seven bodies. The tether runs craft0, net0 … net3, craft1.</summary>
internal static class Formation
{
    public const int Craft0 = 0, Craft1 = 1, FirstNode = 2, LastNode = 5, Target = 6, BodyCount = 7, Segments = 5;
    public const int X = 0, Y = 1, Vx = 2, Vy = 3, BodySize = 4, StateCount = BodyCount * BodySize;

    public static IReadOnlyList<string> BodyNames { get; } = ["craft0", "craft1", "net0", "net1", "net2", "net3", "target"];

    public static IReadOnlyList<string> StateNames { get; } =
        [.. from body in BodyNames from part in (string[])["x", "y", "vx", "vy"] select $"{body}_{part}"];

    /// <summary>The bodies that have odometry.</summary>
    public static IReadOnlyList<int> Measured { get; } = [Craft0, Craft1, Target];

    /// <summary>The bodies along the tether, from end to end.</summary>
    public static ReadOnlySpan<int> Chain => [Craft0, 2, 3, 4, 5, Craft1];

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static Planar<T> Position<T>(ReadOnlySpan<T> state, int body)
        where T : unmanaged, ILane<T> => new(state[(body * BodySize) + X], state[(body * BodySize) + Y]);

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static Planar<T> Velocity<T>(ReadOnlySpan<T> state, int body)
        where T : unmanaged, ILane<T> => new(state[(body * BodySize) + Vx], state[(body * BodySize) + Vy]);

    public static Span<double> Body(Span<double> state, int body) => state.Slice(body * BodySize, BodySize);

    public static double Distance(ReadOnlySpan<double> state, int a, int b) =>
        (Position(Scalar.Of(state), a) - Position(Scalar.Of(state), b)).Length.Value;

    /// <summary>Spaces the nodes evenly on the line between the craft, moving with it.</summary>
    public static void LayNetStraight(Span<double> state)
    {
        for (int link = 1; link < Segments; link++)
        {
            for (int i = 0; i < BodySize; i++)
            {
                Body(state, Chain[link])[i] = double.Lerp(Body(state, Craft0)[i], Body(state, Craft1)[i], (double)link / Segments);
            }
        }
    }
}
