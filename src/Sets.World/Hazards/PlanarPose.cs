namespace Sets.World;

/// <summary>A position and a heading on the ground; equally, the rigid motion that takes the origin there.</summary>
public readonly record struct PlanarPose(double X, double Y, double Yaw)
{
    /// <summary>The same angle in [−π, π].</summary>
    public static double Wrap(double angle) => angle - (Math.Tau * Math.Round(angle / Math.Tau));

    /// <summary>Takes a pose given relative to this one into this one's frame of reference.</summary>
    public PlanarPose Compose(PlanarPose relative)
    {
        (double sin, double cos) = Math.SinCos(Yaw);
        return new(X + (cos * relative.X) - (sin * relative.Y), Y + (sin * relative.X) + (cos * relative.Y), Yaw + relative.Yaw);
    }

    /// <summary>The same for points.</summary>
    internal IEnumerable<(double X, double Y)> Place(IEnumerable<(double X, double Y)> points)
    {
        (double x, double y, (double sin, double cos)) = (X, Y, Math.SinCos(Yaw));
        return points.Select(point => (x + (cos * point.X) - (sin * point.Y), y + (sin * point.X) + (cos * point.Y)));
    }

    /// <summary>Another pose, relative to this one: the inverse of <see cref="Compose"/>.</summary>
    internal PlanarPose Locate(PlanarPose other)
    {
        (double sin, double cos) = Math.SinCos(Yaw);
        double dx = other.X - X, dy = other.Y - Y;
        return new((cos * dx) + (sin * dy), (cos * dy) - (sin * dx), other.Yaw - Yaw);
    }

    /// <summary>A share of the way to another pose, position and heading changing at even rates.</summary>
    internal PlanarPose Towards(PlanarPose other, double share) =>
        new(double.Lerp(X, other.X, share), double.Lerp(Y, other.Y, share), Yaw + (share * Wrap(other.Yaw - Yaw)));
}
