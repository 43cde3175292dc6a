namespace Sets.Robots.Tracked;

/// <summary>
/// Follows a plan: the velocity that the plan's vehicle is settling at, plus feedback on the errors in the vehicle's own frame.
/// </summary>
internal static class TrackingController
{
    private const double AlongGain = 2, AcrossGain = 4, HeadingGain = 2, VelocityGain = 1;

    /// <summary>Smaller errors are sensor noise or a slightly wrong lag: acting on them would only shake the tracks.</summary>
    private const double PoseBand = 0.012, VelocityBand = 0.05;

    /// <summary>The most m/s that feedback adds to the plan's speed, which is at most the driver's.</summary>
    private const double MostExtraSpeed = 0.04;

    /// <summary>
    /// The speed and turn rate to settle at. The input that brings them about depends on the vehicle's gains. Feedback never reverses
    /// the plan's speed, and moves nothing that the plan holds at rest.
    /// </summary>
    public static Drive Follow(TrackedState reference, Drive feedForward, TrackedState measured)
    {
        if (feedForward == default)
        {
            return default;
        }

        (double sin, double cos) = Math.SinCos(measured.Yaw);
        double dx = reference.X - measured.X, dy = reference.Y - measured.Y;
        double along = Beyond((cos * dx) + (sin * dy), PoseBand), across = Beyond((cos * dy) - (sin * dx), PoseBand);
        double heading = Beyond(PlanarPose.Wrap(reference.Yaw - measured.Yaw), PoseBand);
        double speed = Beyond(reference.Speed - measured.Speed, VelocityBand), turn = Beyond(reference.Turn - measured.Turn, VelocityBand);
        double most = feedForward.Speed + (Math.Sign(feedForward.Speed) * MostExtraSpeed);
        return new Drive(
            Math.Clamp(feedForward.Speed + (AlongGain * along) + (VelocityGain * speed), Math.Min(most, 0), Math.Max(most, 0)),
            feedForward.Turn + (AcrossGain * reference.Speed * across) + (HeadingGain * heading) + (VelocityGain * turn));
    }

    private static double Beyond(double error, double band) => error - Math.Clamp(error, -band, band);
}
