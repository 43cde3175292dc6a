using static Sets.Robots.Aircraft.RigidBody;
using static Sets.Robots.Quadrotor.Airframe;

namespace Sets.Robots.Quadrotor;

/// <summary>
/// The quadrotor's own branches: feedback that holds a velocity against the modelled wind. They predict nothing and know no map, so the
/// order of a tour, and the way out of a dead end, are left to the search.
/// </summary>
internal sealed class QuadrotorSteering
{
    /// <summary>The gains on the distance to go and on the error in velocity, as shares of the attitude loop's bandwidth.</summary>
    private const double DistanceGain = 0.18, VelocityGain = 0.55;

    /// <summary>The share of the cruise speed that is left on passing a target.</summary>
    private const double PassingShare = 0.1;

    /// <summary>What a vertical drift counts for in choosing a side, since it is quickly undone.</summary>
    private const double VerticalShare = 0.3;

    /// <summary>The squared distance when every target has been seen.</summary>
    private const double NoTarget = 1e100;

    /// <summary>Metres beyond the margin: at which a skirted sphere is passed, and at which closing on anything ends.</summary>
    private const double Berth = 0.15, Spare = 0.03;

    /// <summary>The closing speed for each metre of gap, as a share of the attitude loop's bandwidth.</summary>
    private const double ClosingGain = 0.25;

    /// <summary>In choosing the side of a sphere, the bearing of the target counts as a drift of this many m/s.</summary>
    private const double Onward = 0.5;

    private readonly QuadrotorSettings _settings;
    private readonly QuadrotorDynamics _dynamics;
    private readonly Ned[] _targets;
    private readonly Sphere[] _keepOuts;
    private readonly Ned _centre;
    private readonly double _bandwidth, _climbGain, _passingRadius;

    public QuadrotorSteering(QuadrotorSettings settings, QuadrotorDynamics dynamics, Airspace airspace)
    {
        _settings = settings;
        _dynamics = dynamics;
        _targets = airspace.Targets;
        _keepOuts = settings.KeepOuts(airspace);
        _centre = (settings.ArenaMin + settings.ArenaMax) * 0.5;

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
        NedLanes<T> offset = NearestUnseen(state, out T squared), lean = Lean(state, Velocity(state, attitude));
        NedLanes<T> course = Tangent(offset, _passingRadius, lean, out T length);
        HoldVelocity(state, attitude, course.Times((squared < NoTarget) & SpeedFor(length)), _settings.Airframe.Weight, input);
    }

    /// <summary>
    /// A slower approach that skirts the first sphere in its way, and closes on no sphere or wall faster than it could stop before it.
    /// </summary>
    [MethodImpl(MethodImplOptions.NoInlining)]
    public void Skirt<T>(ReadOnlySpan<T> state, T time, Span<T> input)
        where T : unmanaged, ILane<T>
    {
        var attitude = new Attitude<T>(state);
        NedLanes<T> velocity = Velocity(state, attitude), offset = NearestUnseen(state, out T squared);
        T distance = T.Sqrt(squared), radius = _passingRadius;

        // A sphere all but level with the target, such as its own keep-out, does not hide it.
        T nearest = distance - (_settings.SensingRadius - _settings.KeepOutRadius);
        NedLanes<T> bearing = offset.Times(1 / distance), lean = Lean(state, velocity);
        foreach (Sphere sphere in _keepOuts)
        {
            NedLanes<T> centre = NedLanes<T>.Towards(sphere.Centre, state).Plus(time, sphere.Velocity);
            double berth = sphere.Radius + _settings.Margin + Berth;
            T along = centre.Dot(bearing), missSquared = centre.Dot(centre) - (along * along);
            T blocks = (along > 0) & (along < nearest) & (missSquared < berth * berth);
            nearest = T.Select(blocks, along, nearest);
            radius = T.Select(blocks, berth, radius);
            offset = centre.Where(blocks, offset);
        }

        lean = lean.Plus(Onward, new NedLanes<T>(bearing.North, bearing.East, bearing.Down * VerticalShare));
        NedLanes<T> wanted = Tangent(offset, radius, lean, out _).Times((squared < NoTarget) & SpeedFor(distance - _passingRadius));
        HoldVelocity(state, attitude, Restrain(state, time, velocity, wanted), _settings.Airframe.Weight, input);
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
        NedLanes<T> best = default;
        least = NoTarget;
        for (int i = 0; i < _targets.Length; i++)
        {
            var offset = NedLanes<T>.Towards(_targets[i], state);
            T squared = offset.Dot(offset) + 1e-12, isNearer = (squared < least) & (state[StateCount + i] >= _settings.Memory);
            least = T.Select(isNearer, squared, least);
            best = offset.Where(isNearer, best);
        }

        return best;
    }

