namespace Sets.Robots.Tracked;

/// <summary>
/// Keeps the ramp of the commands from running away from a base that an emergency stop or another source holds still. On its release
/// it would otherwise get the driver's whole speed at once, whatever its limit on acceleration.
/// </summary>
internal sealed class Standstill
{
    /// <summary>In m/s: enough to get a base past its friction.</summary>
    private const double LeastStart = 0.1;

    private const double SecondsBeforeWarning = 1;

    private double? _since;

    /// <summary>The most m/s that may be commanded now.</summary>
    /// <param name="vehicle">The constants.</param>
    /// <param name="now">Takes a warning.</param>
    /// <param name="speed">As measured.</param>
    /// <param name="commanded">The speed last commanded.</param>
    public double MostSpeed(TrackedVehicle vehicle, Moment now, double speed, double commanded)
    {
        // A base that follows its ramp is this far behind it, so an ordinary start is not held up.
        double start = Math.Max(vehicle.Rates.Acceleration * (vehicle.SpeedLag + (2 * vehicle.TimeStep)), LeastStart);
        bool isStill = vehicle.Rates.Acceleration > 0 && Math.Abs(speed) < 2 * TrackedSnapshot.AtRest;
        _since = isStill && Math.Abs(commanded) >= LeastStart ? _since ?? now.Time.Seconds : null;
        if (now.Time.Seconds - _since > SecondsBeforeWarning)
        {
            now.Warn($"the base does not follow its commands, so they are held at {start:F2} m/s until it moves");
        }

        return isStill ? start : double.PositiveInfinity;
    }
}
