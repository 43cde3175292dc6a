namespace Sets.Planning;

/// <summary>Functions of lanes. The trigonometric ones are polynomials, good to about 1e-15 for angles of ordinary size.</summary>
/// <remarks>
/// The polynomials stay out of line: inlined, they use up the JIT's inlining budget for the model, which then runs ten times slower.
/// </remarks>
public static class Lane
{
    private const double PiTail = 1.2246467991473532e-16;
    private const double TanEighthPi = 0.41421356237309503;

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

    [MethodImpl(MethodImplOptions.NoInlining)]
    public static void SinCos<T>(T angle, out T sin, out T cos) where T : unmanaged, ILane<T>
    {
        // angle = kπ + r with |r| ≤ π/2, and both functions change sign with each k.
        T k = T.Floor(T.MultiplyAdd(angle, 1 / Math.PI, 0.5));
        T r = T.MultiplyAdd(k, -PiTail, T.MultiplyAdd(k, -Math.PI, angle));
        T sign = T.MultiplyAdd(T.Floor(k * 0.5), 4, T.MultiplyAdd(k, -2, 1));
        T z = r * r, z2 = z * z, z4 = z2 * z2, signed = sign * r;
        T s = T.MultiplyAdd(
            T.MultiplyAdd(z2, -7.407819434073845e-13, T.MultiplyAdd(z, 1.6050956257033143e-10, -2.5051972517833036e-08)),
            z4,
            Cubic(z, z2, -0.1666666666666665, 0.008333333333325888, -0.00019841269836445093, 2.755731805103377e-06));
        T c = T.MultiplyAdd(
            Cubic(z, z2, -2.755731776152069e-07, 2.087663049158218e-09, -1.146467789230149e-11, 4.627526516965407e-14),
            z4,
            Cubic(z, z2, -0.5, 0.04166666666666633, -0.0013888888888860542, 2.4801587292400646e-05));
        sin = T.MultiplyAdd(s, z * signed, signed);
        cos = T.MultiplyAdd(c, z * sign, sign);
    }

    /// <summary>The angle of (x, y), from −π to π; 0 at the origin. <c>Atan2(y, 1)</c> is the arctangent.</summary>
    [MethodImpl(MethodImplOptions.NoInlining)]
    public static T Atan2<T>(T y, T x) where T : unmanaged, ILane<T>
    {
        // Fold into the first octant, and its upper half about π/4, so that one division leaves |t| ≤ tan(π/8).
        T across = T.Abs(y), along = T.Abs(x), steep = across > along;
        T small = T.Select(steep, along, across), large = T.Select(steep, across, along);
        T upper = small > large * TanEighthPi;
        T t = (small - (upper & large)) / (large + (upper & small) + 1e-300);
        T z = t * t, z2 = z * z, z4 = z2 * z2;
        T high = T.MultiplyAdd(
            T.MultiplyAdd(z, 0.022734660289432315, -0.04482174587127949),
            z4,
            Cubic(z, z2, -0.09090852255728335, 0.0769104971487617, -0.06649556219483789, 0.057359799104905136));
        T series = T.MultiplyAdd(high, z4, Cubic(z, z2, -0.3333333333333324, 0.1999999999989756, -0.1428571426595293, 0.11111109627206857));
        T angle = T.MultiplyAdd(series, z * t, t + (upper & (Math.PI / 4)));
        angle = T.Select(steep, (Math.PI / 2) - angle, angle);
        angle = T.Select(x < 0, Math.PI - angle, angle);
        return T.Select(y < 0, -angle, angle);
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    internal static T Equal<T>(T a, T b) where T : unmanaged, ILane<T> => (a <= b) & (a >= b);

    /// <summary>Whether a mask holds in one lane.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static bool Holds<T>(T mask, int lane) where T : unmanaged, ILane<T> => ((T.Bits(mask) >> lane) & 1) != 0;

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static T Cubic<T>(T z, T z2, double c0, double c1, double c2, double c3) where T : unmanaged, ILane<T> =>
        T.MultiplyAdd(T.MultiplyAdd(z, c3, c2), z2, T.MultiplyAdd(z, c1, c0));

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static ref double At<T>(ref T lanes, int lane) where T : unmanaged, ILane<T>
    {
        ArgumentOutOfRangeException.ThrowIfGreaterThanOrEqual((uint)lane, (uint)T.Count, nameof(lane));
        return ref Unsafe.Add(ref Unsafe.As<T, double>(ref lanes), lane);
    }
}
