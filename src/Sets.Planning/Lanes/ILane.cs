namespace Sets.Planning;

/// <summary>
/// One double for each of several independent branches. Code that is generic over a lane type is written once, and runs scalar or on
/// the processor's vectors. Comparisons give masks: combine them with <c>&amp;</c>, <c>|</c> and <c>~</c>, and use them with
/// <see cref="Select"/>. <c>mask &amp; value</c> is the value where the mask holds, and zero elsewhere.
/// </summary>
/// <remarks>Every operation rounds alike at every width, so a result does not depend on the width or on the other lanes.</remarks>
public interface ILane<T>
    where T : unmanaged, ILane<T>
{
    /// <summary>The number of lanes.</summary>
    static abstract int Count { get; }

    static abstract implicit operator T(double value);

    static abstract T operator +(T a, T b);

    static abstract T operator -(T a, T b);

    static abstract T operator *(T a, T b);

    static abstract T operator /(T a, T b);

    static abstract T operator -(T a);

    static abstract T operator <(T a, T b);

    static abstract T operator >(T a, T b);

    static abstract T operator <=(T a, T b);

    static abstract T operator >=(T a, T b);

    static abstract T operator &(T a, T b);

    static abstract T operator |(T a, T b);

    static abstract T operator ~(T mask);

    /// <summary>The lane's <c>mask ? whereTrue : whereFalse</c>.</summary>
    [System.Diagnostics.CodeAnalysis.SuppressMessage("Naming", "CA1716", Justification = "Only this assembly implements it.")]
    static abstract T Select(T mask, T whereTrue, T whereFalse);

    /// <summary><c>a·b + c</c>, fused where the processor can.</summary>
    static abstract T MultiplyAdd(T a, T b, T c);

    /// <summary>The lesser. With a NaN, the result depends on the processor.</summary>
    static abstract T Min(T a, T b);

    /// <summary>The greater. With a NaN, the result depends on the processor.</summary>
    static abstract T Max(T a, T b);

    static abstract T Abs(T a);

    static abstract T Sqrt(T a);

    static abstract T Floor(T a);

    /// <summary>Bit i is set where the mask holds in lane i. Being internal, it also keeps implementations inside this assembly.</summary>
    internal static abstract uint Bits(T mask);
}
