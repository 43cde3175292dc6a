namespace Sets.Onboard;

/// <summary>What the loop is doing.</summary>
internal enum LoopMode
{
    /// <summary>Nothing to plan from yet.</summary>
    Waiting,

    /// <summary>The robot follows the newest search's plan.</summary>
    Planning,

    /// <summary>The same, from within a hazard or its margin: it may only move out.</summary>
    Escaping,

    /// <summary>The robot follows what is still safe of an earlier plan, and then its stop.</summary>
    Reusing,

    Stopped,

    Inactive,
}

/// <summary>One beat of the loop: what the node publishes, and what an observer sees. Immutable.</summary>
/// <param name="Time">When.</param>
/// <param name="Mode">What the loop is doing.</param>
/// <param name="Reason">Why, and any warnings; empty when all is well.</param>
internal sealed record Cycle(RosTime Time, LoopMode Mode, string Reason)
{
    /// <summary>Whether nothing is wrong, even if the robot is stopped: the node is starting, or was told to stop.</summary>
    public bool IsRoutine { get; init; }

    public string Frame { get; init; } = "";

    public Snapshot? World { get; init; }

    /// <summary>The trajectory to publish, if there is a new one.</summary>
    public Trajectory? Trajectory { get; init; }

    /// <summary>False for a stop that comes too late to be safe. It is published all the same: nothing better is known.</summary>
    public bool IsSafe { get; init; } = true;

    /// <summary>The input to apply from now, if a trajectory holds.</summary>
    public double[]? Command { get; init; }

    /// <summary>The search whose deadline this was, if it ended in time.</summary>
    public SearchOutcome? Search { get; init; }

    /// <summary>Searched plans published so far. Stops and reused plans do not count.</summary>
    public long Plans { get; init; }

    public long MissedDeadlines { get; init; }
}
