using System.Diagnostics;

namespace Sets.Onboard;

/// <summary>
/// The receding-horizon loop of every robot: its timing, and its search's thread. What to do is for <see cref="Transitions"/> to say.
/// Its owner calls <see cref="Tick"/>, in real time or in lock step. Each beat has two phases. In one a search may begin; in the other, a
/// lead time later, the loop speaks. Speaking never waits for a search.
/// </summary>
internal sealed class PlanningLoop : IDisposable
{
    /// <summary>The most searches under the opening rules. A problem that they do not solve needs a full one.</summary>
    private const int Openings = 3;

    private readonly Func<RosTime, Faults, Snapshot?> _observe;
    private readonly Action<Cycle> _publish;
    private readonly bool _realTime;
    private readonly TaskScheduler? _scheduler;
    private Robot _robot;
    private LoopSettings _timing;
    private Searcher _searcher;
    private Transitions _rules;
    private bool _hasWorld;
    private long _searches;
    private RosTime _lastTick, _nextBeat;
    private RosTime? _nextSpeech;

    /// <param name="robot">The first settings.</param>
    /// <param name="observe">The world now, or null with a reason in the faults.</param>
    /// <param name="publish">Takes each cycle.</param>
    /// <param name="realTime">Whether searches run beside the loop against their deadline, or in <see cref="Tick"/> to their end.</param>
    /// <param name="scheduler">Runs the searches in place of either, and so can make them late.</param>
    /// <param name="hurries">Whether the <see cref="LoopSettings.Opening"/> rules hold until there is a plan.</param>
    public PlanningLoop(
        Robot robot, Func<RosTime, Faults, Snapshot?> observe, Action<Cycle> publish, bool realTime, TaskScheduler? scheduler = null,
        bool hurries = false)
    {
        (_observe, _publish, _realTime, _scheduler) = (observe, publish, realTime, scheduler);
        _robot = robot;
        _timing = hurries ? robot.Loop.Opening : robot.Loop;
        _searcher = new Searcher(robot, realTime, scheduler).WarmedUp();
        _rules = new Transitions(robot, _timing);
    }

    /// <summary>When <see cref="Tick"/> next has something to do.</summary>
    public RosTime NextDue => _nextSpeech ?? _nextBeat;

    public bool IsSearching => _searcher.IsBusy;

    /// <summary>Gives new settings, or null. It is asked only while no search is running or waiting for its deadline.</summary>
    public Func<Robot?> TakeChanges { get; init; } = () => null;

    /// <summary>See <see cref="Searcher.WarmUpIn"/>.</summary>
    public bool WarmsUpInFirstWorld { get; init; }

    /// <summary>Whether searches keep their tree for <see cref="SearchOutcome.Tree"/>.</summary>
    public bool KeepsTree { get; set; }

    /// <summary>A search that the state no longer waits for is cancelled.</summary>
    private LoopState State
    {
        get;
        set
        {
            field = value;
            if (value.Search is null)
            {
                _searcher.Cancel();
            }
        }
    } = new();

    public void Tick(RosTime now)
    {
        _lastTick = now;
        Guarded(now, Reconfigure);
        if (_nextSpeech is { } due && now >= due)
        {
            // Slightly late, the schedule's own time keeps plans on their grid. After a stall or a jump only the present will do.
            RosTime time = now - due < _timing.Beat ? due : now;
            _nextSpeech = null;
            Guarded(time, () => Speak(time, now));

            // With a lead time as long as the period, this is the only moment between two searches.
            Guarded(now, Reconfigure);
        }

        if (now >= _nextBeat && _nextSpeech is null)
        {
            RosTime beat = _timing.BeatBefore(now);
            bool isMidway = _nextBeat == default && now != beat;
            _nextBeat = beat + _timing.Beat;
            if (!isMidway)
            {
                // A stall, or a coarse /clock, must not eat the search's time: such a cycle runs late as a whole.
                RosTime time = _timing.LeadTime <= _timing.Beat && now - beat > _timing.LeadTime / 2 ? now : beat;
                _nextSpeech = _timing.SpeechAfter(time);
                Guarded(time, () => Begin(time, now));
            }
        }
    }

