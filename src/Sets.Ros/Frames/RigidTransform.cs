using Sets.Ros.GeometryMsgs;

namespace Sets.Ros;

/// <summary>
/// A rotation by the unit quaternion (Qx, Qy, Qz, Qw), then a shift by (X, Y, Z): it takes a child frame's points to its parent's.
/// </summary>
internal readonly record struct RigidTransform(double X, double Y, double Z, double Qx, double Qy, double Qz, double Qw)
{
    public static RigidTransform Identity { get; } = new(0, 0, 0, 0, 0, 0, 1);

    public RigidTransform Inverse => new RigidTransform(0, 0, 0, -Qx, -Qy, -Qz, Qw) * (Identity with { X = -X, Y = -Y, Z = -Z });

    /// <summary>The transform that applies <paramref name="b"/> first, then <paramref name="a"/>.</summary>
    public static RigidTransform operator *(RigidTransform a, RigidTransform b)
    {
        (double x, double y, double z) = a.Rotate(b.X, b.Y, b.Z);
        return new RigidTransform(
            a.X + x,
            a.Y + y,
            a.Z + z,
            (a.Qw * b.Qx) + (a.Qx * b.Qw) + (a.Qy * b.Qz) - (a.Qz * b.Qy),
            (a.Qw * b.Qy) + (a.Qy * b.Qw) + (a.Qz * b.Qx) - (a.Qx * b.Qz),
            (a.Qw * b.Qz) + (a.Qz * b.Qw) + (a.Qx * b.Qy) - (a.Qy * b.Qx),
            (a.Qw * b.Qw) - (a.Qx * b.Qx) - (a.Qy * b.Qy) - (a.Qz * b.Qz));
    }

    /// <summary>Null if a number is not finite or absurd, or the quaternion is further from unit length than tf2 allows.</summary>
    public static RigidTransform? From(Transform transform)
    {
        const double Tolerance = 0.01;
        Vector3 t = transform.Translation;
        Quaternion q = transform.Rotation;
        double squared = (q.X * q.X) + (q.Y * q.Y) + (q.Z * q.Z) + (q.W * q.W), length = Math.Sqrt(squared);
        return Math.Abs(squared - 1) < Tolerance && Math.Abs(t.X) + Math.Abs(t.Y) + Math.Abs(t.Z) <= InputLimits.Magnitude
            ? new RigidTransform(t.X, t.Y, t.Z, q.X / length, q.Y / length, q.Z / length, q.W / length)
            : null;
    }

    /// <summary>A straight line for the shift, and the shorter great arc for the rotation.</summary>
    public static RigidTransform Interpolate(RigidTransform a, RigidTransform b, double fraction)
    {
        double dot = (a.Qx * b.Qx) + (a.Qy * b.Qy) + (a.Qz * b.Qz) + (a.Qw * b.Qw);
        double angle = Math.Acos(Math.Min(Math.Abs(dot), 1));
        double Weight(double share) => angle < 1e-6 ? share : Math.Sin(share * angle) / Math.Sin(angle);
        double wa = Weight(1 - fraction), wb = dot < 0 ? -Weight(fraction) : Weight(fraction);
        return new RigidTransform(
            double.Lerp(a.X, b.X, fraction), double.Lerp(a.Y, b.Y, fraction), double.Lerp(a.Z, b.Z, fraction), (wa * a.Qx) + (wb * b.Qx),
            (wa * a.Qy) + (wb * b.Qy), (wa * a.Qz) + (wb * b.Qz), (wa * a.Qw) + (wb * b.Qw));
    }

    public Point Apply(Point point)
    {
        (double x, double y, double z) = Rotate(point.X, point.Y, point.Z);
        return new Point(X + x, Y + y, Z + z);
    }

    public Pose Apply(Pose pose)
    {
        Point p = pose.Position;
        Quaternion q = pose.Orientation;
        RigidTransform moved = this * new RigidTransform(p.X, p.Y, p.Z, q.X, q.Y, q.Z, q.W);
        return new Pose(new Point(moved.X, moved.Y, moved.Z), new Quaternion(moved.Qx, moved.Qy, moved.Qz, moved.Qw));
    }

    /// <summary>For a direction or a velocity, which the shift leaves alone.</summary>
    public Vector3 Rotate(Vector3 vector)
    {
        (double x, double y, double z) = Rotate(vector.X, vector.Y, vector.Z);
        return new Vector3(x, y, z);
    }

    /// <summary>v + w t + q × t, where t = 2 q × v.</summary>
    private (double X, double Y, double Z) Rotate(double x, double y, double z)
    {
        double tx = 2 * ((Qy * z) - (Qz * y)), ty = 2 * ((Qz * x) - (Qx * z)), tz = 2 * ((Qx * y) - (Qy * x));
        return (x + (Qw * tx) + (Qy * tz) - (Qz * ty), y + (Qw * ty) + (Qz * tx) - (Qx * tz), z + (Qw * tz) + (Qx * ty) - (Qy * tx));
    }
}
