using System.Runtime.InteropServices;
using static System.Runtime.CompilerServices.MethodImplOptions;

namespace Sets.Planning;

/// <summary>One lane, with the layout of a double: a model's methods take plain numbers through <c>Scalar.Of</c>.</summary>
[method: MethodImpl(AggressiveInlining)]
public readonly struct Scalar(double value) : ILane<Scalar>
{
    public double Value { get; } = value;

    public static int Count => 1;

    private long Raw => BitConverter.DoubleToInt64Bits(Value);

    public static ReadOnlySpan<Scalar> Of(ReadOnlySpan<double> values) => MemoryMarshal.Cast<double, Scalar>(values);

    public static Span<Scalar> Of(Span<double> values) => MemoryMarshal.Cast<double, Scalar>(values);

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
    [MethodImpl(AggressiveInlining)] static uint ILane<Scalar>.Bits(Scalar mask) => (uint)(mask.Raw >>> 63);

    [MethodImpl(AggressiveInlining)]
    public static Scalar Select(Scalar mask, Scalar whereTrue, Scalar whereFalse) => mask.Raw < 0 ? whereTrue : whereFalse;

    [MethodImpl(AggressiveInlining)]
    public static Scalar MultiplyAdd(Scalar a, Scalar b, Scalar c) => double.MultiplyAddEstimate(a.Value, b.Value, c.Value);

    [MethodImpl(AggressiveInlining)] private static Scalar FromRaw(long bits) => BitConverter.Int64BitsToDouble(bits);
}
