namespace Sets.Robots.Aircraft;

/// <summary>A point or a velocity in the aircraft models' world frame: north, east and down.</summary>
internal readonly record struct Ned(double North, double East, double Down)
{
    public double Length => Math.Sqrt(Dot(this));

    /// <summary>The position in a state of the <see cref="RigidBody"/>.</summary>
    public static Ned PositionOf(ReadOnlySpan<double> state) => new(state[RigidBody.North], state[RigidBody.East], state[RigidBody.Down]);

    /// <summary>From ROS's east, north and up.</summary>
    public static Ned FromEnu(double x, double y, double z) => new(y, x, -z);

    public static Ned operator +(Ned a, Ned b) => new(a.North + b.North, a.East + b.East, a.Down + b.Down);

    public static Ned operator -(Ned a, Ned b) => new(a.North - b.North, a.East - b.East, a.Down - b.Down);

    public static Ned operator *(Ned a, double factor) => new(a.North * factor, a.East * factor, a.Down * factor);

    public double Dot(Ned other) => (North * other.North) + (East * other.East) + (Down * other.Down);

    /// <summary>The least distance from this point to the straight line between two others.</summary>
    public double DistanceToSegment(Ned from, Ned to)
    {
        Ned along = to - from, offset = this - from;
        return (offset - (along * Math.Clamp(offset.Dot(along) / (along.Dot(along) + 1e-300), 0, 1))).Length;
    }
}
