namespace Sets.Planning;

/// <summary>Functions of lanes. The trigonometric ones are polynomials, good to about 1e-15 for angles of ordinary size.</summary>
public static class Lane
{
    /// <summary>The mask that holds in every lane.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static T True<T>() where T : unmanaged, ILane<T> => ~default(T);

    /// <summary>Whether the mask holds in any lane. Use it to skip work that would change no lane's result.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static bool Any<T>(T mask) where T : unmanaged, ILane<T> => T.Bits(mask) != 0;

    /// <summary>One lane's value, for work that cannot be vectorised, such as reading a map.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static double Get<T>(in T lanes, int lane) where T : unmanaged, ILane<T> => At(ref Unsafe.AsRef(in lanes), lane);

    /// <summary>Sets one lane. To make a mask, set numbers and compare them.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static void Set<T>(ref T lanes, int lane, double value) where T : unmanaged, ILane<T> => At(ref lanes, lane) = value;

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static T Clamp<T>(T value, double min, double max) where T : unmanaged, ILane<T> => T.Min(T.Max(value, min), max);

    /// <summary>The same angle, from −π to π.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static T Wrap<T>(T angle) where T : unmanaged, ILane<T> => angle - (T.Floor(T.MultiplyAdd(angle, 1 / Math.Tau, 0.5)) * Math.Tau);

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static void SinCos<T>(T angle, out T sin, out T cos) where T : unmanaged, ILane<T> =>
        Trigonometry.SinCos(angle, out sin, out cos);

    /// <summary>The angle of (x, y), from −π to π; 0 at the origin. <c>Atan2(y, 1)</c> is the arctangent.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static T Atan2<T>(T y, T x) where T : unmanaged, ILane<T> => Trigonometry.Atan2(y, x);

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    internal static T Equal<T>(T a, T b) where T : unmanaged, ILane<T> => (a <= b) & (a >= b);

    /// <summary>Whether a mask holds in one lane.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static bool Holds<T>(T mask, int lane) where T : unmanaged, ILane<T> => ((T.Bits(mask) >> lane) & 1) != 0;

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static ref double At<T>(ref T lanes, int lane) where T : unmanaged, ILane<T>
    {
        ArgumentOutOfRangeException.ThrowIfGreaterThanOrEqual((uint)lane, (uint)T.Count, nameof(lane));
        return ref Unsafe.Add(ref Unsafe.As<T, double>(ref lanes), lane);
    }
}
