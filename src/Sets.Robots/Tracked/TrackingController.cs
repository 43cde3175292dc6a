using Sets.Robots.Hazards;

namespace Sets.Robots.Tracked;

/// <summary>
/// Follows a plan: the velocity that the plan's vehicle is settling at, plus feedback on the errors in the vehicle's own frame.
/// </summary>
internal static class TrackingController
{
    private const double AlongGain = 2, AcrossGain = 4, HeadingGain = 2, VelocityGain = 1;

    /// <summary>Smaller errors are sensor noise or a slightly wrong lag: acting on them would only shake the tracks.</summary>
    private const double PoseBand = 0.012, VelocityBand = 0.05;

    /// <summary>The speed and turn rate to settle at. The input that brings them about depends on the vehicle's gains.</summary>
    public static Drive Follow(TrackedState reference, Drive feedForward, TrackedState measured)
    {
        (double sin, double cos) = Math.SinCos(measured.Yaw);
        double dx = reference.X - measured.X, dy = reference.Y - measured.Y;
        double along = Beyond((cos * dx) + (sin * dy), PoseBand), across = Beyond((cos * dy) - (sin * dx), PoseBand);
        double heading = Beyond(PlanarPose.Wrap(reference.Yaw - measured.Yaw), PoseBand);
        double speed = Beyond(reference.Speed - measured.Speed, VelocityBand), turn = Beyond(reference.Turn - measured.Turn, VelocityBand);
        return new Drive(
            feedForward.Speed + (AlongGain * along) + (VelocityGain * speed),
            feedForward.Turn + (AcrossGain * reference.Speed * across) + (HeadingGain * heading) + (VelocityGain * turn));
    }

    private static double Beyond(double error, double band) => error - Math.Clamp(error, -band, band);
}
