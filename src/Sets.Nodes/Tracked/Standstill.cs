using Sets.Nodes.Loop;
using Sets.Robots.Tracked;
using Sets.Ros;

namespace Sets.Nodes.Tracked;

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
    /// <param name="now">The node's time.</param>
    /// <param name="speed">As measured.</param>
    /// <param name="commanded">The speed last commanded.</param>
    /// <param name="faults">Takes a warning.</param>
    public double MostSpeed(TrackedVehicle vehicle, RosTime now, double speed, double commanded, Faults faults)
    {
        // A base that follows its ramp is this far behind it, so an ordinary start is not held up.
        double start = Math.Max(vehicle.Rates.Acceleration * (vehicle.SpeedLag + (2 * vehicle.TimeStep)), LeastStart);
        bool isStill = vehicle.Rates.Acceleration > 0 && Math.Abs(speed) < 2 * TrackedSnapshot.AtRest;
        _since = isStill && Math.Abs(commanded) >= LeastStart ? _since ?? now.Seconds : null;
        if (now.Seconds - _since > SecondsBeforeWarning)
        {
            faults.Warn($"the base does not follow its commands, so they are held at {start:F2} m/s until it moves");
        }

        return isStill ? start : double.PositiveInfinity;
    }
}
