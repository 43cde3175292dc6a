using System.Runtime.Intrinsics;
using System.Runtime.Intrinsics.X86;
using static System.Runtime.CompilerServices.MethodImplOptions;

namespace Sets.Planning.Lanes;

/// <summary>Eight floats: the linear algebra of two <see cref="Lane256"/>, or of one <see cref="Lane512"/>.</summary>
/// <typeparam name="T">Which of the two, so that kernels use 512-bit instructions only when that width was chosen.</typeparam>
[method: MethodImpl(AggressiveInlining)]
internal readonly struct Slim256<T>(Vector256<float> value) : ILane<Slim256<T>>
    where T : unmanaged
{
    private readonly Vector256<float> _v = value;

    public static int Count => 8;

    [MethodImpl(AggressiveInlining)] public static implicit operator Slim256<T>(double value) => new(Vector256.Create((float)value));
    [MethodImpl(AggressiveInlining)] public static Slim256<T> operator +(Slim256<T> a, Slim256<T> b) => new(a._v + b._v);
    [MethodImpl(AggressiveInlining)] public static Slim256<T> operator -(Slim256<T> a, Slim256<T> b) => new(a._v - b._v);
    [MethodImpl(AggressiveInlining)] public static Slim256<T> operator *(Slim256<T> a, Slim256<T> b) => new(a._v * b._v);
    [MethodImpl(AggressiveInlining)] public static Slim256<T> operator /(Slim256<T> a, Slim256<T> b) => new(a._v / b._v);
    [MethodImpl(AggressiveInlining)] public static Slim256<T> operator -(Slim256<T> a) => new(-a._v);
    [MethodImpl(AggressiveInlining)] public static Slim256<T> operator <(Slim256<T> a, Slim256<T> b) => new(Vector256.LessThan(a._v, b._v));
    [MethodImpl(AggressiveInlining)]
    public static Slim256<T> operator >(Slim256<T> a, Slim256<T> b) => new(Vector256.GreaterThan(a._v, b._v));
    [MethodImpl(AggressiveInlining)]
    public static Slim256<T> operator <=(Slim256<T> a, Slim256<T> b) => new(Vector256.LessThanOrEqual(a._v, b._v));
    [MethodImpl(AggressiveInlining)]
    public static Slim256<T> operator >=(Slim256<T> a, Slim256<T> b) => new(Vector256.GreaterThanOrEqual(a._v, b._v));
    [MethodImpl(AggressiveInlining)] public static Slim256<T> operator &(Slim256<T> a, Slim256<T> b) => new(a._v & b._v);
    [MethodImpl(AggressiveInlining)] public static Slim256<T> operator |(Slim256<T> a, Slim256<T> b) => new(a._v | b._v);
    [MethodImpl(AggressiveInlining)] public static Slim256<T> operator ~(Slim256<T> mask) => new(~mask._v);
    [MethodImpl(AggressiveInlining)] public static Slim256<T> Min(Slim256<T> a, Slim256<T> b) => new(Vector256.MinNative(a._v, b._v));
    [MethodImpl(AggressiveInlining)] public static Slim256<T> Max(Slim256<T> a, Slim256<T> b) => new(Vector256.MaxNative(a._v, b._v));
    [MethodImpl(AggressiveInlining)] public static Slim256<T> Abs(Slim256<T> a) => new(Vector256.Abs(a._v));
    [MethodImpl(AggressiveInlining)] public static Slim256<T> Sqrt(Slim256<T> a) => new(Vector256.Sqrt(a._v));
    [MethodImpl(AggressiveInlining)] public static Slim256<T> Floor(Slim256<T> a) => new(Vector256.Floor(a._v));
    [MethodImpl(AggressiveInlining)] public static uint Bits(Slim256<T> mask) => mask._v.ExtractMostSignificantBits();

    [MethodImpl(AggressiveInlining)]
    public static Slim256<T> Select(Slim256<T> mask, Slim256<T> whereTrue, Slim256<T> whereFalse) => new(Avx.IsSupported
        ? Avx.BlendVariable(whereFalse._v, whereTrue._v, mask._v)
        : Vector256.ConditionalSelect(mask._v, whereTrue._v, whereFalse._v));

    [MethodImpl(AggressiveInlining)]
    public static Slim256<T> MultiplyAdd(Slim256<T> a, Slim256<T> b, Slim256<T> c) => new(Vector256.MultiplyAddEstimate(a._v, b._v, c._v));
}
