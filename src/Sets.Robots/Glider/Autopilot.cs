using static Sets.Robots.Aircraft.RigidBody;

namespace Sets.Robots.Glider;

/// <summary>
/// The glider's own branches, as feedback laws: glide level, circle in the nearest thermal, and fly at the target most in need of a look.
/// Each turns away from what lies just ahead. None knows of energy or of the others: the search chooses which to fly, and for how long.
/// </summary>
internal sealed class Autopilot(GliderSettings settings, FlightRules rules, Aerosonde airframe, Airspace airspace, GliderSafety safety)
{
    /// <summary>The share of the largest bank that it turns with.</summary>
    public const double BankShare = 0.8;

    public const int SwerveCount = 6;

    /// <summary>The share of the largest bank that it swerves with, and how many times faster than usual it rolls to that.</summary>
    private const double SwerveShare = 0.95, SwerveHaste = 2.7;

    /// <summary>Radians of bank for a radian of heading, of aileron for a radian of bank, and the most aileron.</summary>
    private const double HeadingGain = 1.5, BankGain = 0.3, MostAileron = 0.15;

    /// <summary>
    /// Radians of pitch for a m/s of speed, of elevator for a radian of pitch, and of rudder for sideslip and for a rad/s of yaw.
    /// </summary>
    private const double SpeedGain = 0.04, PitchGain = 0.8, SlipGain = 1, YawGain = 0.2;

    /// <summary>It dives at a target below its glide path: this many m/s faster for each metre.</summary>
    private const double DiveGain = 0.05;

    private readonly (double Alpha, double Descent) _trim = airframe.Trim(rules.Speed.Cruise);
    private readonly GliderDynamics _air = new(airframe, airspace.Columns);
    private readonly double _bank = BankShare * rules.LargestBank;

    public void GlideLevel<T>(ReadOnlySpan<T> state, T time, Span<T> input)
        where T : unmanaged, ILane<T> => Hold(state, Avoid(state, 0, time), rules.Speed.Cruise, input);

    /// <summary>The nearest that a glider comes to holding its place. It goes on round the way that it is banked.</summary>
    public void Circle<T>(ReadOnlySpan<T> state, T time, Span<T> input)
        where T : unmanaged, ILane<T> =>
        Hold(state, Avoid(state, T.Select(state[Phi] >= -_bank / 4, _bank, -_bank), time), rules.Speed.Cruise, input);

    /// <summary>Turns all but as steeply as it may, to the right or the left: for a quarter of a circle, for a half, or for good.</summary>
    public void Swerve<T>(int index, ReadOnlySpan<T> state, T time, Span<T> input)
        where T : unmanaged, ILane<T>
    {
        double bank = SwerveShare * rules.LargestBank, quarter = Math.PI / 2 * rules.Speed.Cruise / (Aerosonde.Gravity * Math.Tan(bank));
        T turning = AboveGround(state, index % 2 == 0 ? bank : -bank, bank);
        double duration = (index / 2) switch { 0 => quarter, 1 => 2 * quarter, _ => double.MaxValue };
        Hold(state, T.Select(time < duration, turning, Avoid(state, 0, time)), rules.Speed.Cruise, input, SwerveHaste);
    }

    [MethodImpl(MethodImplOptions.NoInlining)]
    public void Soar<T>(ReadOnlySpan<T> state, T time, Span<T> input)
        where T : unmanaged, ILane<T>
    {
        T nearest = double.MaxValue, north = default, east = default, radius = default;
        foreach (AirColumn column in airspace.Columns)
        {
            T dn = column.North - state[North], de = column.East - state[East], distance = T.Sqrt((dn * dn) + (de * de)) - column.Radius;
            T isNearer = column.Speed > 0 ? distance < nearest : default;
            nearest = T.Select(isNearer, distance, nearest);
            north = T.Select(isNearer, dn, north);
            east = T.Select(isNearer, de, east);
            radius = T.Select(isNearer, Math.Clamp(column.Radius / 2, safety.TurnRadius, 2 * safety.TurnRadius), radius);
        }

        // From afar the course is the bearing to the axis. At the circle's radius it is a quarter turn from that.
        T course = Lane.Atan2(east, north) - (Lane.Atan2(radius * radius, (north * north) + (east * east)) * 2);
        T bank = (nearest < double.MaxValue) & (Wrapped(course - state[Psi]) * HeadingGain);
        Hold(state, Avoid(state, bank, time), rules.Speed.Cruise, input);
    }

