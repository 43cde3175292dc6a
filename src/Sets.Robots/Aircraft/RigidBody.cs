namespace Sets.Robots.Aircraft;

/// <summary>
/// What acts on an aircraft: force and torque in the body frame (forward, right, down), and an acceleration straight down.
/// </summary>
internal struct Loads<T>
    where T : unmanaged, ILane<T>
{
    public T ForceX, ForceY, ForceZ, Roll, Pitch, Yaw, Gravity;
}

/// <summary>
/// The twelve-state rigid body that the paper uses for both aircraft (Beard and McLain, chapter 3): position north, east and down,
/// body velocity, Euler angles and body rates. It is symmetric about its x-z plane.
/// </summary>
internal sealed class RigidBody
{
    public const int North = 0,
        East = 1,
        Down = 2,
        U = 3,
        V = 4,
        W = 5,
        Phi = 6,
        Theta = 7,
        Psi = 8,
        P = 9,
        Q = 10,
        R = 11,
        StateCount = 12;

    private readonly double _inverseMass, _inverseJy, _g1, _g2, _g3, _g4, _g5, _g6, _g7, _g8;

    public RigidBody(double mass, double jx, double jy, double jz, double jxz = 0)
    {
        double determinant = (jx * jz) - (jxz * jxz);
        _inverseMass = 1 / mass;
        _inverseJy = 1 / jy;
        _g1 = jxz * (jx - jy + jz) / determinant;
        _g2 = ((jz * (jz - jy)) + (jxz * jxz)) / determinant;
        _g3 = jz / determinant;
        _g4 = jxz / determinant;
        _g8 = jx / determinant;
        _g5 = (jz - jx) / jy;
        _g6 = jxz / jy;
        _g7 = ((jx * (jx - jy)) + (jxz * jxz)) / determinant;
    }

    public static IReadOnlyList<string> StateNames { get; } = ["pn", "pe", "pd", "u", "v", "w", "phi", "theta", "psi", "p", "q", "r"];

    /// <summary>The states within the given limits. The tree branches on the velocities and the body rates.</summary>
    public static IEnumerable<Variable> Variables(IReadOnlyList<double> min, IReadOnlyList<double> max) =>
        StateNames.Select((name, i) => new Variable(name, min[i], max[i])
        {
            IsPosition = i <= Down,
            IsAngle = i == Psi,
            Branches = i is (>= U and <= W) or >= P,
        });

    /// <summary>One explicit Euler step.</summary>
    [MethodImpl(MethodImplOptions.NoInlining)]
    public void Advance<T>(ReadOnlySpan<T> x, in Loads<T> loads, double timeStep, Span<T> after)
        where T : unmanaged, ILane<T>
    {
        x = x[..StateCount];
        after = after[..StateCount];
        Lane.SinCos(x[Phi], out T sinPhi, out T cosPhi);
        Lane.SinCos(x[Theta], out T sinTheta, out T cosTheta);
        Lane.SinCos(x[Psi], out T sinPsi, out T cosPsi);
        T u = x[U], v = x[V], w = x[W], p = x[P], q = x[Q], r = x[R], dt = timeStep;
        T down = (sinPhi * v) + (cosPhi * w), right = (cosPhi * v) - (sinPhi * w), ahead = (cosTheta * u) + (sinTheta * down);
        T turn = ((sinPhi * q) + (cosPhi * r)) / cosTheta, level = loads.Gravity * cosTheta, inverseMass = _inverseMass;
        after[North] = T.MultiplyAdd(dt, (ahead * cosPsi) - (right * sinPsi), x[North]);
        after[East] = T.MultiplyAdd(dt, (ahead * sinPsi) + (right * cosPsi), x[East]);
        after[Down] = T.MultiplyAdd(dt, (cosTheta * down) - (sinTheta * u), x[Down]);
        after[U] = T.MultiplyAdd(dt, T.MultiplyAdd(loads.ForceX, inverseMass, (r * v) - (q * w) - (loads.Gravity * sinTheta)), u);
        after[V] = T.MultiplyAdd(dt, T.MultiplyAdd(loads.ForceY, inverseMass, (p * w) - (r * u) + (level * sinPhi)), v);
        after[W] = T.MultiplyAdd(dt, T.MultiplyAdd(loads.ForceZ, inverseMass, (q * u) - (p * v) + (level * cosPhi)), w);
        after[Phi] = T.MultiplyAdd(dt, T.MultiplyAdd(turn, sinTheta, p), x[Phi]);
        after[Theta] = T.MultiplyAdd(dt, (cosPhi * q) - (sinPhi * r), x[Theta]);
        after[Psi] = T.MultiplyAdd(dt, turn, x[Psi]);
        after[P] = T.MultiplyAdd(dt, (((p * _g1) - (r * _g2)) * q) + (loads.Roll * _g3) + (loads.Yaw * _g4), p);
        after[Q] = T.MultiplyAdd(dt, (p * r * _g5) - (((p * p) - (r * r)) * _g6) + (loads.Pitch * _inverseJy), q);
        after[R] = T.MultiplyAdd(dt, (((p * _g7) - (r * _g1)) * q) + (loads.Roll * _g4) + (loads.Yaw * _g8), r);
    }
}
