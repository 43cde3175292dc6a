namespace Sets.Onboard;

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

    /// <summary>The steps that a running mean spans.</summary>
    private const int Window = 32;

    /// <summary>The most seconds that a step counts for afterwards, so that a gap does not hide the next jump.</summary>
    private const double Gap = 0.5;

    /// <summary>Noise is up to this many times the mean of what steps leave unexplained.</summary>
    private const double Spread = 4;

    /// <summary>But it is never more than these metres, or than the robot covers in these seconds: a fast one keeps wide margins.</summary>
    private const double NoiseMetres = 1, NoiseSeconds = 0.5;

    // Until a stream has shown otherwise, it is taken to be slow and noisy. That guess weighs as much as a few steps.
    private double _period = 0.1, _unspent;
    private double? _noise;
    private int _steps = 4;

    /// <summary>Whether the stream has several publishers. Their disagreement must not be learnt as noise.</summary>
    public bool IsShared { get; set; }

    /// <summary>How far the body jumped, such as "2.3 m", or null if it only moved.</summary>
    public string? Jump(BodyState before, BodyState after, double seconds)
    {
        // Samples that are stamped as they arrive come late and then in a bunch, so a step may have taken a period more than it says.
        double span = seconds + _period;
        _steps = Math.Min(_steps + 1, Window);
        _period = double.Lerp(_period, Math.Min(seconds, Gap), 1.0 / _steps);

        Point from = before.Pose.Position, to = after.Pose.Position;
        Vector3 step = Used(new(to.X - from.X, to.Y - from.Y, to.Z - from.Z));
        Vector3 velocity = Used(before.Velocity.Plus(after.Velocity).Times(0.5));
        double speed = velocity.Length, rate = Math.Max(before.AngularVelocity.Length, after.AngularVelocity.Length);

        // If some of the bunch are lost, the next step makes up all the time by which the last was late.
        double taken = speed > 0 ? Math.Clamp(step.Dot(velocity) / (speed * speed), 0, span + _unspent) : 0;
        span = Math.Max(span, taken);
        double unexplained = step.Plus(velocity.Times(-taken)).Length;
        _unspent = Math.Clamp(seconds - taken, 0, Gap);

        // Between two samples the velocity may have been either's, and the path may have bent.
        double doubt = (Used(after.Velocity.Plus(before.Velocity.Times(-1))).Length / 2) + (speed * Math.Min(rate * span, 1));
        double mostNoise = Math.Max(NoiseMetres, speed * NoiseSeconds), noise = _noise ?? mostNoise;
        if (unexplained > Correction + Math.Max((Unreported + doubt) * span, IsShared ? 0 : noise))
        {
            return $"{step.Plus(velocity.Times(-seconds)).Length:0.0#} m";
        }

        _noise = double.Lerp(noise, Math.Min(Spread * unexplained, mostNoise), 1.0 / _steps);
        double turn = Poses.AngleBetween(before.Pose.Orientation, after.Pose.Orientation);
        return turn > Correction + ((Unreported + rate) * span) ? $"{turn:0.0#} rad" : null;
    }

    private Vector3 Used(Vector3 vector) => isPlanar ? vector with { Z = 0 } : vector;
}
