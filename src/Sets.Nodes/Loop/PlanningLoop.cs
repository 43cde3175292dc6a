using Sets.Ros;

namespace Sets.Nodes.Loop;

/// <summary>
/// The receding-horizon loop of every robot. It has no thread and no clock: its owner calls <see cref="Tick"/>, in real time or in
/// lock step. Each beat has two phases. In one a search may begin; in the other, a lead time later, the loop speaks: it publishes the
/// search's plan if that is due and safe, and otherwise checks the plan under way. Speaking never waits for a search.
/// </summary>
/// <param name="robot">The first settings.</param>
/// <param name="observe">The world now, or null with a reason in the faults.</param>
/// <param name="publish">Takes each cycle.</param>
/// <param name="realTime">Whether searches run beside the loop against their deadline, or inside <see cref="Tick"/> to their end.</param>
/// <param name="scheduler">Runs the searches in place of either, and so can make them late.</param>
internal sealed class PlanningLoop(
    ILoopRobot robot, Func<RosTime, Faults, Snapshot?> observe, Action<Cycle> publish, bool realTime, TaskScheduler? scheduler = null)
    : IDisposable
{
    private const string FirstPlan = "waiting for the first plan", NewHazard = "a new hazard lies on the plan";

    /// <summary>The metres by which an unsafe stop may get worse before another is sought.</summary>
    private const double IntrusionNoise = 0.005;

    private readonly Timeline _published = new();
    private ILoopRobot _robot = robot;
    private Searcher _searcher = new Searcher(robot, realTime, scheduler).WarmedUp();
    private Recourse _recourse = new(robot);
    private PendingSearch? _pending;
    private Snapshot? _plannedIn, _lastWorld;
    private Trajectory? _beforeJump;

    // The last whole plan. A driven robot's trajectory is made anew from it at each beat, so their rounding to steps does not add up.
    private Trajectory? _intent;
    private bool _isStopSafe;
    private double _stopIntrusion;
    private string _frame = "", _trouble = "";
    private RosTime _lastTick, _nextBeat, _nextSearch;
    private RosTime? _nextSpeech;
    private long _plans, _missedDeadlines;

    /// <summary>When <see cref="Tick"/> next has something to do.</summary>
    public RosTime NextDue => _nextSpeech ?? _nextBeat;

    public bool IsSearching => _searcher.IsBusy;

    /// <summary>Gives new settings, or null. It is asked only while no search is running or waiting for its deadline.</summary>
    public Func<ILoopRobot?> TakeChanges { get; init; } = () => null;

    /// <summary>Whether searches keep their tree for <see cref="SearchOutcome.Tree"/>.</summary>
    public bool KeepsTree { get; set; }

    private double Lead => _robot.Loop.LeadTime;

    private double Latency => _robot.Loop.Latency;

    private bool IsDriven => _robot.ObeyBranch is not null;

    /// <summary>The plan whose rest is worth keeping.</summary>
    private Trajectory? Intent => IsDriven ? _intent : _published.Latest;

    public void Tick(RosTime now)
    {
        _lastTick = now;
        Guarded(now, Reconfigure);
        if (_nextSpeech is { } due && now >= due)
        {
            // Slightly late, the schedule's own time keeps plans on their grid. After a stall or a jump only the present will do.
            RosTime time = now - due < _robot.Loop.Beat ? due : now;
            _nextSpeech = null;
            Guarded(time, () => Speak(time, now));

            // With a lead time as long as the period, this is the only moment between two searches.
            Guarded(now, Reconfigure);
        }

        if (now >= _nextBeat && _nextSpeech is null)
        {
            LoopSettings timing = _robot.Loop;
            RosTime beat = timing.BeatBefore(now);
            bool isMidway = _nextBeat == default && now != beat;
            _nextBeat = beat + timing.Beat;
            if (!isMidway)
            {
                // A stall, or a coarse /clock, must not eat the search's time: such a cycle runs late as a whole.
                RosTime time = Lead <= timing.Beat && now - beat > Lead / 2 ? now : beat;
                _nextSpeech = timing.SpeechAfter(time);
                Guarded(time, () => Begin(time, now));
            }
        }
    }

    /// <summary>Publishes a stop at once, and forgets the search under way.</summary>
    public void Halt(RosTime now, string reason) => Guarded(now, () =>
    {
        var faults = new Faults();
        Snapshot? world = Observe(now, faults);
        faults.Stop(reason);
        Abandon();
        Cycle cycle = FallBack(now, world, faults, []);

        // No command follows this one, so it cannot be the first of a ramp.
        Emit(cycle with { IsRoutine = true, Command = cycle.Trajectory?.InputAt(cycle.Trajectory.End).ToArray() });
    });

    /// <summary>Forgets every plan and timer.</summary>
    public void Reset()
    {
        Abandon();
        _published.Clear();
        (_nextBeat, _nextSpeech, _plannedIn, _trouble) = (default, null, null, "");
        (_lastWorld, _beforeJump, _intent) = (null, null, null);
    }

    /// <summary>Resets after the clock has jumped. It keeps only enough to stop the robot, should no state arrive again.</summary>
    public void Jump(RosTime now)
    {
        (double jump, Trajectory? last, Snapshot? world) = (now - _lastTick, _published.Latest ?? _beforeJump, _lastWorld);
        Reset();
        (_beforeJump, _lastWorld) = (last?.ShiftedBy(jump), world is null ? null : world with { Stamp = world.Stamp + jump });
    }

    public void Dispose() => _searcher.Dispose();

    private void Reconfigure()
    {
        if (_pending is null && !IsSearching && TakeChanges() is { } changed)
        {
            (Searcher old, var recourse) = (_searcher, new Recourse(changed));
            (_searcher, _robot, _recourse, _nextSearch) = (new Searcher(changed, realTime, scheduler), changed, recourse, default);
            _nextBeat = _nextBeat > _lastTick + changed.Loop.Beat ? default : _nextBeat;
            old.Dispose();
        }
    }

    private void Begin(RosTime time, RosTime now)
    {
        var faults = new Faults();
        if (_pending is not null || time < _nextSearch || _searcher.IsWarmingUp || Observe(now, faults) is not { } world || faults.MustStop)
        {
            return;
        }

        if (Lead > _robot.Loop.Beat && !IsDriven
            && (_published.Latest is not { } current || (current.PlannedSteps == 0 && HasStrayed(time, world))))
        {
            // The plan is some beats away, and will start from where this stop takes the robot.
            _trouble = _published.Latest is null ? FirstPlan : _trouble;
            Emit(FallBack(time, world, faults));
        }

        Forecast start = Predict(world, time + Lead);
        _pending = new PendingSearch(
            time + Lead, start, world, _published.Latest, _searcher.IsBusy ? null : _searcher.Begin(start, world, Intent, KeepsTree));
        _nextSearch = time + _robot.Loop.Period - (_robot.Loop.Beat / 2);
    }

    private void Speak(RosTime time, RosTime now)
    {
        var faults = new Faults();
        Snapshot? world = Observe(now, faults);
        if (_searcher.IsWarmingUp)
        {
            faults.Stop("the planner is warming up");
            world = null;
        }

        if (world is null || faults.MustStop)
        {
            Abandon();
            _trouble = "";
            Emit(Stop(time, world, faults));
            _intent = _published.Latest;
        }
        else
        {
            Emit(_pending is { } due && time >= due.Deadline ? Deliver(time, now, due, world, faults) : Watch(time, world, faults));
        }
    }

    private Cycle Deliver(RosTime time, RosTime now, PendingSearch due, Snapshot world, Faults faults)
    {
        SearchOutcome? search = time - due.Deadline < _robot.Loop.Beat && due.Outcome is { IsCompletedSuccessfully: true }
            ? due.Outcome.Result
            : null;
        _pending = null;
        _missedDeadlines += search is null || now - due.Deadline > _robot.Loop.Beat / 2 ? 1 : 0;
        if (search?.Plan is { } found && Adopt(found, due, time, world)?.Worth(found.Value) is { } plan)
        {
            (_plannedIn, _trouble, _intent) = (due.World, "", plan);
            _plans++;
            _published.Add(plan);
            return Continue(time, world, faults) with { Trajectory = plan, Search = search with { Plan = plan } };
        }

        _trouble = search is null ? "the search missed its deadline" : search.Failure ?? NewHazard;
        Abandon();
        Trajectory?[] plans = [IsDriven ? search?.Plan : null, Intent];
        _intent = search?.Plan ?? _intent;
        return FallBack(time, world, faults, plans) with { Search = search };
    }

    /// <summary>The search began a lead time ago, so a driver's newest command comes before its plan.</summary>
    private Trajectory? Adopt(Trajectory plan, PendingSearch search, RosTime time, Snapshot world)
    {
        if (!IsDriven)
        {
            return _recourse.Adopt(plan, search.Start, world);
        }

        Forecast start = Predict(world, time);
        return !Gate.IsFinite(start.State) ? null
            : _recourse.Obey(start, world) ?? _recourse.Adopt(plan, search.UnderWay == _published.Latest ? search.Start : start, world);
    }

    private Cycle Watch(RosTime time, Snapshot world, Faults faults)
    {
        if (IsDriven)
        {
            _trouble = _published.Latest is null ? FirstPlan : _trouble;
            return FallBack(time, world, faults);
        }

        if (_published.Latest is not { } current)
        {
            faults.Warn(FirstPlan);
            return Continue(time, world, faults);
        }

        bool isPlan = time + Latency < current.TimeOf(current.PlannedSteps);
        bool runsOut = current.PlannedSteps == current.Steps && current.End < time + Latency + _robot.Loop.Beat;
        bool stands = isPlan
            ? _recourse.Gate.IsSafe(current, time + Latency, world)
            : (_pending is not null || IsStopFresh(time)) && !IsStopSpoilt(time, world);
        if (stands && !runsOut)
        {
            bool isOutdated = HasStrayed(time, world) || (_plannedIn is not null && world.Outdates(_plannedIn));
            _nextSearch = _pending is null && isOutdated ? default : _nextSearch;
            return Continue(time, world, faults);
        }

        _trouble = isPlan && !runsOut ? NewHazard : _trouble;
        Cycle cycle = FallBack(time, world, faults);
        if (_pending is null || _pending.Start.Time > cycle.Trajectory!.TimeOf(cycle.Trajectory.PlannedSteps))
        {
            Abandon();
        }

        return cycle;
    }

    private Cycle Stop(RosTime time, Snapshot? world, Faults faults) =>
        IsStopFresh(time) && !IsStopSpoilt(time, world) && (world is null || faults.IsBlind || !HasStrayed(time, world))
            ? Continue(time, world, faults)
            : FallBack(time, world, faults);

    /// <summary>Whether a robot that tracks its trajectories is too far from the one under way.</summary>
    private bool HasStrayed(RosTime time, Snapshot world) =>
        _published.Latest?.StateAt(time) is { } planned && _robot.Joins(planned, planned)
            && !Forecast.IsOnCourse(world, _published, _robot);

    /// <summary>
    /// A new trajectory without a search: the driver's command, or else the rest of the last plan and then the stop. If the faults
    /// demand a stop, the plan is kept only as far as it takes to reach a place where stopping is safe.
    /// </summary>
    private Cycle FallBack(RosTime time, Snapshot? world, Faults faults, Trajectory?[]? plans = null)
    {
        Forecast? start = world is null || faults.IsBlind ? null : Predict(world, time);
        if (start is null || !Gate.IsFinite(start.State))
        {
            start = (_published.Latest ?? _beforeJump) is { } last ? Forecast.Along(last, time + Latency) : null;
        }

        if (start is null)
        {
            return Continue(time, world, faults);
        }

        // An old world has an old command in it, which is no leave to drive on.
        Snapshot? known = world ?? _lastWorld;
        plans = (IsDriven ? world : known) is null ? [] : plans ?? [Intent];
        Trajectory? obeyed = world is null || faults.MustStop ? null : _recourse.Obey(start, world);
        (Trajectory trajectory, _isStopSafe) =
            obeyed is not null ? (obeyed, true) : _recourse.Fallback(start, plans.OfType<Trajectory>(), known, isUrgent: faults.MustStop);
        _intent = obeyed ?? _intent;
        _stopIntrusion = _isStopSafe ? 0 : _recourse.Intrusion(trajectory);
        _published.Add(trajectory);
        return Continue(time, world, faults) with { Trajectory = trajectory, IsSafe = _isStopSafe };
    }

    /// <summary>The start of a trajectory that is published at a time.</summary>
    private Forecast Predict(Snapshot world, RosTime time) =>
        Forecast.From(world, _published, time + Latency, _robot, _recourse.Gate.Model);

    /// <summary>A cycle that carries on with the latest trajectory.</summary>
    private Cycle Continue(RosTime time, Snapshot? world, Faults faults)
    {
        Trajectory? current = _published.Latest;
        if (current is { PlannedSteps: 0 } && !_isStopSafe)
        {
            faults.Warn("even the stop is not clear of the limits and margins");
        }

        LoopMode mode = current is null ? LoopMode.Waiting
            : time + Latency >= current.TimeOf(current.PlannedSteps) ? LoopMode.Stopped
            : _trouble.Length > 0 || faults.MustStop ? LoopMode.Reusing
            : faults.IsEscaping ? LoopMode.Escaping : LoopMode.Planning;
        string reason = string.Join("; ", new[] { _trouble, faults.ToString() }.Where(part => part.Length > 0));
        return new Cycle(time, mode, reason.Length == 0 && mode == LoopMode.Stopped ? "waiting for the next plan" : reason)
        {
            World = faults.IsBlind ? null : world,
            IsRoutine = reason is "" or FirstPlan || mode == LoopMode.Waiting,
            Command = current?.InputAt(time + Latency).ToArray(),
        };
    }

    /// <summary>A stop is renewed once a period, and before half of it is spent.</summary>
    private bool IsStopFresh(RosTime time) => _published.Latest is { PlannedSteps: 0 } stop
        && time + Latency - stop.Start < Math.Min(_robot.Loop.Period - (_robot.Loop.Beat / 2), (stop.End - stop.Start) / 2);

    /// <summary>Whether a new hazard lies on a stop that was safe, or has made an unsafe one worse while there are others to try.</summary>
    private bool IsStopSpoilt(RosTime time, Snapshot? world) => world is not null && (_isStopSafe
        ? !_recourse.Gate.IsSafe(_published.Latest!, time + Latency, world)
        : _robot.Swerves > 0 && _recourse.Intrusion(_published.Latest!, time + Latency, world) > _stopIntrusion + IntrusionNoise);

    private Snapshot? Observe(RosTime now, Faults faults)
    {
        Snapshot? world = observe(now, faults);
        if (world is not null && world.Frame != _frame)
        {
            if (faults.IsBlind)
            {
                // Only the trajectory under way says where the robot is, and it is in the old frame.
                return null;
            }

            Abandon();
            _published.Clear();
            (_frame, _beforeJump, _intent) = (world.Frame, null, null);
        }

        _lastWorld = world ?? _lastWorld;
        return world;
    }

    /// <summary>Drops the search under way. The next begins at the next beat.</summary>
    private void Abandon()
    {
        _searcher.Cancel();
        (_pending, _nextSearch) = (null, default);
    }

    private void Emit(Cycle cycle) => publish(cycle with { Frame = _frame, Plans = _plans, MissedDeadlines = _missedDeadlines });

    /// <summary>A fault in a robot's own code must not end the loop: the node goes on saying that it has stopped, and why.</summary>
    private void Guarded(RosTime time, Action phase)
    {
        try
        {
            phase();
        }
        catch (Exception error) when (error is not OutOfMemoryException)
        {
            var faults = new Faults();
            faults.Stop($"internal error: {error.Message}");
            Abandon();
            (_trouble, _lastWorld) = ("", null);
            StopBlindly(time, faults);
        }
    }

    /// <summary>
    /// A stop from the trajectory under way, without the inputs. If that cannot be made or sent, only the status goes out.
    /// </summary>
    private void StopBlindly(RosTime time, Faults faults)
    {
        try
        {
            Emit(Stop(time, null, faults));
        }
        catch (Exception error) when (error is not OutOfMemoryException)
        {
            _published.Clear();
            Emit(new Cycle(time, LoopMode.Stopped, faults.ToString()));
        }
    }

    /// <summary>A search and its deadline. There is no outcome if an earlier search still held the planner.</summary>
    private sealed record PendingSearch(
        RosTime Deadline, Forecast Start, Snapshot World, Trajectory? UnderWay, Task<SearchOutcome>? Outcome);
}
