using static Sets.Robots.Tracked.Indices;

namespace Sets.Robots.Tracked;

/// <summary>
/// What the driver's command permits the vehicle to settle at. The speed is from zero to the driver's. The turn rate is from zero to
/// the driver's, widened by steering that moves no point of the outline faster than the driver's speed. Rest permits only rest.
/// With a goal and no driver, it is all that the vehicle's limits allow.
/// </summary>
internal readonly struct Envelope
{
    /// <summary>In m/s and rad/s. Where the gains couple the axes, an input at its limit cannot cancel that coupling exactly.</summary>
    private const double CouplingAllowance = 0.01;

    private const double Rounding = 1e-12;

    private readonly TrackedVehicle _vehicle;
    private readonly DriveGains _gains;
    private readonly Drive _asked, _perSpeed, _perTurn;
    private readonly double _leastTurn, _mostTurn, _allowance, _mostBack;

    /// <param name="vehicle">The constants.</param>
    /// <param name="asked">The driver's command, within the limits.</param>
    /// <param name="gains">What inputs settle at.</param>
    /// <param name="isFree">Whether the command only says how fast it may go, whichever way.</param>
    public Envelope(TrackedVehicle vehicle, Drive asked, DriveGains gains, bool isFree = false)
    {
        double steering = isFree ? vehicle.MaxTurnRate : Math.Abs(asked.Speed) / vehicle.Shape.Radius;
        _mostBack = asked.Speed < 0 ? double.MaxValue : isFree ? -vehicle.MinSpeedCommand : 0;
        _vehicle = vehicle;
        _gains = gains;
        _asked = asked;
        _leastTurn = Math.Max(Math.Min(asked.Turn, 0) - steering, -vehicle.MaxTurnRate);
        _mostTurn = Math.Min(Math.Max(asked.Turn, 0) + steering, vehicle.MaxTurnRate);
        _allowance = gains is { A2: 0, A3: 0 } ? 0 : CouplingAllowance;
        (_perSpeed, _perTurn) = gains.IsSingular ? default : (gains.Invert(new(1, 0)), gains.Invert(new(0, 1)));
    }

    /// <summary>Moves an input to one that settles within the envelope.</summary>
    /// <param name="input">Within the vehicle's limits, before and after.</param>
    /// <param name="mostSpeed">The driver's speed, without its sign, or what the ground leaves of it.</param>
    public void Confine<T>(Span<T> input, in T mostSpeed)
        where T : unmanaged, ILane<T>
    {
        if (_asked == default)
        {
            input.Clear();
            return;
        }

        T least = 0 - T.Min(mostSpeed, _mostBack), most = _asked.Speed > 0 ? mostSpeed : 0;
        (T speed, T turn) = _gains.Apply<T>(input);
        T allowedSpeed = T.Min(T.Max(speed, least), most), allowedTurn = Lane.Clamp(turn, _leastTurn, _mostTurn);
        T isOutside = (T.Abs(speed - allowedSpeed) > _allowance) | (T.Abs(turn - allowedTurn) > _allowance);
        if (!Lane.Any(isOutside))
        {
            return;
        }

        if (!_gains.IsSingular)
        {
            T forward = (allowedSpeed * _perSpeed.Speed) + (allowedTurn * _perTurn.Speed);
            T turning = (allowedSpeed * _perSpeed.Turn) + (allowedTurn * _perTurn.Turn);
            input[Forward] = T.Select(isOutside, Lane.Clamp(forward, _vehicle.MinSpeedCommand, _vehicle.MaxSpeedCommand), input[Forward]);
            input[Turning] = T.Select(isOutside, Lane.Clamp(turning, -_vehicle.MaxTurnCommand, _vehicle.MaxTurnCommand), input[Turning]);
            (speed, turn) = _gains.Apply<T>(input);
        }

        // Rest is always within it, so whatever clipping or a dead actuator has left outside is mended by less of the same input.
        T share = T.Min(ShareWithin(speed, least, most), ShareWithin(turn, _leastTurn, _mostTurn));
        (input[Forward], input[Turning]) = ((input[Forward] * share) + 0, (input[Turning] * share) + 0);
    }

    private T ShareWithin<T>(T value, T least, T most)
        where T : unmanaged, ILane<T>
    {
        T allowed = T.Min(T.Max(value, least), most);
        return T.Select(T.Abs(value - allowed) > _allowance + Rounding, T.Abs(allowed) / T.Abs(value), 1);
    }
}
