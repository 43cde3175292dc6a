using System.Runtime.Intrinsics;
using static System.Runtime.CompilerServices.MethodImplOptions;

namespace Sets.Planning.Lanes;

/// <summary>Eight lanes: AVX-512. .NET has no public interface over its vector types, so each width has its own wrapper.</summary>
[method: MethodImpl(AggressiveInlining)]
internal readonly struct Lane512(Vector512<double> value) : ILane<Lane512>
{
    private readonly Vector512<double> _v = value;

    public static int Count => 8;

    [MethodImpl(AggressiveInlining)] public static implicit operator Lane512(double value) => new(Vector512.Create(value));
    [MethodImpl(AggressiveInlining)] public static Lane512 operator +(Lane512 a, Lane512 b) => new(a._v + b._v);
    [MethodImpl(AggressiveInlining)] public static Lane512 operator -(Lane512 a, Lane512 b) => new(a._v - b._v);
    [MethodImpl(AggressiveInlining)] public static Lane512 operator *(Lane512 a, Lane512 b) => new(a._v * b._v);
    [MethodImpl(AggressiveInlining)] public static Lane512 operator /(Lane512 a, Lane512 b) => new(a._v / b._v);
    [MethodImpl(AggressiveInlining)] public static Lane512 operator -(Lane512 a) => new(-a._v);
    [MethodImpl(AggressiveInlining)] public static Lane512 operator <(Lane512 a, Lane512 b) => new(Vector512.LessThan(a._v, b._v));
    [MethodImpl(AggressiveInlining)] public static Lane512 operator >(Lane512 a, Lane512 b) => new(Vector512.GreaterThan(a._v, b._v));
    [MethodImpl(AggressiveInlining)] public static Lane512 operator <=(Lane512 a, Lane512 b) => new(Vector512.LessThanOrEqual(a._v, b._v));
    [MethodImpl(AggressiveInlining)]
    public static Lane512 operator >=(Lane512 a, Lane512 b) => new(Vector512.GreaterThanOrEqual(a._v, b._v));
    [MethodImpl(AggressiveInlining)] public static Lane512 operator &(Lane512 a, Lane512 b) => new(a._v & b._v);
    [MethodImpl(AggressiveInlining)] public static Lane512 operator |(Lane512 a, Lane512 b) => new(a._v | b._v);
    [MethodImpl(AggressiveInlining)] public static Lane512 operator ~(Lane512 mask) => new(~mask._v);
    [MethodImpl(AggressiveInlining)] public static Lane512 Min(Lane512 a, Lane512 b) => new(Vector512.MinNative(a._v, b._v));
    [MethodImpl(AggressiveInlining)] public static Lane512 Max(Lane512 a, Lane512 b) => new(Vector512.MaxNative(a._v, b._v));
    [MethodImpl(AggressiveInlining)] public static Lane512 Abs(Lane512 a) => new(Vector512.Abs(a._v));
    [MethodImpl(AggressiveInlining)] public static Lane512 Sqrt(Lane512 a) => new(Vector512.Sqrt(a._v));
    [MethodImpl(AggressiveInlining)] public static Lane512 Floor(Lane512 a) => new(Vector512.Floor(a._v));
    [MethodImpl(AggressiveInlining)] public static uint Bits(Lane512 mask) => (uint)mask._v.ExtractMostSignificantBits();

    [MethodImpl(AggressiveInlining)]
    public static Lane512 Select(Lane512 mask, Lane512 whereTrue, Lane512 whereFalse) =>
        new(Vector512.ConditionalSelect(mask._v, whereTrue._v, whereFalse._v));

    [MethodImpl(AggressiveInlining)]
    public static Lane512 MultiplyAdd(Lane512 a, Lane512 b, Lane512 c) => new(Vector512.MultiplyAddEstimate(a._v, b._v, c._v));
}
