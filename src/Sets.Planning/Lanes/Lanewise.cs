namespace Sets.Planning.Lanes;

/// <summary>Moves whole vectors into lanes, out of them, and between them.</summary>
internal static class Lanewise
{
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static void Blend<T>(T mask, ReadOnlySpan<T> from, Span<T> to)
        where T : unmanaged, ILane<T>
    {
        from = from[..to.Length];
        for (int i = 0; i < to.Length; i++)
        {
            to[i] = T.Select(mask, from[i], to[i]);
        }
    }

    public static void Scatter<T>(ReadOnlySpan<double> values, Span<T> lanes, int lane)
        where T : unmanaged, ILane<T>
    {
        for (int i = 0; i < lanes.Length; i++)
        {
            Lane.Set(ref lanes[i], lane, values[i]);
        }
    }

    public static void Gather<T>(ReadOnlySpan<T> lanes, int lane, Span<double> values)
        where T : unmanaged, ILane<T>
    {
        for (int i = 0; i < lanes.Length; i++)
        {
            values[i] = Lane.Get(lanes[i], lane);
        }
    }

    /// <summary>The same values in every lane.</summary>
    public static void Broadcast<T>(ReadOnlySpan<double> values, Span<T> lanes)
        where T : unmanaged, ILane<T>
    {
        for (int i = 0; i < lanes.Length; i++)
        {
            lanes[i] = values[i];
        }
    }
}
