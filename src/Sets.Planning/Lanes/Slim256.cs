using System.Runtime.Intrinsics;
using System.Runtime.Intrinsics.X86;
using static System.Runtime.CompilerServices.MethodImplOptions;

namespace Sets.Planning.Lanes;

/// <summary>Eight floats: the linear algebra of two <see cref="Lane256"/>, or of one <see cref="Lane512"/>.</summary>
[method: MethodImpl(AggressiveInlining)]
internal readonly struct Slim256(Vector256<float> value) : ILane<Slim256>
{
    private readonly Vector256<float> _v = value;

    public static int Count => 8;

    [MethodImpl(AggressiveInlining)] public static implicit operator Slim256(double value) => new(Vector256.Create((float)value));
    [MethodImpl(AggressiveInlining)] public static Slim256 operator +(Slim256 a, Slim256 b) => new(a._v + b._v);
    [MethodImpl(AggressiveInlining)] public static Slim256 operator -(Slim256 a, Slim256 b) => new(a._v - b._v);
    [MethodImpl(AggressiveInlining)] public static Slim256 operator *(Slim256 a, Slim256 b) => new(a._v * b._v);
    [MethodImpl(AggressiveInlining)] public static Slim256 operator /(Slim256 a, Slim256 b) => new(a._v / b._v);
    [MethodImpl(AggressiveInlining)] public static Slim256 operator -(Slim256 a) => new(-a._v);
    [MethodImpl(AggressiveInlining)] public static Slim256 operator <(Slim256 a, Slim256 b) => new(Vector256.LessThan(a._v, b._v));
    [MethodImpl(AggressiveInlining)] public static Slim256 operator >(Slim256 a, Slim256 b) => new(Vector256.GreaterThan(a._v, b._v));
    [MethodImpl(AggressiveInlining)] public static Slim256 operator <=(Slim256 a, Slim256 b) => new(Vector256.LessThanOrEqual(a._v, b._v));
    [MethodImpl(AggressiveInlining)]
    public static Slim256 operator >=(Slim256 a, Slim256 b) => new(Vector256.GreaterThanOrEqual(a._v, b._v));
    [MethodImpl(AggressiveInlining)] public static Slim256 operator &(Slim256 a, Slim256 b) => new(a._v & b._v);
    [MethodImpl(AggressiveInlining)] public static Slim256 operator |(Slim256 a, Slim256 b) => new(a._v | b._v);
    [MethodImpl(AggressiveInlining)] public static Slim256 operator ~(Slim256 mask) => new(~mask._v);
    [MethodImpl(AggressiveInlining)] public static Slim256 Min(Slim256 a, Slim256 b) => new(Vector256.MinNative(a._v, b._v));
    [MethodImpl(AggressiveInlining)] public static Slim256 Max(Slim256 a, Slim256 b) => new(Vector256.MaxNative(a._v, b._v));
    [MethodImpl(AggressiveInlining)] public static Slim256 Abs(Slim256 a) => new(Vector256.Abs(a._v));
    [MethodImpl(AggressiveInlining)] public static Slim256 Sqrt(Slim256 a) => new(Vector256.Sqrt(a._v));
    [MethodImpl(AggressiveInlining)] public static Slim256 Floor(Slim256 a) => new(Vector256.Floor(a._v));
    [MethodImpl(AggressiveInlining)] public static uint Bits(Slim256 mask) => mask._v.ExtractMostSignificantBits();

    [MethodImpl(AggressiveInlining)]
    public static Slim256 Select(Slim256 mask, Slim256 whereTrue, Slim256 whereFalse) => new(Avx.IsSupported
        ? Avx.BlendVariable(whereFalse._v, whereTrue._v, mask._v)
        : Vector256.ConditionalSelect(mask._v, whereTrue._v, whereFalse._v));

    [MethodImpl(AggressiveInlining)]
    public static Slim256 MultiplyAdd(Slim256 a, Slim256 b, Slim256 c) => new(Vector256.MultiplyAddEstimate(a._v, b._v, c._v));
}
