using System.Runtime.CompilerServices;
using Sets.Planning;
using Sets.Robots.Aircraft;
using static Sets.Robots.Aircraft.RigidBody;

namespace Sets.Robots.Glider;

/// <summary>The glider's airframe: the linear aerodynamics of Beard and McLain's Aerosonde, as the paper's benchmark has them.</summary>
internal static class Aerosonde
{
    public const double Mass = 11, Gravity = 9.8;

    private const double HalfDensityArea = 0.5 * 1.268 * 0.55, Span = 2.9, Chord = 0.19, LargestAngle = 0.33;

    /// <summary>The wing's incidence. The benchmark has 3.14 for π.</summary>
    private const double Incidence = 3.14 / 12;

    public static RigidBody Body { get; } = new(Mass, jx: 0.824, jy: 1.135, jz: 1.759, jxz: 0.12);

    /// <summary>Writes the force and torque of the air, for elevator, aileron and rudder deflections.</summary>
    [MethodImpl(MethodImplOptions.NoInlining)]
    public static void AirLoads<T>(ReadOnlySpan<T> x, ReadOnlySpan<T> surfaces, double dragFactor, ref Loads<T> loads)
        where T : unmanaged, ILane<T>
    {
        T planar = (x[U] * x[U]) + (x[W] * x[W]), squared = T.MultiplyAdd(x[V], x[V], planar);
        T alpha = Lane.Clamp(Lane.Atan2(x[W], x[U]) + Incidence, -LargestAngle, LargestAngle);
        T beta = Lane.Clamp(Lane.Atan2(x[V], T.Sqrt(planar)), -LargestAngle, LargestAngle);
        Lane.SinCos(alpha, out T sinAlpha, out T cosAlpha);

        T pressure = squared * HalfDensityArea, inverseSpeed = 1 / T.Sqrt(squared);
        T p = x[P] * (Span / 2) * inverseSpeed, q = x[Q] * (Chord / 2) * inverseSpeed, r = x[R] * (Span / 2) * inverseSpeed;
        T elevator = surfaces[0], aileron = surfaces[1], rudder = surfaces[2];
        T drag = pressure * dragFactor * T.MultiplyAdd(alpha, 0.03, T.MultiplyAdd(elevator, 0.0135, 0.043));
        T lift = pressure * T.MultiplyAdd(alpha, 5.61, T.MultiplyAdd(q, 7.95, T.MultiplyAdd(elevator, 0.13, 0.23)));
        loads.ForceX = (sinAlpha * lift) - (cosAlpha * drag);
        loads.ForceY = pressure * T.MultiplyAdd(beta, -0.83, T.MultiplyAdd(aileron, 0.075, rudder * 0.19));
        loads.ForceZ = -(sinAlpha * drag) - (cosAlpha * lift);
        loads.Roll = pressure * Span * T.MultiplyAdd(beta, -0.13, (p * -0.51) + (r * 0.25) + (aileron * 0.17) + (rudder * 0.0024));
        loads.Pitch = pressure * Chord * T.MultiplyAdd(alpha, -2.74, T.MultiplyAdd(q, -38.21, T.MultiplyAdd(elevator, -0.99, 0.0135)));
        loads.Yaw = pressure * Span * T.MultiplyAdd(beta, 0.073, (p * -0.069) + (r * -0.095) + (aileron * -0.011) + (rudder * -0.069));
    }
}
