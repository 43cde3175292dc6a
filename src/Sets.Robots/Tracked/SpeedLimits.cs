namespace Sets.Robots.Tracked;

/// <summary>Ground of at least this cost in the hazard map, short of a hazard, may be crossed at up to this speed.</summary>
internal readonly record struct SpeedLimit(int Cost, double Speed);

/// <summary>The speed limits of rough ground, on one map and under one command.</summary>
internal readonly struct SpeedLimits
{
    /// <summary>The share of a limit that is driven. A lag never quite reaches its target, so that lies below the limit.</summary>
    private const double Cruise = 0.96;

    private readonly Zone[] _zones;
    private readonly double _asked, _reach;

    /// <param name="vehicle">The constants.</param>
    /// <param name="grades">The ground of each of the vehicle's limits, in their order.</param>
    /// <param name="asked">The driver's speed.</param>
    public SpeedLimits(TrackedVehicle vehicle, HazardMap[] grades, double asked)
    {
        // The footprint is grown by a whole step, so the vehicle has slowed before the step that reaches the ground begins.
        _asked = asked;
        _reach = vehicle.Margin + (vehicle.TimeStep * vehicle.Fastest.Speed);
        _zones = [.. grades.Zip(vehicle.SpeedLimits, (ground, limit) =>
            new Zone(new Footprint(ground, vehicle.Shape), limit.Speed, SlowingDistance(vehicle, Math.Abs(asked), limit.Speed)))];
    }

    public bool IsEmpty => _zones.Length == 0;

    /// <summary>The most of the driver's speed, without its sign, that the ground here and straight ahead leaves.</summary>
    public double MostSpeed(PlanarPose pose)
    {
        double most = Math.Abs(_asked);
        foreach (Zone zone in _zones)
        {
            if (most > Cruise * zone.Limit
                && !zone.Ground.IsClear(pose, pose.Compose(new(Math.CopySign(zone.LookAhead, _asked), 0, 0)), _reach + Footprint.Slack))
            {
                most = Cruise * zone.Limit;
            }
        }

        return most;
    }

    /// <summary>A step may not come onto ground too fast. One that is there already is being slowed by <see cref="MostSpeed"/>.</summary>
    public bool Allows(in TrackedState from, in TrackedState to)
    {
        foreach (Zone zone in _zones)
        {
            if (Math.Abs(to.Speed) > zone.Limit && !zone.Ground.IsClear(to.Pose, _reach)
                && (Math.Abs(to.Speed) >= Math.Abs(from.Speed) || zone.Ground.IsClear(from.Pose, _reach)))
            {
                return false;
            }
        }

        return true;
    }

    /// <summary>A step before it is noticed, the ramp down to the cruising speed, and the lag's way from there to the limit.</summary>
    private static double SlowingDistance(TrackedVehicle vehicle, double speed, double limit)
    {
        double cruise = Cruise * limit, excess = Math.Max(speed - cruise, 0);
        double ramp = vehicle.Rates.SecondsToStop(new(excess, 0)), lags = Math.Log(Math.Max(excess / (limit - cruise + 1e-9), 1));
        return (speed * vehicle.TimeStep) + (ramp * (speed + cruise) / 2) + (vehicle.SpeedLag * (excess + (cruise * lags)));
    }

    private readonly record struct Zone(Footprint Ground, double Limit, double LookAhead);
}
