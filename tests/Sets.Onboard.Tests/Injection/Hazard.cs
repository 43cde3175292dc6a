using Sets.Ros;

namespace Sets.Onboard.Tests.Injection;

/// <summary>Where a body is, in the plans' frame.</summary>
internal readonly record struct Place(double X, double Y, double Z, double Yaw)
{
    public static Place Of(double x, double y, double z, Sets.Ros.GeometryMsgs.Quaternion q) =>
        new(x, y, z, Math.Atan2(2 * ((q.W * q.Z) + (q.X * q.Y)), (q.W * q.W) + (q.X * q.X) - (q.Y * q.Y) - (q.Z * q.Z)));

    public double Distance(Place other) => double.Hypot(double.Hypot(other.X - X, other.Y - Y), other.Z - Z);

    public Place Towards(Place other, double share) => new(
        double.Lerp(X, other.X, share), double.Lerp(Y, other.Y, share), double.Lerp(Z, other.Z, share),
        Yaw + (share * Math.IEEERemainder(other.Yaw - Yaw, Math.Tau)));
}

/// <summary>A robot's true outline, with no margin: a rectangle, or else a ball.</summary>
internal readonly record struct Body(double Radius, double HalfLength = 0, double HalfWidth = 0);

/// <summary>Plain geometry. It shares no code with the node's maps and checks, and knows nothing of cells.</summary>
internal abstract record Hazard
{
    /// <summary>The gap to a body, negative if they overlap. For a rectangle only the sign is exact.</summary>
    public abstract double Gap(Body body, Place at, RosTime time);
}

/// <summary>A column of any height.</summary>
internal sealed record Box(double X, double Y, double HalfX, double HalfY) : Hazard
{
    public override double Gap(Body body, Place at, RosTime time)
    {
        double dx = at.X - X, dy = at.Y - Y;
        if (body.HalfLength == 0)
        {
            return double.Hypot(Math.Max(Math.Abs(dx) - HalfX, 0), Math.Max(Math.Abs(dy) - HalfY, 0)) - body.Radius;
        }

        // Two rectangles are apart if they are apart along a side of either.
        (double sin, double cos) = Math.SinCos(at.Yaw);
        double s = Math.Abs(sin), c = Math.Abs(cos);
        return Math.Max(
            Math.Max(
                Math.Abs(dx) - HalfX - (body.HalfLength * c) - (body.HalfWidth * s),
                Math.Abs(dy) - HalfY - (body.HalfLength * s) - (body.HalfWidth * c)),
            Math.Max(
                Math.Abs((dx * cos) + (dy * sin)) - body.HalfLength - (HalfX * c) - (HalfY * s),
                Math.Abs((dy * cos) - (dx * sin)) - body.HalfWidth - (HalfX * s) - (HalfY * c)));
    }
}

/// <summary>A ball that a body's centre must keep out of. It moves level, and is at its centre at one time.</summary>
internal sealed record Ball(Place Centre, double Radius, RosTime When = default, double Vx = 0, double Vy = 0) : Hazard
{
    public Place At(RosTime time) => Centre with { X = Centre.X + (Vx * (time - When)), Y = Centre.Y + (Vy * (time - When)) };

    public override double Gap(Body body, Place at, RosTime time) =>
        double.Hypot(double.Hypot(at.X - At(time).X, at.Y - At(time).Y), at.Z - Centre.Z) - Radius;
}
