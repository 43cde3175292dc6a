using Sets.Robots.Hazards;

namespace Sets.Robots.Tracked;

/// <summary>Follows a plan: its input, plus feedback on the pose error in the vehicle's own frame.</summary>
internal static class TrackingController
{
    private const double AlongGain = 2, AcrossGain = 4, HeadingGain = 2;

    /// <summary>Errors below this, in metres or radians, are sensor noise: acting on them would only shake the tracks.</summary>
    private const double DeadBand = 0.012;

    public static Drive Follow(TrackedVehicle vehicle, TrackedState reference, Drive feedForward, PlanarPose measured)
    {
        (double sin, double cos) = Math.SinCos(measured.Yaw);
        double dx = reference.X - measured.X, dy = reference.Y - measured.Y;
        double along = Beyond((cos * dx) + (sin * dy)), across = Beyond((cos * dy) - (sin * dx));
        double heading = Beyond(PlanarPose.Wrap(reference.Yaw - measured.Yaw));
        double turn = feedForward.Turn + (AcrossGain * reference.Speed * across) + (HeadingGain * heading);
        return vehicle.Clip(new Drive(feedForward.Speed + (AlongGain * along), turn));
    }

    private static double Beyond(double error) => error - Math.Clamp(error, -DeadBand, DeadBand);
}
