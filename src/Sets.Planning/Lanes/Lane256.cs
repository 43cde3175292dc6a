using System.Runtime.Intrinsics;
using System.Runtime.Intrinsics.X86;
using static System.Runtime.CompilerServices.MethodImplOptions;

namespace Sets.Planning.Lanes;

/// <summary>Four lanes: AVX2. .NET has no public interface over its vector types, so each width has its own wrapper.</summary>
[method: MethodImpl(AggressiveInlining)]
internal readonly struct Lane256(Vector256<double> value) : ILane<Lane256>
{
    private readonly Vector256<double> _v = value;

    public static int Count => 4;

    [MethodImpl(AggressiveInlining)] public static implicit operator Lane256(double value) => new(Vector256.Create(value));
    [MethodImpl(AggressiveInlining)] public static Lane256 operator +(Lane256 a, Lane256 b) => new(a._v + b._v);
    [MethodImpl(AggressiveInlining)] public static Lane256 operator -(Lane256 a, Lane256 b) => new(a._v - b._v);
    [MethodImpl(AggressiveInlining)] public static Lane256 operator *(Lane256 a, Lane256 b) => new(a._v * b._v);
    [MethodImpl(AggressiveInlining)] public static Lane256 operator /(Lane256 a, Lane256 b) => new(a._v / b._v);
    [MethodImpl(AggressiveInlining)] public static Lane256 operator -(Lane256 a) => new(-a._v);
    [MethodImpl(AggressiveInlining)] public static Lane256 operator <(Lane256 a, Lane256 b) => new(Vector256.LessThan(a._v, b._v));
    [MethodImpl(AggressiveInlining)] public static Lane256 operator >(Lane256 a, Lane256 b) => new(Vector256.GreaterThan(a._v, b._v));
    [MethodImpl(AggressiveInlining)] public static Lane256 operator <=(Lane256 a, Lane256 b) => new(Vector256.LessThanOrEqual(a._v, b._v));
    [MethodImpl(AggressiveInlining)]
    public static Lane256 operator >=(Lane256 a, Lane256 b) => new(Vector256.GreaterThanOrEqual(a._v, b._v));
    [MethodImpl(AggressiveInlining)] public static Lane256 operator &(Lane256 a, Lane256 b) => new(a._v & b._v);
    [MethodImpl(AggressiveInlining)] public static Lane256 operator |(Lane256 a, Lane256 b) => new(a._v | b._v);
    [MethodImpl(AggressiveInlining)] public static Lane256 operator ~(Lane256 mask) => new(~mask._v);
    [MethodImpl(AggressiveInlining)] public static Lane256 Min(Lane256 a, Lane256 b) => new(Vector256.MinNative(a._v, b._v));
    [MethodImpl(AggressiveInlining)] public static Lane256 Max(Lane256 a, Lane256 b) => new(Vector256.MaxNative(a._v, b._v));
    [MethodImpl(AggressiveInlining)] public static Lane256 Abs(Lane256 a) => new(Vector256.Abs(a._v));
    [MethodImpl(AggressiveInlining)] public static Lane256 Sqrt(Lane256 a) => new(Vector256.Sqrt(a._v));
    [MethodImpl(AggressiveInlining)] public static Lane256 Floor(Lane256 a) => new(Vector256.Floor(a._v));
    [MethodImpl(AggressiveInlining)] public static uint Bits(Lane256 mask) => mask._v.ExtractMostSignificantBits();

    [MethodImpl(AggressiveInlining)]
    public static Lane256 Select(Lane256 mask, Lane256 whereTrue, Lane256 whereFalse) => new(Avx.IsSupported
        ? Avx.BlendVariable(whereFalse._v, whereTrue._v, mask._v)
        : Vector256.ConditionalSelect(mask._v, whereTrue._v, whereFalse._v));

    [MethodImpl(AggressiveInlining)]
    public static Lane256 MultiplyAdd(Lane256 a, Lane256 b, Lane256 c) => new(Vector256.MultiplyAddEstimate(a._v, b._v, c._v));
}
