namespace Sets.Robots.Tracked;

/// <summary>
/// Tells whether the vehicle heeds its inputs. An emergency stop, or another source of commands, may hold it still, and to learn from
/// that would be to learn that it has no motors.
/// </summary>
internal sealed class Heed(TrackedVehicle vehicle)
{
    /// <summary>A vehicle that makes less than this share of its input is being held. Worn or slipping tracks make more.</summary>
    private const double LeastShare = 0.35;

    /// <summary>In m/s at the tracks. A smaller input tells nothing, for the odometry's noise.</summary>
    private const double LeastInput = 0.04;

    /// <summary>Seconds of doubt after which it counts as held, and the most that must be lived down.</summary>
    private const double Patience = 0.1, MostDoubt = 0.3;

    private double _doubt;

    public bool IsHeld { get; private set; }

    /// <summary>Whether one interval may be learnt from.</summary>
    /// <param name="seconds">Its length.</param>
    /// <param name="input">The mean input in it.</param>
    /// <param name="settling">The velocity that the vehicle was settling at.</param>
    public bool Update(double seconds, Drive input, Drive settling)
    {
        double asked = Dot(input, input);
        bool isIgnored = asked > LeastInput * LeastInput && Dot(input, settling) < LeastShare * asked;
        _doubt = Math.Clamp(_doubt + (isIgnored ? seconds : -seconds), 0, MostDoubt);
        IsHeld = _doubt > 0 && (IsHeld || _doubt >= Patience);
        return !isIgnored && !IsHeld;
    }

    private double Dot(Drive a, Drive b) => (a.Speed * b.Speed) + (a.Turn * b.Turn * vehicle.Shape.Radius * vehicle.Shape.Radius);
}
