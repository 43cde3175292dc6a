namespace Sets.Robots.Tracked;

/// <summary>A test of one step.</summary>
internal interface IStepRule
{
    bool Allows(in TrackedState from, in TrackedState to, double time);
}

/// <summary>The vehicle's stop: its command ramps to zero, in the steps of a plan, and it coasts to rest.</summary>
internal readonly struct Braking(TrackedVehicle vehicle, DriveGains gains)
{
    /// <summary>Metres of coasting that are taken in one straight piece.</summary>
    private const double Tail = 0.005;

    /// <summary>A speed that no stop within this many steps could end is not the vehicle's own.</summary>
    private const int MostSteps = 100_000;

    private readonly TrackedMotion _step = vehicle.MotionOver(vehicle.TimeStep), _halfStep = vehicle.MotionOver(vehicle.TimeStep / 2);
    private readonly TrackedMotion _coast = new(20 * Math.Max(vehicle.SpeedLag, vehicle.TurnLag), vehicle.SpeedLag, vehicle.TurnLag);

    /// <summary>Where the lags alone would leave it.</summary>
    public TrackedState Coast(in TrackedState state) => _coast.Advance(state, default, gains.SideSlip);

    /// <summary>A bound on how far its base frame travels in any stop from a state.</summary>
    public double Reach(in TrackedState state, Drive input)
    {
        double speed = Math.Max(Math.Abs(state.Speed), Math.Abs((1 + gains.A1) * input.Speed) + Math.Abs(gains.A2 * input.Turn));
        double ramp = vehicle.Rates.SecondsToStop(new(Math.Max(speed, Math.Abs(input.Speed)), input.Turn));
        return speed * (1 + Math.Abs(gains.SideSlip)) * (vehicle.SpeedLag + (vehicle.Rates.SlowsStop ? (2 * ramp) + vehicle.TimeStep : 0));
    }

    /// <summary>
    /// Where it comes to rest, or null if a step breaks a rule. A base that smooths its commands is half a step behind their ramp,
    /// so where there is a ramp, that later stop must keep the rule too.
    /// </summary>
    public TrackedState? Follow<TRule>(in TRule rule, in TrackedState state, Drive input, double time)
        where TRule : struct, IStepRule
    {
        if (vehicle.Rates.SlowsStop)
        {
            TrackedState later = _halfStep.Advance(state, gains.Apply(input), gains.SideSlip);
            if (!rule.Allows(state, later, time) || FollowOnTime(rule, later, input, time) is null)
            {
                return null;
            }
        }

        return FollowOnTime(rule, state, input, time);
    }

    public TrackedState? FollowOnTime<TRule>(in TRule rule, TrackedState state, Drive input, double time)
        where TRule : struct, IStepRule
    {
        for (int step = 1; step < MostSteps; step++)
        {
            input = vehicle.Rates.Ramp(input, default, vehicle.TimeStep);
            double coasting = (Math.Abs(state.Speed) * vehicle.SpeedLag) + (Math.Abs(state.Turn) * vehicle.TurnLag * vehicle.Shape.Radius);
            bool isLast = input == default && !(coasting > Tail);
            TrackedState next = isLast ? Coast(state) : _step.Advance(state, gains.Apply(input), gains.SideSlip);
            if (!rule.Allows(state, next, time + (step * vehicle.TimeStep)))
            {
                return null;
            }

            if (isLast)
            {
                return next;
            }

            state = next;
        }

        return null;
    }
}
