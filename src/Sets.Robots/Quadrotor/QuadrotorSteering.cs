using System.Runtime.CompilerServices;
using Sets.Planning;
using Sets.Robots.Aircraft;
using static Sets.Robots.Aircraft.RigidBody;
using static Sets.Robots.Quadrotor.Airframe;

namespace Sets.Robots.Quadrotor;

/// <summary>
/// The quadrotor's own branches: feedback that holds a velocity against the modelled wind. They know nothing of obstacles, so finding
/// a way round those is left to the search.
/// </summary>
internal sealed class QuadrotorSteering
{
    /// <summary>The gains on the distance to go and on the error in velocity, as shares of the attitude loop's bandwidth.</summary>
    private const double DistanceGain = 0.18, VelocityGain = 0.55;

    /// <summary>The share of the cruise speed that is left on passing a target.</summary>
    private const double PassingShare = 0.1;

    /// <summary>The squared distance when every target has been seen.</summary>
    private const double NoTarget = 1e100;

    private readonly QuadrotorSettings _settings;
    private readonly QuadrotorDynamics _dynamics;
    private readonly Ned[] _targets;
    private readonly Ned _centre;
    private readonly double _bandwidth, _climbGain, _passingRadius;

    public QuadrotorSteering(QuadrotorSettings settings, QuadrotorDynamics dynamics, Ned[] targets)
    {
        (_settings, _dynamics, _targets, _centre) = (settings, dynamics, targets, (settings.ArenaMin + settings.ArenaMax) * 0.5);

        // As fast as the torque allows for a quarter of a radian, and slow enough for the time step. The height need not wait for a tilt.
        _bandwidth = Math.Min(Math.Sqrt((1 - settings.Reserve) * settings.Airframe.TiltAcceleration / 0.25), 0.27 / settings.TimeStep);
        _climbGain = Math.Min((1.2 * _bandwidth) + 1, 0.5 / settings.TimeStep);
        _passingRadius = double.Lerp(settings.KeepOutRadius + settings.Margin, settings.SensingRadius - settings.Margin, 0.2);
    }

    /// <summary>Levels out and hovers. The wind depends a little on the thrust, so with each further pass the hover drifts less.</summary>
    public void Level<T>(ReadOnlySpan<T> state, int passes, Span<T> input)
        where T : unmanaged, ILane<T>
    {
        var attitude = new Attitude<T>(state);
        input[Thrust] = _settings.Airframe.Weight;
        for (int pass = 0; pass < passes; pass++)
        {
            HoldVelocity(state, attitude, default, Lane.Clamp(input[Thrust], 0, _settings.Airframe.MaxThrust), input);
        }
    }

    /// <summary>
    /// Heads for the nearest unseen target, along a tangent to a sphere just outside its keep-out: passing it needs less braking than
    /// stopping before it. With no target left it hovers.
    /// </summary>
    [MethodImpl(MethodImplOptions.NoInlining)]
    public void Approach<T>(ReadOnlySpan<T> state, Span<T> input)
        where T : unmanaged, ILane<T>
    {
        var attitude = new Attitude<T>(state);
        NedLanes<T> offset = NearestUnseen(state, out T squared), side = Side(state, attitude, offset, squared);
        T cosSquared = T.Max(1 - (_passingRadius * _passingRadius / squared), 1e-6), length = T.Sqrt(squared * cosSquared);
        NedLanes<T> tangent = offset.Times(cosSquared).Plus(T.Sqrt(cosSquared) * _passingRadius, side);
        T speed = T.Min(T.MultiplyAdd(length, DistanceGain * _bandwidth, PassingShare * _settings.CruiseSpeed), _settings.CruiseSpeed);
        HoldVelocity(state, attitude, tangent.Times((squared < NoTarget) & (speed / length)), _settings.Airframe.Weight, input);
    }

    /// <summary>The input that holds the height, with no torque but what cancels the wind's.</summary>
    public void Balance<T>(ReadOnlySpan<T> state, Span<T> input)
        where T : unmanaged, ILane<T>
    {
        _dynamics.Disturbance(state, _settings.Airframe.Weight, out Loads<T> loads);
        input[Thrust] = ThrustFor((_settings.Airframe.Weight / new Attitude<T>(state).Uprightness) + loads.ForceZ);
        (input[RollTorque], input[PitchTorque], input[YawTorque]) = (-loads.Roll, -loads.Pitch, -loads.Yaw);
    }

    [MethodImpl(MethodImplOptions.NoInlining)]
    private NedLanes<T> NearestUnseen<T>(ReadOnlySpan<T> state, out T least)
        where T : unmanaged, ILane<T>
    {
        (NedLanes<T> best, least) = (default, NoTarget);
        for (int i = 0; i < _targets.Length; i++)
        {
            var offset = NedLanes<T>.Towards(_targets[i], state);
            T squared = offset.Dot(offset) + 1e-12, isNearer = (squared < least) & (state[StateCount + i] >= _settings.Memory);
            least = T.Select(isNearer, squared, least);
            best = new(T.Select(isNearer, offset.North, best.North), T.Select(isNearer, offset.East, best.East), T.Select(isNearer, offset.Down, best.Down));
        }

        return best;
    }

    /// <summary>
    /// The unit vector, square to the line of sight, of the side to pass on: where the quadrotor is drifting already, so that a mode can
    /// choose it, and otherwise towards the middle of the arena. A vertical drift counts for less, since it is quickly undone.
    /// </summary>
    [MethodImpl(MethodImplOptions.NoInlining)]
    private NedLanes<T> Side<T>(ReadOnlySpan<T> state, in Attitude<T> attitude, in NedLanes<T> offset, T squared)
        where T : unmanaged, ILane<T>
    {
        (T ahead, T right, T down) = attitude.BodyToLevel(state[U], state[V], state[W]);
        (T north, T east) = attitude.LevelToWorld(ahead, right);
        NedLanes<T> lean = new NedLanes<T>(north, east, down * 0.3).Plus(0.2, NedLanes<T>.Towards(_centre, state));
        NedLanes<T> side = lean.Plus(-lean.Dot(offset) / squared, offset);
        return side.Times(1 / T.Sqrt(side.Dot(side) + 1e-9));
    }

    /// <summary>A cascade: the error in velocity asks for a force, the force for a tilt and a thrust, and the tilt for a torque.</summary>
    [MethodImpl(MethodImplOptions.NoInlining)]
    private void HoldVelocity<T>(ReadOnlySpan<T> state, in Attitude<T> attitude, in NedLanes<T> wanted, T thrustGuess, Span<T> input)
        where T : unmanaged, ILane<T>
    {
        Airframe airframe = _settings.Airframe;
        _dynamics.Disturbance(state, thrustGuess, out Loads<T> loads);
        (T ahead, T right, T down) = attitude.BodyToLevel(state[U], state[V], state[W]);
        (T wantedAhead, T wantedRight) = attitude.WorldToLevel(wanted.North, wanted.East);

        // The wind along the rotors' axis is taken off the thrust, so only the rest needs a tilt.
        (T pushAhead, T pushRight, T pushDown) = attitude.BodyToLevel(loads.ForceX, loads.ForceY, default);
        T lift = airframe.Weight + pushDown - ((wanted.Down - down) * (airframe.Mass * _climbGain));
        T gain = airframe.Mass * VelocityGain * _bandwidth;
        T roll = (((wantedRight - right) * gain) - pushRight) * (1 / airframe.Weight);
        T pitch = (pushAhead - ((wantedAhead - ahead) * gain)) * (1 / airframe.Weight);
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