    /// <summary>Publishes a stop at once, and then forgets every plan and timer.</summary>
    public void Halt(RosTime now, string reason)
    {
        Guarded(now, () =>
        {
            Beat beat = Observe(now, now);
            beat.Faults.Stop(reason);
            Take(_rules.Halt(State, beat));
        });
        Restart(State.Cleared);
    }

    /// <summary>
    /// Starts afresh after the clock has jumped. It keeps only enough to stop the robot. A base holds its last command, so one that is
    /// under way is told to stop at once, and not at the first beat of the new clock.
    /// </summary>
    public void Jump(RosTime now)
    {
        Restart(State.AfterJump(now - _lastTick));
        if (_robot.Driver is not null && State.BeforeJump is not null)
        {
            Guarded(now, () => Speak(now, now));
        }
    }

    public void Dispose() => _searcher.Dispose();

    private void Restart(LoopState state)
    {
        State = state;
        _nextBeat = default;
        _nextSpeech = null;
    }

    private void Reconfigure()
    {
        bool endsOpening = _timing != _robot.Loop && (State.Plans > 0 || _searches >= Openings);
        if (State.Search is null && !IsSearching && (TakeChanges() ?? (endsOpening ? _robot : null)) is { } changed)
        {
            if (changed != _robot)
            {
                var searcher = new Searcher(changed, _realTime, _scheduler);
                _searcher.Dispose();
                (_robot, _searcher) = (changed, searcher);
            }

            _rules = new Transitions(changed);
            _nextBeat = changed.Loop.Beat == _timing.Beat ? _nextBeat : default;
            _timing = changed.Loop;
            State = State.Abandoned;
        }
    }

    private void Begin(RosTime time, RosTime now)
    {
        if (State.Search is null && time >= State.NextSearch && !_searcher.IsWarmingUp)
        {
            long began = Stopwatch.GetTimestamp();
            Beat beat = Observe(time, now);
            Take(_searcher.IsWarmingUp ? (State, null) : _rules.Begin(State, beat));
            if (State.Search is { } search)
            {
                _searches++;
                _searcher.Begin(search.Start, search.World, _rules.IntentOf(State), KeepsTree, began, _timing.LeadTime);
            }
        }
    }

    private void Speak(RosTime time, RosTime now)
    {
        Beat beat = Observe(time, now);
        if (_searcher.IsWarmingUp)
        {
            beat.Faults.Stop("the planner is warming up");
            beat = beat with { World = null };
        }

        Take(_rules.Speak(State, beat with { Outcome = _searcher.Outcome }));
    }

    private Beat Observe(RosTime time, RosTime now)
    {
        var faults = new Faults();
        (State, Snapshot? world) = State.Hear(_observe(now, faults), faults);
        if (WarmsUpInFirstWorld && !_hasWorld && world is not null)
        {
            _hasWorld = true;
            _searcher.WarmUpIn(world);
        }

        return new Beat(time, world, faults) { Lateness = now - time };
    }

    private void Take((LoopState State, Cycle? Cycle) next)
    {
        State = next.State;
        if (next.Cycle is { } cycle)
        {
            _publish(cycle);
        }
    }

    /// <summary>
    /// A fault in a robot's own code must not end the loop: the node stops the robot from the trajectory under way, without the inputs,
    /// and says why. If that stop cannot be made or sent either, only the status goes out.
    /// </summary>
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
            try
            {
                Take(_rules.Speak(State with { LastWorld = null }, new Beat(time, null, faults)));
            }
            catch (Exception second) when (second is not OutOfMemoryException)
            {
                var silent = new Cycle(time, LoopMode.Stopped, faults.ToString()) { Frame = State.Frame };
                Take((State.Cleared, silent with { Plans = State.Plans, MissedDeadlines = State.MissedDeadlines }));
            }
        }
    }
}
