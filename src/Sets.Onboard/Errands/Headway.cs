namespace Sets.Onboard;

/// <summary>Whether a robot is getting anywhere, and whether it has got there.</summary>
internal sealed class Headway
{
    /// <summary>In m/s and rad/s: slower than both, it has come to rest.</summary>
    private const double Slow = 0.08, SlowTurn = 0.15;

    /// <summary>
    /// Within this share of the tolerances it has arrived at once, and within all of them after resting for some seconds.
    /// </summary>
    private const double Well = 0.7, Settling = 1;

    /// <summary>The least metres that count as progress.</summary>
    private const double Stride = 0.25;

    private Point? _place;
    private RosTime? _progressed, _moved;

    /// <summary>The seconds since it last made progress.</summary>
    public double Since(RosTime now) => now - (_progressed ??= now);

    public void Note(RosTime now, BodyState body, GoalSettings settings)
    {
        if (_place is null || _place.DistanceTo(body.Pose.Position) > Math.Max(Stride, settings.Tolerance))
        {
            (_place, _progressed) = (body.Pose.Position, now);
        }

        _moved = _moved is null || !IsSlow(body) ? now : _moved;
    }

    public bool HasArrived(RosTime now, BodyState body, Pose goal, GoalSettings settings)
    {
        (double distance, double turn) = settings.Offset(body.Pose, goal);
        double share = now - _moved >= Settling ? 1 : Well;
        return IsSlow(body) && distance <= share * settings.Tolerance
            && (settings.HeadingTolerance >= Math.PI || turn <= share * settings.HeadingTolerance);
    }

    private static bool IsSlow(BodyState body) => body.Velocity.Length < Slow && body.AngularVelocity.Length < SlowTurn;
}
