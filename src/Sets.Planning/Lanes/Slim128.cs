using System.Runtime.Intrinsics;
using System.Runtime.Intrinsics.X86;
using static System.Runtime.CompilerServices.MethodImplOptions;

namespace Sets.Planning.Lanes;

/// <summary>Four floats: the linear algebra of a <see cref="Lane128"/>, or of four scalars.</summary>
[method: MethodImpl(AggressiveInlining)]
internal readonly struct Slim128(Vector128<float> value) : ILane<Slim128>
{
    private readonly Vector128<float> _v = value;

    public static int Count => 4;

    [MethodImpl(AggressiveInlining)] public static implicit operator Slim128(double value) => new(Vector128.Create((float)value));
    [MethodImpl(AggressiveInlining)] public static Slim128 operator +(Slim128 a, Slim128 b) => new(a._v + b._v);
    [MethodImpl(AggressiveInlining)] public static Slim128 operator -(Slim128 a, Slim128 b) => new(a._v - b._v);
    [MethodImpl(AggressiveInlining)] public static Slim128 operator *(Slim128 a, Slim128 b) => new(a._v * b._v);
    [MethodImpl(AggressiveInlining)] public static Slim128 operator /(Slim128 a, Slim128 b) => new(a._v / b._v);
    [MethodImpl(AggressiveInlining)] public static Slim128 operator -(Slim128 a) => new(-a._v);
    [MethodImpl(AggressiveInlining)] public static Slim128 operator <(Slim128 a, Slim128 b) => new(Vector128.LessThan(a._v, b._v));
    [MethodImpl(AggressiveInlining)] public static Slim128 operator >(Slim128 a, Slim128 b) => new(Vector128.GreaterThan(a._v, b._v));
    [MethodImpl(AggressiveInlining)] public static Slim128 operator <=(Slim128 a, Slim128 b) => new(Vector128.LessThanOrEqual(a._v, b._v));
    [MethodImpl(AggressiveInlining)]
    public static Slim128 operator >=(Slim128 a, Slim128 b) => new(Vector128.GreaterThanOrEqual(a._v, b._v));
    [MethodImpl(AggressiveInlining)] public static Slim128 operator &(Slim128 a, Slim128 b) => new(a._v & b._v);
    [MethodImpl(AggressiveInlining)] public static Slim128 operator |(Slim128 a, Slim128 b) => new(a._v | b._v);
    [MethodImpl(AggressiveInlining)] public static Slim128 operator ~(Slim128 mask) => new(~mask._v);
    [MethodImpl(AggressiveInlining)] public static Slim128 Min(Slim128 a, Slim128 b) => new(Vector128.MinNative(a._v, b._v));
    [MethodImpl(AggressiveInlining)] public static Slim128 Max(Slim128 a, Slim128 b) => new(Vector128.MaxNative(a._v, b._v));
    [MethodImpl(AggressiveInlining)] public static Slim128 Abs(Slim128 a) => new(Vector128.Abs(a._v));
    [MethodImpl(AggressiveInlining)] public static Slim128 Sqrt(Slim128 a) => new(Vector128.Sqrt(a._v));
    [MethodImpl(AggressiveInlining)] public static Slim128 Floor(Slim128 a) => new(Vector128.Floor(a._v));
    [MethodImpl(AggressiveInlining)] public static uint Bits(Slim128 mask) => mask._v.ExtractMostSignificantBits();

    [MethodImpl(AggressiveInlining)]
    public static Slim128 Select(Slim128 mask, Slim128 whereTrue, Slim128 whereFalse) => new(Sse41.IsSupported
        ? Sse41.BlendVariable(whereFalse._v, whereTrue._v, mask._v)
        : Vector128.ConditionalSelect(mask._v, whereTrue._v, whereFalse._v));

    [MethodImpl(AggressiveInlining)]
    public static Slim128 MultiplyAdd(Slim128 a, Slim128 b, Slim128 c) => new(Vector128.MultiplyAddEstimate(a._v, b._v, c._v));
}
