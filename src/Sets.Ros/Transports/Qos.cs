namespace Sets.Ros;

internal enum Reliability
{
    Reliable,
    BestEffort,

    /// <summary>A subscription takes what each publisher offers. A publisher is reliable.</summary>
    BestAvailable,
}

internal enum Durability
{
    Volatile,

    /// <summary>Latched: a publisher keeps its last messages for subscribers that come later.</summary>
    TransientLocal,

    /// <summary>A subscription takes what each publisher offers. A publisher is latched.</summary>
    BestAvailable,
}

/// <summary>The quality of service of one end of a topic.</summary>
/// <param name="Depth">How many of the newest messages are kept.</param>
internal sealed record Qos(Reliability Reliability, Durability Durability, int Depth)
{
    /// <summary>ROS's default. As a publisher it serves reliable and best-effort subscribers alike.</summary>
    public static Qos Default { get; } = new(Reliability.Reliable, Durability.Volatile, 10);

    /// <summary>
    /// For a stream in which only the newest matters. As a subscription it hears every publisher, but nothing latched earlier.
    /// </summary>
    public static Qos SensorData { get; } = new(Reliability.BestEffort, Durability.Volatile, 5);

    public static Qos Latched { get; } = new(Reliability.Reliable, Durability.TransientLocal, 1);

    /// <summary>A subscription that hears every publisher, reliably where it can, and gets what was latched. For maps.</summary>
    public static Qos BestAvailable { get; } = new(Reliability.BestAvailable, Durability.BestAvailable, 1);

    /// <summary>DDS's rule: a subscription hears only a publisher that offers at least what it asks for.</summary>
    public bool Hears(Qos publisher) =>
        !(Reliability == Reliability.Reliable && publisher.Reliability == Reliability.BestEffort)
        && !(Durability == Durability.TransientLocal && publisher.Durability == Durability.Volatile);
}