    [MethodImpl(MethodImplOptions.NoInlining)]
    private static NedLanes<T> Velocity<T>(ReadOnlySpan<T> state, in Attitude<T> attitude)
        where T : unmanaged, ILane<T>
    {
        (T ahead, T right, T down) = attitude.BodyToLevel(state[U], state[V], state[W]);
        (T north, T east) = attitude.LevelToWorld(ahead, right);
        return new(north, east, down);
    }

    /// <summary>The direction and length of the tangent to a sphere, on the side that a lean points to.</summary>
    [MethodImpl(MethodImplOptions.NoInlining)]
    private static NedLanes<T> Tangent<T>(in NedLanes<T> centre, T radius, in NedLanes<T> lean, out T length)
        where T : unmanaged, ILane<T>
    {
        T squared = centre.Dot(centre) + 1e-12, cosSquared = T.Max(1 - (radius * radius / squared), 1e-6);
        NedLanes<T> side = lean.Plus(-lean.Dot(centre) / squared, centre);
        length = T.Sqrt(squared * cosSquared);
        return centre.Times(cosSquared / length).Plus(T.Sqrt((1 - cosSquared) / (side.Dot(side) + 1e-9)), side);
    }

    /// <summary>The side to pass on: where the quadrotor is drifting already, so that a mode can choose it, or the middle.</summary>
    [MethodImpl(MethodImplOptions.NoInlining)]
    private NedLanes<T> Lean<T>(ReadOnlySpan<T> state, in NedLanes<T> velocity)
        where T : unmanaged, ILane<T> =>
        new NedLanes<T>(velocity.North, velocity.East, velocity.Down * VerticalShare).Plus(0.2, NedLanes<T>.Towards(_centre, state));

    private T SpeedFor<T>(T distance)
        where T : unmanaged, ILane<T> =>
        T.Min(T.MultiplyAdd(distance, DistanceGain * _bandwidth, PassingShare * _settings.CruiseSpeed), _settings.CruiseSpeed);

    /// <summary>
    /// Takes from a velocity whatever closes on a sphere or a wall faster than in proportion to the gap that will be left.
    /// </summary>
    [MethodImpl(MethodImplOptions.NoInlining)]
    private NedLanes<T> Restrain<T>(ReadOnlySpan<T> state, T time, in NedLanes<T> velocity, NedLanes<T> wanted)
        where T : unmanaged, ILane<T>
    {
        double gain = ClosingGain * _bandwidth, kept = _settings.Margin + Spare;
        NedLanes<T> soon = new NedLanes<T>(state[North], state[East], state[Down]).Plus(1 / _bandwidth, velocity);
        foreach (Sphere sphere in _keepOuts)
        {
            NedLanes<T> centre = soon.Times(-1).Plus(1, sphere.Centre).Plus(time, sphere.Velocity);
            T distance = T.Sqrt(centre.Dot(centre) + 1e-12), inverse = 1 / distance;
            T excess = (wanted.Plus(-1, sphere.Velocity).Dot(centre) * inverse) - ((distance - (sphere.Radius + kept)) * gain);
            wanted = wanted.Plus(-T.Max(excess, 0) * inverse, centre);
        }

        T Between(T speed, T at, double min, double max) => T.Min(T.Max(speed, (min + kept - at) * gain), (max - kept - at) * gain);
        Ned low = _settings.ArenaMin, high = _settings.ArenaMax;
        return new(
            Between(wanted.North, soon.North, low.North, high.North),
            Between(wanted.East, soon.East, low.East, high.East),
            Between(wanted.Down, soon.Down, low.Down, high.Down));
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
