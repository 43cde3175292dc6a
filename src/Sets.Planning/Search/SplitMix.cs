namespace Sets.Planning.Search;

/// <summary>
/// The SplitMix64 generator. Unlike <see cref="Random"/> it is reseeded without allocating, and its sequence is ours to keep.
/// </summary>
internal struct SplitMix(long seed)
{
    private ulong _state = (ulong)seed;

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public long NextInt64()
    {
        ulong z = _state += 0x9E3779B97F4A7C15;
        z = (z ^ (z >> 30)) * 0xBF58476D1CE4E5B9;
        z = (z ^ (z >> 27)) * 0x94D049BB133111EB;
        return (long)(z ^ (z >> 31));
    }

    /// <summary>From 0 to <paramref name="count"/> − 1.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public int Next(int count) => (int)Math.BigMul((ulong)NextInt64(), (ulong)count, out _);

    /// <summary>From 0 to below 1.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public double NextDouble() => (NextInt64() >>> 11) * (1.0 / (1L << 53));

    /// <summary>Between two positive sizes, with each factor of two as likely as the next.</summary>
    public double NextScale(double least, double most) => least * Math.Exp(NextDouble() * Math.Log(most / least));

    /// <summary>A standard normal, by the Box-Muller transform.</summary>
    public double NextGaussian() => Math.Sqrt(-2 * Math.Log(1 - NextDouble())) * Math.Cos(Math.Tau * NextDouble());
}
