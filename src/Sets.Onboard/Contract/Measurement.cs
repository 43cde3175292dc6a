namespace Sets.Onboard;

/// <summary>Where a body moves, and so which axes of its odometry matter.</summary>
public enum Mobility
{
    /// <summary>In the plane, and never sideways.</summary>
    Ground,
    Plane,
    Space,
}

/// <summary>A body's state, and when it was true.</summary>
public sealed class Measurement
{
    internal Measurement(RosTime time, string frame, BodyState body)
    {
        Time = time;
        Frame = frame;
        Body = body;
    }

    public RosTime Time { get; }

    public string Frame { get; }

    public BodyState Body { get; }
}
