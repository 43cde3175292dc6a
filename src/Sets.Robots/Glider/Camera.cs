using static Sets.Robots.Aircraft.RigidBody;

namespace Sets.Robots.Glider;

/// <summary>A cone about the glider's nose.</summary>
internal readonly struct Camera(double length, double halfAngle)
{
    private readonly double _squaredLength = length * length, _cosAngle = Math.Cos(halfAngle);

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public T Sees<T>(ReadOnlySpan<T> state, in Ned target)
        where T : unmanaged, ILane<T>
    {
        T north = target.North - state[North], east = target.East - state[East], down = target.Down - state[Down];
        T squared = (north * north) + (east * east) + (down * down), inView = squared < _squaredLength;
        if (Lane.Any(inView))
        {
            Lane.SinCos(state[Theta], out T sinTheta, out T cosTheta);
            Lane.SinCos(state[Psi], out T sinPsi, out T cosPsi);
            inView &= (cosTheta * ((cosPsi * north) + (sinPsi * east))) - (sinTheta * down) > T.Sqrt(squared) * _cosAngle;
        }

        return inView;
    }

    public bool Sees(ReadOnlySpan<double> state, Ned target) => Lane.Any(Sees(Scalar.Of(state), target));
}
