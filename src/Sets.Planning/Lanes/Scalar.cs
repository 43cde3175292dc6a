using System.Runtime.CompilerServices;
using static System.Runtime.CompilerServices.MethodImplOptions;

namespace Sets.Planning.Lanes;

/// <summary>One lane. It has the layout of a double, so a span of doubles can be cast to it.</summary>
[method: MethodImpl(AggressiveInlining)]
internal readonly struct Scalar(double value) : ILane<Scalar>
{
    public readonly double Value = value;

    public static int Count => 1;

    private long Raw => BitConverter.DoubleToInt64Bits(Value);

    [MethodImpl(AggressiveInlining)] public static implicit operator Scalar(double value) => new(value);
    [MethodImpl(AggressiveInlining)] public static Scalar operator +(Scalar a, Scalar b) => a.Value + b.Value;
    [MethodImpl(AggressiveInlining)] public static Scalar operator -(Scalar a, Scalar b) => a.Value - b.Value;
    [MethodImpl(AggressiveInlining)] public static Scalar operator *(Scalar a, Scalar b) => a.Value * b.Value;
    [MethodImpl(AggressiveInlining)] public static Scalar operator /(Scalar a, Scalar b) => a.Value / b.Value;
    [MethodImpl(AggressiveInlining)] public static Scalar operator -(Scalar a) => -a.Value;
    [MethodImpl(AggressiveInlining)] public static Scalar operator <(Scalar a, Scalar b) => FromRaw(a.Value < b.Value ? -1 : 0);
    [MethodImpl(AggressiveInlining)] public static Scalar operator >(Scalar a, Scalar b) => b < a;
    [MethodImpl(AggressiveInlining)] public static Scalar operator <=(Scalar a, Scalar b) => FromRaw(a.Value <= b.Value ? -1 : 0);
    [MethodImpl(AggressiveInlining)] public static Scalar operator >=(Scalar a, Scalar b) => b <= a;
    [MethodImpl(AggressiveInlining)] public static Scalar operator &(Scalar a, Scalar b) => FromRaw(a.Raw & b.Raw);
    [MethodImpl(AggressiveInlining)] public static Scalar operator |(Scalar a, Scalar b) => FromRaw(a.Raw | b.Raw);
    [MethodImpl(AggressiveInlining)] public static Scalar operator ~(Scalar mask) => FromRaw(~mask.Raw);
    [MethodImpl(AggressiveInlining)] public static Scalar Min(Scalar a, Scalar b) => double.MinNative(a.Value, b.Value);
    [MethodImpl(AggressiveInlining)] public static Scalar Max(Scalar a, Scalar b) => double.MaxNative(a.Value, b.Value);
    [MethodImpl(AggressiveInlining)] public static Scalar Abs(Scalar a) => Math.Abs(a.Value);
    [MethodImpl(AggressiveInlining)] public static Scalar Sqrt(Scalar a) => Math.Sqrt(a.Value);
    [MethodImpl(AggressiveInlining)] public static Scalar Floor(Scalar a) => Math.Floor(a.Value);
    [MethodImpl(AggressiveInlining)] public static uint Bits(Scalar mask) => (uint)(mask.Raw >>> 63);

    [MethodImpl(AggressiveInlining)]
    public static Scalar Select(Scalar mask, Scalar whereTrue, Scalar whereFalse) => mask.Raw < 0 ? whereTrue : whereFalse;

    [MethodImpl(AggressiveInlining)]
    public static Scalar MultiplyAdd(Scalar a, Scalar b, Scalar c) => double.MultiplyAddEstimate(a.Value, b.Value, c.Value);

    [MethodImpl(AggressiveInlining)] private static Scalar FromRaw(long bits) => BitConverter.Int64BitsToDouble(bits);
}
