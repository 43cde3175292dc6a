namespace Sets.Ros;

/// <summary>The time that a node stamps with and waits on. Any thread may use it.</summary>
internal interface IClock
{
    RosTime Now { get; }

    /// <summary>
    /// How often the clock has jumped, as when a bag loops or the date is set. Whoever keeps stamps forgets them when this changes.
    /// </summary>
    int Epoch { get; }

    /// <summary>Blocks until <paramref name="time"/> and returns true, or returns false on a jump or a cancellation.</summary>
    bool WaitUntil(RosTime time, CancellationToken cancel);
}
