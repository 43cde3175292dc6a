namespace Sets.Onboard;

/// <summary>A search that has begun, and when its plan is due.</summary>
/// <param name="Deadline">When.</param>
/// <param name="Start">Where its plan starts.</param>
/// <param name="World">What it is planned in.</param>
/// <param name="UnderWay">The trajectory from which that start was predicted.</param>
internal sealed record PendingSearch(RosTime Deadline, Forecast Start, Snapshot World, Trajectory? UnderWay);

/// <summary>All that the loop knows between two beats. It is immutable: <see cref="Transitions"/> makes the next from it.</summary>
internal sealed record LoopState
{
    public Timeline Published { get; init; } = Timeline.Empty;

    /// <summary>Whether the gate called the last fall-back safe, and if not, by how many metres it comes within the margins.</summary>
    public (bool IsSafe, double Intrusion) Fallback { get; init; }

    /// <summary>
    /// The last whole plan. A driven robot's trajectory is made anew from it at each beat, so that rounding does not add up.
    /// </summary>
    public Trajectory? Intent { get; init; }

    /// <summary>What was under way when the clock jumped, to stop from should no state arrive again.</summary>
    public Trajectory? BeforeJump { get; init; }

    public Snapshot? LastWorld { get; init; }

    /// <summary>The world of the last search whose plan was published.</summary>
    public Snapshot? PlannedIn { get; init; }

    public string Frame { get; init; } = "";

    public PendingSearch? Search { get; init; }

    /// <summary>The earliest time for the next search to begin.</summary>
    public RosTime NextSearch { get; init; }

    /// <summary>Why the trajectory under way is not the newest search's.</summary>
    public string Trouble { get; init; } = "";

    /// <summary>How the last search's plan stood to the model's goals.</summary>
    public GoalStatus Goal { get; init; }

    public long Plans { get; init; }

    public long MissedDeadlines { get; init; }

    /// <summary>Without the search under way. The next begins at the next beat.</summary>
    public LoopState Abandoned => this with { Search = null, NextSearch = default };

    /// <summary>Without any plan or world.</summary>
    public LoopState Cleared => new() { Frame = Frame, Plans = Plans, MissedDeadlines = MissedDeadlines };

    public LoopState AfterJump(double seconds) => Cleared with
    {
        BeforeJump = (Published.Latest ?? BeforeJump)?.ShiftedBy(seconds),
        LastWorld = LastWorld is null ? null : LastWorld with { Stamp = LastWorld.Stamp + seconds },
    };

    /// <summary>Takes in a snapshot, and gives the one to go by. Plans in another frame are dropped.</summary>
    public (LoopState State, Snapshot? World) Hear(Snapshot? world, Faults faults) =>
        world is null ? (this, null)
        : world.Frame == Frame ? (this with { LastWorld = world }, world)

        // Only the trajectory under way says where a blind robot is, and that is in the old frame.
        : faults.IsBlind ? (this, null)
        : (Abandoned with { Published = Timeline.Empty, Frame = world.Frame, BeforeJump = null, Intent = null, LastWorld = world }, world);
}
