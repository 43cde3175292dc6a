namespace Sets.Robots.Spacecraft;

/// <summary>A vector in the plane, in each lane.</summary>
internal readonly struct Planar<T>(T x, T y)
    where T : unmanaged, ILane<T>
{
    public readonly T X = x, Y = y;

    /// <summary>Never zero, so that it can divide.</summary>
    public T Length
    {
        [MethodImpl(MethodImplOptions.AggressiveInlining)]
        get => T.Sqrt(T.MultiplyAdd(X, X, T.MultiplyAdd(Y, Y, 1e-18)));
    }

    /// <summary>A quarter turn anticlockwise.</summary>
    public Planar<T> Left => new(-Y, X);

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static Planar<T> operator +(Planar<T> a, Planar<T> b) => new(a.X + b.X, a.Y + b.Y);

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static Planar<T> operator -(Planar<T> a, Planar<T> b) => new(a.X - b.X, a.Y - b.Y);

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static Planar<T> operator *(Planar<T> a, T factor) => new(a.X * factor, a.Y * factor);

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public T Dot(Planar<T> other) => T.MultiplyAdd(X, other.X, Y * other.Y);
}
