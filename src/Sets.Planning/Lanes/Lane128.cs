using System.Runtime.Intrinsics;
using System.Runtime.Intrinsics.X86;
using static System.Runtime.CompilerServices.MethodImplOptions;

namespace Sets.Planning.Lanes;

/// <summary>Two lanes: SSE or Neon. .NET has no public interface over its vector types, so each width has its own wrapper.</summary>
[method: MethodImpl(AggressiveInlining)]
internal readonly struct Lane128(Vector128<double> value) : ILane<Lane128>
{
    private readonly Vector128<double> _v = value;

    public static int Count => 2;

    [MethodImpl(AggressiveInlining)] public static implicit operator Lane128(double value) => new(Vector128.Create(value));
    [MethodImpl(AggressiveInlining)] public static Lane128 operator +(Lane128 a, Lane128 b) => new(a._v + b._v);
    [MethodImpl(AggressiveInlining)] public static Lane128 operator -(Lane128 a, Lane128 b) => new(a._v - b._v);
    [MethodImpl(AggressiveInlining)] public static Lane128 operator *(Lane128 a, Lane128 b) => new(a._v * b._v);
    [MethodImpl(AggressiveInlining)] public static Lane128 operator /(Lane128 a, Lane128 b) => new(a._v / b._v);
    [MethodImpl(AggressiveInlining)] public static Lane128 operator -(Lane128 a) => new(-a._v);
    [MethodImpl(AggressiveInlining)] public static Lane128 operator <(Lane128 a, Lane128 b) => new(Vector128.LessThan(a._v, b._v));
    [MethodImpl(AggressiveInlining)] public static Lane128 operator >(Lane128 a, Lane128 b) => new(Vector128.GreaterThan(a._v, b._v));
    [MethodImpl(AggressiveInlining)] public static Lane128 operator <=(Lane128 a, Lane128 b) => new(Vector128.LessThanOrEqual(a._v, b._v));
    [MethodImpl(AggressiveInlining)]
    public static Lane128 operator >=(Lane128 a, Lane128 b) => new(Vector128.GreaterThanOrEqual(a._v, b._v));
    [MethodImpl(AggressiveInlining)] public static Lane128 operator &(Lane128 a, Lane128 b) => new(a._v & b._v);
    [MethodImpl(AggressiveInlining)] public static Lane128 operator |(Lane128 a, Lane128 b) => new(a._v | b._v);
    [MethodImpl(AggressiveInlining)] public static Lane128 operator ~(Lane128 mask) => new(~mask._v);
    [MethodImpl(AggressiveInlining)] public static Lane128 Min(Lane128 a, Lane128 b) => new(Vector128.MinNative(a._v, b._v));
    [MethodImpl(AggressiveInlining)] public static Lane128 Max(Lane128 a, Lane128 b) => new(Vector128.MaxNative(a._v, b._v));
    [MethodImpl(AggressiveInlining)] public static Lane128 Abs(Lane128 a) => new(Vector128.Abs(a._v));
    [MethodImpl(AggressiveInlining)] public static Lane128 Sqrt(Lane128 a) => new(Vector128.Sqrt(a._v));
    [MethodImpl(AggressiveInlining)] public static Lane128 Floor(Lane128 a) => new(Vector128.Floor(a._v));
    [MethodImpl(AggressiveInlining)] public static uint Bits(Lane128 mask) => mask._v.ExtractMostSignificantBits();

    [MethodImpl(AggressiveInlining)]
    public static Lane128 Select(Lane128 mask, Lane128 whereTrue, Lane128 whereFalse) => new(Sse41.IsSupported
        ? Sse41.BlendVariable(whereFalse._v, whereTrue._v, mask._v)
        : Vector128.ConditionalSelect(mask._v, whereTrue._v, whereFalse._v));

    [MethodImpl(AggressiveInlining)]
    public static Lane128 MultiplyAdd(Lane128 a, Lane128 b, Lane128 c) => new(Vector128.MultiplyAddEstimate(a._v, b._v, c._v));
}
