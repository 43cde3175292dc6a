namespace Sets.Onboard;

/// <summary>What is wrong at one instant. Every input adds its own, so that the status names them all at once.</summary>
internal sealed class Faults
{
    private readonly List<string> _reasons = [];

    /// <summary>Whether there may be no planning.</summary>
    public bool MustStop { get; private set; }

    /// <summary>Whether it must stop only because it has nothing to do.</summary>
    public bool IsRoutine { get; private set; }

    /// <summary>Whether the measured state is too old to start from. The rest of its snapshot is still the best that is known.</summary>
    public bool IsBlind { get; set; }

    /// <summary>Whether the robot is within a hazard or its margin.</summary>
    public bool IsEscaping { get; private set; }

    /// <summary>The topics without which there is no plan, and on which nothing usable has arrived.</summary>
    public List<string> MissingTopics { get; } = [];

    /// <summary>A reason not to plan.</summary>
    public void Stop(string reason, bool isRoutine = false)
    {
        IsRoutine = isRoutine && (IsRoutine || !MustStop);
        _reasons.Insert(0, reason);
        MustStop = true;
    }

    /// <summary>Something that the operator should know, while planning goes on.</summary>
    public void Warn(string note) => _reasons.Add(note);

    /// <summary>Says that the robot is on a hazard, if the clearance is negative, or within its margin of one.</summary>
    public void CheckClearance(double clearance, double margin)
    {
        if (clearance < margin)
        {
            Warn($"the robot is inside {(clearance < 0 ? "a hazard" : "its margin of a hazard")}: it may move out, never deeper");
            IsEscaping = true;
        }
    }

    public override string ToString() => string.Join("; ", _reasons.Distinct());
}
