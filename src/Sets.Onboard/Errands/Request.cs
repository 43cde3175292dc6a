namespace Sets.Onboard;

/// <summary>How a request to go somewhere ended.</summary>
internal enum Ending
{
    Arrived,
    Cancelled,

    /// <summary>A newer request took its place.</summary>
    Replaced,

    /// <summary>It has no pose, too many, or a number that cannot be meant.</summary>
    Malformed,

    /// <summary>tf does not link its frame to that of the plans.</summary>
    UnknownFrame,

    InHazard,
    NoWay,

    /// <summary>The robot made no progress for <c>goal.patience</c>.</summary>
    Stuck,

    /// <summary>The node was deactivated or shut down, or its clock or its odometry jumped.</summary>
    Interrupted,
}

/// <summary>How far a request has got.</summary>
/// <param name="Pose">The robot's, in the frame of the plans.</param>
/// <param name="Remaining">Metres of the way.</param>
/// <param name="Speed">In m/s.</param>
/// <param name="Seconds">Since it was taken up.</param>
/// <param name="Recoveries">How often the robot was held up, and tried another way.</param>
internal sealed record Progress(PoseStamped Pose, double Remaining, double Speed, double Seconds, int Recoveries);

/// <summary>
/// A request to go somewhere, from a topic or an action, as it came. Its callbacks run on the loop's thread or the transport's, so they
/// must not wait.
/// </summary>
/// <param name="Poses">The goal; or a path, which ends at it.</param>
/// <param name="IsPath">Whether the robot must keep to the poses, and not find a way of its own.</param>
internal sealed record Request(PoseStamped[] Poses, bool IsPath = false)
{
    private volatile bool _isCancelled;

    /// <summary>Is called once a beat while it is under way.</summary>
    public Action<Progress>? Reporting { get; init; }

    /// <summary>Is called exactly once, with the cause in words.</summary>
    public Action<Ending, string>? Ended { get; init; }

    public bool IsCancelled => _isCancelled;

    /// <summary>Any thread may ask. It ends at the next beat.</summary>
    public void Cancel() => _isCancelled = true;
}
