namespace Sets.Onboard;

/// <summary>geometry_msgs poses, checked and converted.</summary>
internal static class Poses
{
    /// <summary>The cosine of the most that a map may lean from the plane of the plan: 5°.</summary>
    private const double Level = 0.996;

    public static Quaternion Heading(double yaw) => new(0, 0, Math.Sin(yaw / 2), Math.Cos(yaw / 2));

    public static double YawOf(Quaternion q) => Math.Atan2(2 * ((q.W * q.Z) + (q.X * q.Y)), 1 - (2 * ((q.Y * q.Y) + (q.Z * q.Z))));

    /// <summary>The angle of the shortest rotation from one attitude to another.</summary>
    public static double AngleBetween(Quaternion a, Quaternion b) =>
        2 * Math.Acos(Math.Min(Math.Abs((a.X * b.X) + (a.Y * b.Y) + (a.Z * b.Z) + (a.W * b.W)), 1));

    public static Pose From(PlanarPose pose) => new(new Point(pose.X, pose.Y, 0), Heading(pose.Yaw));

    /// <summary>The pose in the plane, or null if it is not level.</summary>
    public static PlanarPose? Flatten(Pose pose) => pose.Orientation is var q && 1 - (2 * ((q.X * q.X) + (q.Y * q.Y))) >= Level
        ? new PlanarPose(pose.Position.X, pose.Position.Y, YawOf(q))
        : null;

    /// <summary>A message's pose with its quaternion normalised.</summary>
    /// <exception cref="BadInputException">It is not finite, or its quaternion is no rotation.</exception>
    public static Pose Checked(Pose pose, string field)
    {
        Point p = pose.Position;
        Quaternion q = pose.Orientation;
        BadInputException.ThrowIfNotFinite($"{field}.position", p.X, p.Y, p.Z);
        BadInputException.ThrowIfNotFinite($"{field}.orientation", q.X, q.Y, q.Z, q.W);
        double norm = Math.Sqrt((q.X * q.X) + (q.Y * q.Y) + (q.Z * q.Z) + (q.W * q.W));
        return Math.Abs(norm - 1) < 0.1
            ? new Pose(p, new Quaternion(q.X / norm, q.Y / norm, q.Z / norm, q.W / norm))
            : throw new BadInputException($"{field}.orientation is {(norm == 0 ? "a zero" : "not a unit")} quaternion");
    }
}
