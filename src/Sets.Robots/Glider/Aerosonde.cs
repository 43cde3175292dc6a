using static Sets.Robots.Aircraft.RigidBody;

namespace Sets.Robots.Glider;

/// <summary>The glider's airframe: the linear aerodynamics of Beard and McLain's Aerosonde.</summary>
internal sealed record Aerosonde
{
    /// <summary>The places in an input.</summary>
    public const int Elevator = 0, Aileron = 1, Rudder = 2;

    public const double Mass = 11, Gravity = 9.8;

    private const double HalfDensityArea = 0.5 * 1.268 * 0.55, Span = 2.9, Chord = 0.19, LargestAngle = 0.33;
    private const double LiftAtZero = 0.23, LiftByAlpha = 5.61, LiftByElevator = 0.13;
    private const double PitchAtZero = 0.0135, PitchByAlpha = -2.74, PitchByRate = -38.21, PitchByElevator = -0.99;

    /// <summary>
    /// Radians added to the angle of attack. The benchmark's 3.14/12 also tilts the lift forward, by enough to cancel its drag at 30 m/s.
    /// </summary>
    public double Incidence { get; init; }

    public double DragFactor { get; init; } = 1;

    public double LiftFactor { get; init; } = 1;

    /// <summary>The share of its commanded deflection that each surface delivers.</summary>
    public (double Elevator, double Aileron, double Rudder) Effectiveness { get; init; } = (1, 1, 1);

    public RigidBody Body { get; init; } = BodyOf(1, 1);

    public static RigidBody BodyOf(double massFactor, double inertiaFactor) =>
        new(Mass * massFactor, jx: 0.824 * inertiaFactor, jy: 1.135 * inertiaFactor, jz: 1.759 * inertiaFactor, jxz: 0.12 * inertiaFactor);

    /// <summary>The delivered deflection at which lift is <paramref name="load"/> times the weight, with no pitching moment.</summary>
    public T TrimElevator<T>(T speed, T load, T pitchRate)
        where T : unmanaged, ILane<T>
    {
        T lift = load * (Mass * Gravity / (HalfDensityArea * LiftFactor)) / (speed * speed);
        return (((lift - LiftAtZero) * (PitchByAlpha / LiftByAlpha)) + PitchAtZero + (pitchRate * (PitchByRate * Chord / 2) / speed))
            * (1 / ((LiftByElevator * PitchByAlpha / LiftByAlpha) - PitchByElevator));
    }

    /// <summary>The angle of attack and the angle of descent of a steady straight glide.</summary>
    public (double Alpha, double Descent) Trim(double speed)
    {
        double elevator = TrimElevator<Scalar>(speed, 1, 0).Value;
        double alpha = (PitchAtZero + (PitchByElevator * elevator)) / -PitchByAlpha;
        return (alpha, Math.Atan(HalfDensityArea * speed * speed * DragFactor * Drag<Scalar>(alpha, elevator).Value / (Mass * Gravity)));
    }

    /// <summary>Writes the force and torque of the air, for a velocity through it and the delivered elevator, aileron and rudder.</summary>
    [MethodImpl(MethodImplOptions.NoInlining)]
    public void AirLoads<T>(ReadOnlySpan<T> x, ReadOnlySpan<T> surfaces, ref Loads<T> loads)
        where T : unmanaged, ILane<T>
    {
        x = x[..StateCount];
        T planar = (x[U] * x[U]) + (x[W] * x[W]), squared = T.MultiplyAdd(x[V], x[V], planar);
        T alpha = Lane.Clamp(Lane.Atan2(x[W], x[U]) + Incidence, -LargestAngle, LargestAngle);
        T beta = Lane.Clamp(Lane.Atan2(x[V], T.Sqrt(planar)), -LargestAngle, LargestAngle);
        Lane.SinCos(alpha, out T sinAlpha, out T cosAlpha);

        T pressure = squared * HalfDensityArea, inverseSpeed = 1 / T.Sqrt(squared);
        T p = x[P] * (Span / 2) * inverseSpeed, q = x[Q] * (Chord / 2) * inverseSpeed, r = x[R] * (Span / 2) * inverseSpeed;
        T elevator = surfaces[0], aileron = surfaces[1], rudder = surfaces[2];
        T drag = pressure * DragFactor * Drag(alpha, elevator);
        T lift =
            pressure
            * LiftFactor
            * T.MultiplyAdd(alpha, LiftByAlpha, T.MultiplyAdd(q, 7.95, T.MultiplyAdd(elevator, LiftByElevator, LiftAtZero)));
        loads.ForceX = (sinAlpha * lift) - (cosAlpha * drag);
        loads.ForceY = pressure * T.MultiplyAdd(beta, -0.83, T.MultiplyAdd(aileron, 0.075, rudder * 0.19));
        loads.ForceZ = -(sinAlpha * drag) - (cosAlpha * lift);
        loads.Roll = pressure * Span * T.MultiplyAdd(beta, -0.13, (p * -0.51) + (r * 0.25) + (aileron * 0.17) + (rudder * 0.0024));
        loads.Pitch =
            pressure
            * Chord
            * T.MultiplyAdd(alpha, PitchByAlpha, T.MultiplyAdd(q, PitchByRate, T.MultiplyAdd(elevator, PitchByElevator, PitchAtZero)));
        loads.Yaw = pressure * Span * T.MultiplyAdd(beta, 0.073, (p * -0.069) + (r * -0.095) + (aileron * -0.011) + (rudder * -0.069));
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static T Drag<T>(T alpha, T elevator)
        where T : unmanaged, ILane<T> => T.MultiplyAdd(alpha, 0.03, T.MultiplyAdd(elevator, 0.0135, 0.043));
}
