using static Sets.Robots.Aircraft.RigidBody;

namespace Sets.Robots.Quadrotor;

/// <summary>
/// The rotations between three frames: the body's, the world's, and the level one between them, whose axes point ahead, to the right
/// and straight down.
/// </summary>
internal readonly struct Attitude<T>
    where T : unmanaged, ILane<T>
{
    private readonly T _sinPhi, _cosPhi, _sinTheta, _cosTheta, _sinPsi, _cosPsi;

    [MethodImpl(MethodImplOptions.NoInlining)]
    public Attitude(ReadOnlySpan<T> state)
    {
        Lane.SinCos(state[Phi], out _sinPhi, out _cosPhi);
        Lane.SinCos(state[Theta], out _sinTheta, out _cosTheta);
        Lane.SinCos(state[Psi], out _sinPsi, out _cosPsi);
    }

    /// <summary>The share of the thrust that points up.</summary>
    public T Uprightness => _cosPhi * _cosTheta;

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public (T Ahead, T Right, T Down) BodyToLevel(T x, T y, T z)
    {
        T down = (_sinPhi * y) + (_cosPhi * z);
        return ((_cosTheta * x) + (_sinTheta * down), (_cosPhi * y) - (_sinPhi * z), (_cosTheta * down) - (_sinTheta * x));
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public (T Ahead, T Right) WorldToLevel(T north, T east) => ((_cosPsi * north) + (_sinPsi * east), (_cosPsi * east) - (_sinPsi * north));

    public (T North, T East) LevelToWorld(T ahead, T right) =>
        ((_cosPsi * ahead) - (_sinPsi * right), (_sinPsi * ahead) + (_cosPsi * right));

    [MethodImpl(MethodImplOptions.NoInlining)]
    public (T X, T Y, T Z) WorldToBody(in T north, in T east, in T down)
    {
        (T ahead, T right) = WorldToLevel(north, east);
        T below = (_sinTheta * ahead) + (_cosTheta * down);
        return ((_cosTheta * ahead) - (_sinTheta * down), (_cosPhi * right) + (_sinPhi * below), (_cosPhi * below) - (_sinPhi * right));
    }
}
