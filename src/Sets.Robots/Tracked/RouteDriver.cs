namespace Sets.Robots.Tracked;

/// <summary>A simulated driver who is blind to obstacles, and aims straight at each point of a route in turn.</summary>
/// <param name="route">x, y pairs.</param>
/// <param name="speed">The speed when on course.</param>
internal sealed class RouteDriver(IReadOnlyList<double> route, double speed)
{
    private const double ReachedWithin = 0.5;

    public int PointsReached { get; private set; }

    public bool HasFinished => route.Count > 0 && 2 * PointsReached == route.Count;

    public static Drive Aim(PlanarPose pose, double x, double y, double speed)
    {
        double error = PlanarPose.Wrap(Math.Atan2(y - pose.Y, x - pose.X) - pose.Yaw);
        return new(speed * Math.Max(Math.Cos(error), 0), Math.Clamp(2 * error, -1, 1));
    }

    public Drive Command(PlanarPose pose)
    {
        for (; 2 * PointsReached < route.Count; PointsReached++)
        {
            double x = route[2 * PointsReached], y = route[(2 * PointsReached) + 1];
            if (double.Hypot(x - pose.X, y - pose.Y) > ReachedWithin)
            {
                return Aim(pose, x, y, speed);
            }
        }

        return default;
    }
}
