namespace Sets.Onboard;

/// <summary>What the loop finds when it must speak. docs/safety.md has a row for each.</summary>
internal enum Situation
{
    InputFault,
    PlanDue,
    SearchFailed,
    Driven,
    NoPlanYet,
    NewHazard,
    RunsOut,
    OnCourse,
}

/// <summary>One instant, as the loop is told of it.</summary>
/// <param name="Time">When.</param>
/// <param name="World">Null, with a reason in the faults, if there is nothing to plan from.</param>
/// <param name="Faults">What is wrong with the inputs.</param>
internal sealed record Beat(RosTime Time, Snapshot? World, Faults Faults)
{
    /// <summary>The pending search's, if it has ended.</summary>
    public SearchOutcome? Outcome { get; init; }

    /// <summary>The seconds by which the loop itself is behind this time.</summary>
    public double Lateness { get; init; }
}

/// <summary>
/// The loop's state machine: from a state and a beat to the next state and what is published. It has no thread and no clock.
/// </summary>
internal sealed class Transitions(Robot robot, LoopSettings? timing = null)
{
    private const string FirstPlan = "waiting for the first plan", HazardOnPlan = "a new hazard lies on the plan";

    private readonly Watchdog _watchdog = new(robot);

    private LoopSettings Timing => timing ?? robot.Loop;

    /// <summary>The second phase of a beat, in which the loop speaks.</summary>
    public (LoopState State, Cycle Cycle) Speak(LoopState state, Beat beat) => Classify(state, beat) switch
    {
        Situation.InputFault => Stop(state.Abandoned with { Trouble = "" }, beat),
        Situation.PlanDue => Deliver(Counted(state, beat, isMissed: false), beat, state.Search!, beat.Outcome!),
        Situation.SearchFailed => Recover(Counted(state, beat, OutcomeInTime(state, beat) is null), beat, OutcomeInTime(state, beat)),
        Situation.Driven => FallBack(NotingFirstPlan(state), beat),
        Situation.NoPlanYet => Continue(state, beat, warning: FirstPlan),
        Situation.NewHazard => Replace(state with { Trouble = HazardOnPlan }, beat),
        Situation.RunsOut => Replace(state, beat),
        _ => Continue(state.Search is null && _watchdog.IsOutdated(state, beat) ? state with { NextSearch = default } : state, beat),
    };

    public Situation Classify(LoopState state, Beat beat)
    {
        if (beat.World is null || beat.Faults.MustStop)
        {
            return Situation.InputFault;
        }

        if (state.Search?.Deadline <= beat.Time)
        {
            return OutcomeInTime(state, beat)?.Plan is null ? Situation.SearchFailed : Situation.PlanDue;
        }

        return robot.Driver is not null ? Situation.Driven
            : state.Published.Latest is not { } current ? Situation.NoPlanYet
            : current.PlannedSteps == current.Steps && current.End < beat.Time + Timing.Latency + Timing.Beat ? Situation.RunsOut
            : beat.Time + Timing.Latency < current.TimeOf(current.PlannedSteps)
                ? _watchdog.Gate.IsSafe(current, beat.Time + Timing.Latency, beat.World) ? Situation.OnCourse : Situation.NewHazard
            : (state.Search is not null || _watchdog.IsStopFresh(state, beat)) && !_watchdog.IsStopSpoilt(state, beat) ? Situation.OnCourse
            : Situation.RunsOut;
    }

    /// <summary>
    /// The first phase of a beat, when a search is due: the state has it, if one may begin. A stop may go out ahead of it.
    /// </summary>
    public (LoopState State, Cycle? Stop) Begin(LoopState state, Beat beat)
    {
        if (beat.World is not { } world || beat.Faults.MustStop)
        {
            return (state, null);
        }

        Cycle? stop = null;
        if (Timing.LeadTime > Timing.Beat && robot.Driver is null
            && (state.Published.Latest is not { } current || (current.PlannedSteps == 0 && _watchdog.HasStrayed(state, beat))))
        {
            // The plan is some beats away, and will start from where this stop takes the robot.
            (state, stop) = FallBack(NotingFirstPlan(state), beat);
        }

        RosTime deadline = beat.Time + Timing.LeadTime;
        var search = new PendingSearch(deadline, _watchdog.Predict(state, world, deadline), world, state.Published.Latest);
        return (state with { Search = search, NextSearch = beat.Time + Timing.Period - (Timing.Beat / 2) }, stop);
    }

    /// <summary>A stop at once, whatever is under way. No command follows it, so its own cannot be the first of a ramp.</summary>
    public (LoopState State, Cycle Cycle) Halt(LoopState state, Beat beat)
    {
        (state, Cycle cycle) = FallBack(state.Abandoned, beat, []);
        return (state, cycle with { IsRoutine = true, Command = cycle.Trajectory?.InputAt(cycle.Trajectory.End).ToArray() });
    }

    /// <summary>The plan whose rest is worth keeping.</summary>
    public Trajectory? IntentOf(LoopState state) => robot.Driver is null ? state.Published.Latest : state.Intent;

    private static LoopState NotingFirstPlan(LoopState state) =>
        state.Published.Latest is null ? state with { Trouble = FirstPlan } : state;

