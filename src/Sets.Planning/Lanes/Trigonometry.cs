namespace Sets.Planning.Lanes;

/// <summary>The polynomials behind <see cref="Lane"/>'s trigonometry.</summary>
/// <remarks>
/// They stay out of line: inlined, they use up the JIT's inlining budget for the model, which then runs ten times slower. They take
/// references, since the JIT passes a wide lane by value in 16-byte pieces, and reading those back as one stalls the processor.
/// Where every angle is small they skip the reduction, which changes no bit of the result.
/// </remarks>
internal static class Trigonometry
{
    private const double PiTail = 1.2246467991473532e-16;
    private const double TanEighthPi = 0.41421356237309503;

    [MethodImpl(MethodImplOptions.NoInlining)]
    public static void SinCos<T>(in T angle, out T sin, out T cos) where T : unmanaged, ILane<T>
    {
        T r = angle, sign = 1;
        if (Lane.Any(T.Abs(r) > 1.5))
        {
            // angle = kπ + r with |r| ≤ π/2, and both functions change sign with each k.
            T k = T.Floor(T.MultiplyAdd(r, 1 / Math.PI, 0.5));
            r = T.MultiplyAdd(k, -PiTail, T.MultiplyAdd(k, -Math.PI, r));
            sign = T.MultiplyAdd(T.Floor(k * 0.5), 4, T.MultiplyAdd(k, -2, 1));
        }

        T z = r * r, z2 = z * z, signed = sign * r;
        T s = T.MultiplyAdd(
            T.MultiplyAdd(T.MultiplyAdd(1.6050956257033143e-10, z2, 2.755731805103377e-06), z2, 0.008333333333325888),
            z,
            Cubic(z2, -0.1666666666666665, -0.00019841269836445093, -2.5051972517833036e-08, -7.407819434073845e-13));
        T c = T.MultiplyAdd(
            Cubic(z2, 0.04166666666666633, 2.4801587292400646e-05, 2.087663049158218e-09, 4.627526516965407e-14),
            z,
            Cubic(z2, -0.5, -0.0013888888888860542, -2.755731776152069e-07, -1.146467789230149e-11));
        sin = T.MultiplyAdd(s, z * signed, signed);
        cos = T.MultiplyAdd(c, z * sign, sign);
    }

    [MethodImpl(MethodImplOptions.NoInlining)]
    public static T Atan2<T>(in T y, in T x) where T : unmanaged, ILane<T>
    {
        T across = T.Abs(y);
        if (!Lane.Any(across >= x * TanEighthPi))
        {
            return Arctangent(y / (x + 1e-300), default);
        }

        // Fold into the first octant, and its upper half about π/4, so that one division leaves |t| ≤ tan(π/8).
        T along = T.Abs(x), steep = across > along;
        T small = T.Select(steep, along, across), large = T.Select(steep, across, along);
        T upper = small > large * TanEighthPi;
        T angle = Arctangent((small - (upper & large)) / (large + (upper & small) + 1e-300), upper & (Math.PI / 4));
        angle = T.Select(steep, (Math.PI / 2) - angle, angle);
        angle = T.Select(x < 0, Math.PI - angle, angle);
        return T.Select(y < 0, -angle, angle);
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static T Arctangent<T>(T t, T offset) where T : unmanaged, ILane<T>
    {
        T z = t * t, z2 = z * z;
        T even = Cubic(z2, -0.1428571426595293, -0.09090852255728335, -0.06649556219483789, -0.04482174587127949);
        T odd = Cubic(z2, 0.11111109627206857, 0.0769104971487617, 0.057359799104905136, 0.022734660289432315);
        T series = T.MultiplyAdd(T.MultiplyAdd(odd, z, even), z2, T.MultiplyAdd(0.1999999999989756, z, -0.3333333333333324));
        return T.MultiplyAdd(series, z * t, t + offset);
    }

    /// <summary>A series is split into its even and its odd terms, which are summed side by side.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static T Cubic<T>(T z, double c0, double c1, double c2, double c3) where T : unmanaged, ILane<T> =>
        T.MultiplyAdd(T.MultiplyAdd(T.MultiplyAdd(c3, z, c2), z, c1), z, c0);
}