    [MethodImpl(MethodImplOptions.NoInlining)]
    public void Visit<T>(ReadOnlySpan<T> state, T time, Span<T> input)
        where T : unmanaged, ILane<T>
    {
        T most = double.MinValue, north = default, east = default, down = default;
        for (int i = 0; i < airspace.Targets.Length; i++)
        {
            // A target's need is the way flown since it was seen, less a tenth of the way to it.
            T dn = airspace.Targets[i].North - state[North], de = airspace.Targets[i].East - state[East];
            T unseen = T.Min(state[GliderModel.SinceSeen + i], 4 * settings.MemorySteps) * (settings.TimeStep * rules.Speed.Cruise);
            T need = unseen - (T.Sqrt((dn * dn) + (de * de)) * 0.1), isMore = need > most;
            most = T.Select(isMore, need, most);
            north = T.Select(isMore, dn, north);
            east = T.Select(isMore, de, east);
            down = T.Select(isMore, airspace.Targets[i].Down - state[Down], down);
        }

        // No turn reaches a target inside the turning circle, so it first flies on.
        T distance = T.Sqrt((north * north) + (east * east)), error = Wrapped(Lane.Atan2(east, north) - state[Psi]);
        T canTurn = distance > T.Min(T.Abs(error), 1) * (2.4 * safety.TurnRadius);
        T dive = Lane.Clamp((down - (distance * _trim.Descent)) * DiveGain, 0, (rules.Speed.Most - rules.Speed.Cruise) / 2);
        Hold(state, Avoid(state, canTurn & (error * HeadingGain), time), dive + rules.Speed.Cruise, input);
    }

    private static T Wrapped<T>(T angle)
        where T : unmanaged, ILane<T> => angle - (T.Floor(T.MultiplyAdd(angle, 1 / Math.Tau, 0.5)) * Math.Tau);

    private static T Commanded<T>(T delivered, double effectiveness)
        where T : unmanaged, ILane<T> => delivered * (1 / Math.Max(effectiveness, 0.1));

    /// <summary>Blends a bank with a full one towards the clearer of two points ahead, and levels the wings near the ground.</summary>
    [MethodImpl(MethodImplOptions.NoInlining)]
    private T Avoid<T>(ReadOnlySpan<T> state, T bank, T time)
        where T : unmanaged, ILane<T>
    {
        double radius = safety.TurnRadius;
        Lane.SinCos(state[Psi], out T sin, out T cos);
        T north = state[North] + (cos * (1.5 * radius)),
            east = state[East] + (sin * (1.5 * radius)),
            then = time + (1.5 * radius / rules.Speed.Cruise);
        T left = safety.Clearance(north + (sin * (radius / 2)), east - (cos * (radius / 2)), state[Down], then);
        T right = safety.Clearance(north - (sin * (radius / 2)), east + (cos * (radius / 2)), state[Down], then);
        T threat = Lane.Clamp((rules.Margin + radius - T.Min(left, right)) * (2 / radius), 0, 1);

        // The bank that it has counts too. Otherwise it would dither in a corner.
        T away = T.Select(right - left + (state[Phi] * radius) >= 0, _bank, -_bank);
        return AboveGround(state, (threat * away) + ((1 - threat) * Lane.Clamp(bank, -_bank, _bank)), _bank);
    }

    /// <summary>As much of a bank as the height allows.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private T AboveGround<T>(ReadOnlySpan<T> state, T bank, double steepest)
        where T : unmanaged, ILane<T>
    {
        T most = Lane.Clamp((rules.Ground - state[Down]) * 0.05, 0, steepest);
        return T.Min(T.Max(bank, -most), most);
    }

    /// <summary>Holds a bank and a speed, with no sideslip. The elevator carries the weight at the present speed and bank.</summary>
    [MethodImpl(MethodImplOptions.NoInlining)]
    private void Hold<T>(ReadOnlySpan<T> state, T bank, T wanted, Span<T> input, double haste = 1)
        where T : unmanaged, ILane<T>
    {
        Lane.SinCos(Lane.Clamp(state[Phi], -1.2, 1.2), out T sin, out T cos);
        T speed = T.Max(state[U], 1), load = 1 / cos, pitchRate = sin * sin * load * Aerosonde.Gravity / speed;
        T pitch = Lane.Clamp((speed - wanted) * SpeedGain, -0.15, 0.15) + (_trim.Alpha - _trim.Descent);
        T slip = (state[V] + (_air.Updraft(state[North], state[East]) * sin)) / speed,
            yawing = state[R] - (sin * Aerosonde.Gravity / speed);
        input[Aerosonde.Elevator] = Commanded(
            airframe.TrimElevator(speed, load, pitchRate) + ((state[Theta] - pitch) * PitchGain), airframe.Effectiveness.Elevator);
        T aileron = Lane.Clamp((bank - state[Phi]) * BankGain, -MostAileron, MostAileron) * haste;
        input[Aerosonde.Aileron] = Commanded(aileron, airframe.Effectiveness.Aileron);
        input[Aerosonde.Rudder] = Commanded((yawing * YawGain) - (slip * SlipGain), airframe.Effectiveness.Rudder);
    }
}
