using Sets.Ros.GeometryMsgs;

namespace Sets.Nodes.Inputs;

/// <summary>
/// Tells motion from a jump in one stream of odometry. A step is motion if the velocities at its two ends explain it, in about the
/// time between them. So the threshold follows the robot's speed, the stream's rate and its noise, and is nobody's to set.
/// </summary>
/// <param name="isPlanar">Whether height means nothing to the robot.</param>
internal sealed class Continuity(bool isPlanar)
{
    /// <summary>Metres, and radians, that are never a jump: an estimator's small corrections.</summary>
    private const double Correction = 0.25;

    /// <summary>The speed and the turn rate that a twist may leave out, as one that is left zero does.</summary>
    private const double Unreported = 2;

    /// <summary>The weight of one step in the running means.</summary>
    private const double Weight = 1.0 / 32;

    /// <summary>The most, in seconds or metres, that one step adds to a running mean, so that a gap does not hide the next jump.</summary>
    private const double Outlier = 0.5;

    private double _period = 0.1, _scatter;

    /// <summary>How far the body jumped, such as "2.3 m", or null if it only moved.</summary>
    public string? Jump(BodyState before, BodyState after, double seconds)
    {
        // Samples that are stamped as they arrive come late and then in a bunch, so a step may have taken a period more than it says.
        double span = seconds + _period;
        _period += Weight * (Math.Min(seconds, Outlier) - _period);

        (Point from, Point to) = (before.Pose.Position, after.Pose.Position);
        Vector3 step = Used(new(to.X - from.X, to.Y - from.Y, to.Z - from.Z));
        Vector3 velocity = Used(before.Velocity.Plus(after.Velocity).Times(0.5));
        double speed = velocity.Length, rate = Math.Max(before.AngularVelocity.Length, after.AngularVelocity.Length);
        double taken = speed > 0 ? Math.Clamp(step.Dot(velocity) / (speed * speed), 0, span) : 0;
        double unexplained = step.Plus(velocity.Times(-taken)).Length;

        // Between two samples the velocity may have been either's, and the path may have bent.
        double doubt = (Used(after.Velocity.Plus(before.Velocity.Times(-1))).Length / 2) + (speed * Math.Min(rate * span, 1));
        if (unexplained > Correction + Math.Max((Unreported + doubt) * span, 4 * _scatter))
        {
            return $"{unexplained:0.0#} m";
        }

        _scatter += Weight * (Math.Min(unexplained, Outlier) - _scatter);
        double turn = Poses.AngleBetween(before.Pose.Orientation, after.Pose.Orientation);
        return turn > Correction + ((Unreported + rate) * span) ? $"{turn:0.0#} rad" : null;
    }

    private Vector3 Used(Vector3 vector) => isPlanar ? vector with { Z = 0 } : vector;
}
