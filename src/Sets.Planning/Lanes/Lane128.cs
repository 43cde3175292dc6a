using System.Runtime.Intrinsics;
using System.Runtime.Intrinsics.X86;
using static System.Runtime.CompilerServices.MethodImplOptions;
using static System.Runtime.Intrinsics.Vector128;

namespace Sets.Planning.Lanes;

/// <summary>Four lanes in two registers: Neon or SSE. .NET has no public interface over its vector types, so each has a wrapper.</summary>
/// <remarks>
/// A model is mostly chains of dependent operations, and the second register fills their waits. Neon has the 32 registers for that.
/// AVX2 has 16, and pairs made one model a tenth faster, but one with a neural network a tenth slower.
/// </remarks>
[method: MethodImpl(AggressiveInlining)]
internal readonly struct Lane128(Vector128<double> lo, Vector128<double> hi) : ILane<Lane128>
{
    public readonly Vector128<double> Lo = lo, Hi = hi;

    [MethodImpl(AggressiveInlining)]
    private Lane128(Vector128<double> both)
        : this(both, both)
    {
    }

    public static int Count => 4;

    [MethodImpl(AggressiveInlining)] public static implicit operator Lane128(double value) => new(Create(value));
    [MethodImpl(AggressiveInlining)] public static Lane128 operator +(Lane128 a, Lane128 b) => new(a.Lo + b.Lo, a.Hi + b.Hi);
    [MethodImpl(AggressiveInlining)] public static Lane128 operator -(Lane128 a, Lane128 b) => new(a.Lo - b.Lo, a.Hi - b.Hi);
    [MethodImpl(AggressiveInlining)] public static Lane128 operator *(Lane128 a, Lane128 b) => new(a.Lo * b.Lo, a.Hi * b.Hi);
    [MethodImpl(AggressiveInlining)] public static Lane128 operator /(Lane128 a, Lane128 b) => new(a.Lo / b.Lo, a.Hi / b.Hi);
    [MethodImpl(AggressiveInlining)] public static Lane128 operator -(Lane128 a) => new(-a.Lo, -a.Hi);
    [MethodImpl(AggressiveInlining)] public static Lane128 operator &(Lane128 a, Lane128 b) => new(a.Lo & b.Lo, a.Hi & b.Hi);
    [MethodImpl(AggressiveInlining)] public static Lane128 operator |(Lane128 a, Lane128 b) => new(a.Lo | b.Lo, a.Hi | b.Hi);
    [MethodImpl(AggressiveInlining)] public static Lane128 operator ~(Lane128 mask) => new(~mask.Lo, ~mask.Hi);
    [MethodImpl(AggressiveInlining)] public static Lane128 Min(Lane128 a, Lane128 b) => new(MinNative(a.Lo, b.Lo), MinNative(a.Hi, b.Hi));
    [MethodImpl(AggressiveInlining)] public static Lane128 Max(Lane128 a, Lane128 b) => new(MaxNative(a.Lo, b.Lo), MaxNative(a.Hi, b.Hi));
    [MethodImpl(AggressiveInlining)] public static Lane128 Abs(Lane128 a) => new(Vector128.Abs(a.Lo), Vector128.Abs(a.Hi));
    [MethodImpl(AggressiveInlining)] public static Lane128 Sqrt(Lane128 a) => new(Vector128.Sqrt(a.Lo), Vector128.Sqrt(a.Hi));
    [MethodImpl(AggressiveInlining)] public static Lane128 Floor(Lane128 a) => new(Vector128.Floor(a.Lo), Vector128.Floor(a.Hi));

    [MethodImpl(AggressiveInlining)]
    public static Lane128 operator <(Lane128 a, Lane128 b) => new(LessThan(a.Lo, b.Lo), LessThan(a.Hi, b.Hi));

    [MethodImpl(AggressiveInlining)]
    public static Lane128 operator >(Lane128 a, Lane128 b) => new(GreaterThan(a.Lo, b.Lo), GreaterThan(a.Hi, b.Hi));

    [MethodImpl(AggressiveInlining)]
    public static Lane128 operator <=(Lane128 a, Lane128 b) => new(LessThanOrEqual(a.Lo, b.Lo), LessThanOrEqual(a.Hi, b.Hi));

    [MethodImpl(AggressiveInlining)]
    public static Lane128 operator >=(Lane128 a, Lane128 b) => new(GreaterThanOrEqual(a.Lo, b.Lo), GreaterThanOrEqual(a.Hi, b.Hi));

    [MethodImpl(AggressiveInlining)]
    public static uint Bits(Lane128 mask) => Sse.IsSupported
        ? Sse.Shuffle(mask.Lo.AsSingle(), mask.Hi.AsSingle(), 0b11_01_11_01).ExtractMostSignificantBits()
        : Narrow(mask.Lo.AsInt64() >> 32, mask.Hi.AsInt64() >> 32).ExtractMostSignificantBits();

    [MethodImpl(AggressiveInlining)]
    public static Lane128 Select(Lane128 mask, Lane128 whereTrue, Lane128 whereFalse) => Sse41.IsSupported
        ? new(Sse41.BlendVariable(whereFalse.Lo, whereTrue.Lo, mask.Lo), Sse41.BlendVariable(whereFalse.Hi, whereTrue.Hi, mask.Hi))
        : new(ConditionalSelect(mask.Lo, whereTrue.Lo, whereFalse.Lo), ConditionalSelect(mask.Hi, whereTrue.Hi, whereFalse.Hi));

    [MethodImpl(AggressiveInlining)]
    public static Lane128 MultiplyAdd(Lane128 a, Lane128 b, Lane128 c) =>
        new(MultiplyAddEstimate(a.Lo, b.Lo, c.Lo), MultiplyAddEstimate(a.Hi, b.Hi, c.Hi));
}
