using static Sets.Robots.Aircraft.RigidBody;
using static Sets.Robots.Quadrotor.Airframe;

namespace Sets.Robots.Quadrotor;

/// <summary>The quadrotor's stop: feedback that brings it to a hover, against the modelled wind.</summary>
internal sealed class Levelling
{
    /// <summary>The gain on the velocity, as a share of the attitude loop's bandwidth.</summary>
    private const double VelocityGain = 0.55;

    private readonly QuadrotorSettings _settings;
    private readonly QuadrotorDynamics _dynamics;
    private readonly double _bandwidth, _climbGain;

    public Levelling(QuadrotorSettings settings, QuadrotorDynamics dynamics)
    {
        _settings = settings;
        _dynamics = dynamics;

        // As fast as the torque allows for a quarter of a radian, and slow enough for the time step. The height need not wait for a tilt.
        _bandwidth = Math.Min(Math.Sqrt((1 - settings.Reserve) * settings.Airframe.TiltAcceleration / 0.25), 0.27 / settings.TimeStep);
        _climbGain = Math.Min((1.2 * _bandwidth) + 1, 0.5 / settings.TimeStep);
    }

    /// <summary>Levels out and hovers. The wind depends a little on the thrust, so with each further pass the hover drifts less.</summary>
    public void Level<T>(ReadOnlySpan<T> state, int passes, Span<T> input)
        where T : unmanaged, ILane<T>
    {
        var attitude = new Attitude<T>(state);
        input[Thrust] = _settings.Airframe.Weight;
        for (int pass = 0; pass < passes; pass++)
        {
            Brake(state, attitude, Lane.Clamp(input[Thrust], 0, _settings.Airframe.MaxThrust), input);
        }
    }

    /// <summary>A cascade: the velocity asks for a force, the force for a tilt and a thrust, and the tilt for a torque.</summary>
    [MethodImpl(MethodImplOptions.NoInlining)]
    private void Brake<T>(ReadOnlySpan<T> state, in Attitude<T> attitude, in T thrustGuess, Span<T> input)
        where T : unmanaged, ILane<T>
    {
        Airframe airframe = _settings.Airframe;
        _dynamics.Disturbance(state, thrustGuess, out Loads<T> loads);
        (T ahead, T right, T down) = attitude.BodyToLevel(state[U], state[V], state[W]);

        // The wind along the rotors' axis is taken off the thrust, so only the rest needs a tilt.
        (T pushAhead, T pushRight, T pushDown) = attitude.BodyToLevel(loads.ForceX, loads.ForceY, default);
        T lift = airframe.Weight + pushDown + (down * (airframe.Mass * _climbGain));
        T gain = airframe.Mass * VelocityGain * _bandwidth;
        T roll = (-(right * gain) - pushRight) * (1 / airframe.Weight);
        T pitch = (pushAhead + (ahead * gain)) * (1 / airframe.Weight);
        T shrink = T.Min(_settings.MaxTilt / 2 / T.Sqrt((roll * roll) + (pitch * pitch) + 1e-300), 1);
        input[Thrust] = ThrustFor((lift / T.Max(attitude.Uprightness, 0.5)) + loads.ForceZ);
        input[RollTorque] = (Turn((roll * shrink) - state[Phi], state[P]) * airframe.Inertia.X) - loads.Roll;
        input[PitchTorque] = (Turn((pitch * shrink) - state[Theta], state[Q]) * airframe.Inertia.Y) - loads.Pitch;
        input[YawTorque] = (state[R] * (-_bandwidth * airframe.Inertia.Z)) - loads.Yaw;
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private T Turn<T>(T error, T rate)
        where T : unmanaged, ILane<T> => ((error * _bandwidth) - rate) * (2.5 * _bandwidth);

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private T ThrustFor<T>(T force)
        where T : unmanaged, ILane<T> => force * (1 / Math.Max(_dynamics.Trim.ThrustEffectiveness, 1e-3));
}