    private SearchOutcome? OutcomeInTime(LoopState state, Beat beat) =>
        beat.Time - state.Search!.Deadline < Timing.Beat ? beat.Outcome : null;

    /// <summary>A deadline is missed if the search has not ended by then, or the loop speaks over half a beat late.</summary>
    private LoopState Counted(LoopState state, Beat beat, bool isMissed) => state with
    {
        Search = null,
        MissedDeadlines =
            state.MissedDeadlines + (isMissed || beat.Time - state.Search!.Deadline + beat.Lateness > Timing.Beat / 2 ? 1 : 0),
    };

    private (LoopState, Cycle) Stop(LoopState state, Beat beat)
    {
        bool stands = _watchdog.IsStopFresh(state, beat) && !_watchdog.IsStopSpoilt(state, beat)
            && (beat.World is null || beat.Faults.IsBlind || !_watchdog.HasStrayed(state, beat));
        (state, Cycle cycle) = stands ? Continue(state, beat) : FallBack(state, beat);
        return (state with { Intent = state.Published.Latest }, cycle);
    }

    private (LoopState, Cycle) Deliver(LoopState state, Beat beat, PendingSearch search, SearchOutcome outcome)
    {
        if (_watchdog.Adopt(state, beat, search, outcome.Plan!) is not { } plan)
        {
            return Recover(state, beat, outcome);
        }

        state = state with { Published = state.Published.With(plan), Intent = plan, PlannedIn = search.World, Trouble = "" };
        (state, Cycle cycle) = Continue(state with { Plans = state.Plans + 1, Goal = outcome.Statistics.Goal }, beat);
        return (state, cycle with { Trajectory = plan, Search = outcome with { Plan = plan } });
    }

    /// <summary>After a search that was late, found nothing, or found a plan that the gate refused.</summary>
    private (LoopState, Cycle) Recover(LoopState state, Beat beat, SearchOutcome? outcome)
    {
        string trouble = outcome is null ? "the search missed its deadline" : outcome.Failure ?? HazardOnPlan;
        Trajectory?[] plans = [robot.Driver is null ? null : outcome?.Plan, IntentOf(state)];
        (state, Cycle cycle) = FallBack(state.Abandoned with { Trouble = trouble, Intent = outcome?.Plan ?? state.Intent }, beat, plans);
        return (state, cycle with { Search = outcome });
    }

    /// <summary>Falls back, and keeps the search under way only if its start is still on the plan.</summary>
    private (LoopState, Cycle) Replace(LoopState state, Beat beat)
    {
        (state, Cycle cycle) = FallBack(state, beat);
        return (state.Search?.Start.Time <= cycle.Trajectory!.TimeOf(cycle.Trajectory.PlannedSteps) ? state : state.Abandoned, cycle);
    }

    private (LoopState, Cycle) FallBack(LoopState state, Beat beat, Trajectory?[]? plans = null)
    {
        if (_watchdog.FallBack(state, beat, plans ?? [IntentOf(state)]) is not { } next)
        {
            return Continue(state, beat);
        }

        (state, Cycle cycle) = Continue(next, beat);
        return (state, cycle with { Trajectory = state.Published.Latest, IsSafe = state.Fallback.IsSafe });
    }

    /// <summary>Carries on with the latest trajectory, and says what mode that is.</summary>
    private (LoopState, Cycle) Continue(LoopState state, Beat beat, string? warning = null)
    {
        Trajectory? current = state.Published.Latest;
        warning ??= current is { PlannedSteps: 0 } && !state.Fallback.IsSafe
            ? "even the stop is not clear of the limits and margins"
            : null;

        // A goal that a driven robot sets for itself, to get round something, is no concern of the driver's.
        warning ??= state.Goal switch
        {
            _ when robot.Driver is not null || beat.Faults.IsRoutine => null,
            GoalStatus.Unsafe => "a goal is in a hazard, or beyond the limits",
            GoalStatus.Unreachable => "no way to a goal was found",
            _ => null,
        };
        RosTime effective = beat.Time + Timing.Latency;
        LoopMode mode = current is null ? LoopMode.Waiting
            : effective >= current.TimeOf(current.PlannedSteps) ? LoopMode.Stopped
            : state.Trouble.Length > 0 || beat.Faults.MustStop ? LoopMode.Reusing
            : beat.Faults.IsEscaping ? LoopMode.Escaping
            : LoopMode.Planning;
        string reason = string.Join("; ", new[] { state.Trouble, beat.Faults.ToString(), warning }.Where(part => part?.Length > 0));
        string idle =
            state.Goal == GoalStatus.Reached && current?.PlannedSteps < current?.Steps ? "at the goal" : "waiting for the next plan";
        return (state, new Cycle(beat.Time, mode, reason.Length == 0 && mode == LoopMode.Stopped ? idle : reason)
        {
            World = beat.Faults.IsBlind ? null : beat.World,
            IsRoutine = reason is "" or FirstPlan || mode == LoopMode.Waiting || (beat.Faults.IsRoutine && warning is null),
            Command = current?.InputAt(effective).ToArray(),
            Frame = state.Frame,
            Plans = state.Plans,
            MissedDeadlines = state.MissedDeadlines,
        });
    }
}
