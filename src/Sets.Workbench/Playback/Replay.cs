using Serilog.Events;
using Sets.Ros.NavMsgs;
using Sets.Ros.RclInterfaces;
using Sets.Ros.SetsMsgs;

namespace Sets.Workbench;

/// <summary>The part of a bag to replay, in seconds from its first message, and where to record the replay.</summary>
internal sealed record ReplayOptions
{
    public const string DriverFlag = "--driver-from-odometry";

    /// <summary>Whether the driver is taken to have asked for the speeds that the robot had.</summary>
    public bool DriverIsOdometry { get; init; }

    public double? Start { get; init; }

    public double? End { get; init; }

    public string? Record { get; init; }

    /// <summary>The first and the last of the recorder's times that are replayed.</summary>
    /// <exception cref="BadInputException">There is no such part.</exception>
    public TimeRange WindowIn(Bag bag)
    {
        double duration = bag.Span.End - bag.Span.Start, start = Start ?? 0;
        return !(start >= 0 && start <= duration)
                ? throw new BadInputException($"--start must be from 0 to the bag's length, {duration:0.###} s")
            : End is { } end && !(end > start) ? throw new BadInputException($"--end must be after the start, {start} s")
            : new TimeRange(bag.Span.Start + start, End < duration ? bag.Span.Start + End.Value : bag.Span.End);
    }
}

/// <summary>
/// The planner node, fed from a bag on a clock that waits for each search. The messages of an instant reach the node before it acts,
/// as in <see cref="LockStep"/>, so with a budget of simulations a replay repeats exactly, and repeats the simulation that it came from.
/// </summary>
internal sealed class Replay : IDisposable
{
    /// <summary>
    /// Seconds of silence that are played through, beyond the odometry's timeout. The node has stopped by then, and the rest is skipped.
    /// </summary>
    private const double LongestSilence = 10;

    private readonly MemoryBus _bus = new();
    private readonly Bag _bag;
    private readonly TimeRange _window;
    private readonly BagFeed _feed;
    private readonly ReplayClock _clock;
    private readonly BagTransport _transport;
    private readonly ParameterChanges _changes;
    private readonly Recording? _recording;
    private readonly ReplayAudit _audit;
    private readonly Obedience _obedience;
    private readonly Dictionary<BagTopic, long> _undecodable = [];
    private RosTime _reached, _mapSent;
    private double _longestSearch;
    private long _messages;

    /// <param name="bag">The caller's to dispose.</param>
    /// <param name="kind">The robot.</param>
    /// <param name="arguments">The user's parameters and remaps. They override those that a recording of the same robot holds.</param>
    /// <param name="options">The part to replay.</param>
    /// <param name="logLevel">The level, unless the arguments give one.</param>
    /// <exception cref="BadInputException">A parameter cannot be meant, or the bag lacks a topic.</exception>
    public Replay(Bag bag, RobotKind kind, RosArguments arguments, ReplayOptions options, LogEventLevel logLevel = LogEventLevel.Warning)
    {
        RecordedNode? recorded = RecordedNode.In(bag);
        Setup = new NodeSetup(kind, recorded?.Robot == kind.Name ? recorded.Under(arguments, bag.Path) : arguments, logLevel)
        {
            StartsActive = true,
        };
        if (recorded is not null && recorded.Robot != kind.Name)
        {
            Setup.Log.Warning("the bag was recorded for another robot, so its parameters are not used");
        }

        _bag = bag;
        _feed = new BagFeed(bag, Setup, options.DriverIsOdometry);
        _window = options.WindowIn(bag);
        _changes = new ParameterChanges(Setup, arguments);
        string clockName = RemapRule.Resolve(Setup.Arguments.Remaps, Setup.Parameters.Node, RemapTarget.Topic, "/clock");
        _clock = new ReplayClock(
            bag, _window.Start, recorded is null ? _feed.StateTopic : null, clockName, Setup.Robot.Inputs.OdometryTimeout);
        if (_clock.Source == ClockSource.Stamps)
        {
            Setup.Log.Warning(
                "the stamps on {Topic:l} are not on the recorder's clock, and there is no /clock: the replay follows them",
                _clock.Topic!.Name);
        }

        Start = _clock.Now;
        Origin = _clock.Now - (_window.Start - bag.Span.Start);
        _reached = _window.Start;
        _bus.Clock.Set(Start);
        Setup.Replayed = _feed.InputTopics;
        _recording = Recording.Of(Setup, options.Record);
        _transport = new BagTransport(_bus.Connect(), _feed.Inputs);
        Node = new PlannerNode(Setup, () => _transport, realTime: false);
        _audit = new ReplayAudit(Node);
        _obedience = new Obedience(Node);
        Listen<Status>("~/status", status => (Status, _longestSearch) = (status, Math.Max(_longestSearch, status.SearchSeconds)));
    }

    public NodeSetup Setup { get; }

    public PlannerNode Node { get; }

    /// <summary>The node's time when the replay starts.</summary>
    public RosTime Start { get; }

    /// <summary>The node's time that logs and reports call 0: the bag's first message, from which <c>--start</c> counts too.</summary>
    public RosTime Origin { get; }

    /// <summary>The node's last word.</summary>
    public Status Status { get; private set; } = new();

    /// <summary>The published plans that cross a hazard which the node knew of, with seconds from the origin.</summary>
    public IReadOnlyList<(double Time, string What)> Violations =>
        [.. _audit.Violations.Select(violation => (violation.Time - Origin, violation.What))];

    /// <summary>Seconds of the bag that are done, and that there are to do.</summary>
    public (double Done, double Total) Progress => (_reached - _window.Start, _window.End - _window.Start);

    public bool IsOver { get; private set; }

    /// <summary>Why the replay has shown nothing; null if the node has planned.</summary>
    public string? WhyNoPlan =>
        Status.Plans > 0 ? null
        : _audit.CommonestReason is { Length: > 0 } reason ? reason
        : "the replay is too short";

    /// <summary>Hears one of the node's own topics, such as <c>~/plan</c>.</summary>
    public void Listen<T>(string topic, Action<T> receive)
        where T : IMessage, new() =>
        _bus.Connect().Subscribe(Node.Node.ResolveOutput(topic), MessageType.Of<T>(), Qos.SensorData, message => receive((T)message));

    /// <param name="afterMessage">For progress.</param>
    /// <param name="stopping">Ends the replay early.</param>
    public void Run(Action? afterMessage = null, CancellationToken stopping = default)
    {
        Setup.LogClock.Elapsed = () => _bus.Clock.Now - Origin;
        _recording?.Start();
        SendMap();
        CatchUp();
        BagTopic?[] topics = [.. _feed.Topics, .. ParameterChanges.TopicsIn(_bag), _clock.Topic];
        foreach (BagMessage message in _bag.Read(topics.OfType<BagTopic>(), _window.Start, _window.End))
        {
            if (stopping.IsCancellationRequested)
            {
                return;
            }

            _clock.Follow(message);
            Advance();
            Deliver(message);
            _reached = message.Time;
            afterMessage?.Invoke();
        }

        _clock.Follow(_reached = _window.End);
        Advance();
        Node.Tick();
        _bus.Deliver();
        IsOver = true;
    }

    public JsonObject Summarize() => _obedience.AddTo(new JsonObject
    {
        ["robot"] = Setup.Kind.Name,
        ["finished"] = IsOver,
        ["time"] = Progress.Done,
        ["violations"] = _audit.Violations.Count,
        ["plans"] = Status.Plans,
        ["missed_deadlines"] = Status.MissedDeadlines,
        ["stops"] = Status.Stops,
        ["late_stops"] = _audit.LateStops,
        ["messages"] = _messages,
        ["dropped_messages"] = (long)Status.DroppedMessages + _undecodable.Values.Sum(),
        ["longest_search_seconds"] = _longestSearch,
        ["clock"] = ParameterDeclarations.Spelling(_clock.Source),
    });

    public void Dispose()
    {
        Node.Dispose();
        _recording?.Dispose();
        Setup.Dispose();
    }

    /// <summary>What came before the start and still holds: static transforms, parameter changes, the newest map and the like.</summary>
    private void CatchUp()
    {
        Dictionary<BagTopic, BagMessage> maps = [];
        IEnumerable<BagTopic> lasting = _feed.Topics.Where(topic => _feed.Routes[topic].Any(input => input.IsLasting));
        foreach (
            BagMessage message in _bag.Read(
                [.. lasting, .. ParameterChanges.TopicsIn(_bag)], to: new RosTime(_window.Start.Nanoseconds - 1)))
        {
            if (message.Topic.Type == MessageType.Of<OccupancyGrid>())
            {
                maps[message.Topic] = message with { Data = message.Data.ToArray() };
            }
            else
            {
                if (message.Topic.Type == MessageType.Of<Ros.MapMsgs.OccupancyGridUpdate>())
                {
                    DeliverMaps();
                }

                Deliver(message);
            }
        }

        DeliverMaps();

        void DeliverMaps()
        {
            maps.Values.ToList().ForEach(Deliver);
            maps.Clear();
        }
    }

    /// <summary>Lets the node act up to the clock's time, but not yet at it.</summary>
    private void Advance()
    {
        if (_clock.Now != _bus.Clock.Now)
        {
            RosTime patience = _bus.Clock.Now + Math.Min(LongestSilence + Node.Robot.Inputs.OdometryTimeout, int.MaxValue);
            LockStep.RunUntil(_clock.Now < patience ? _clock.Now : patience, Node, _bus);
            _bus.Clock.Set(_clock.Now);
            if (Node.Robot.Inputs.MapTimeout is > 0 and var timeout && Math.Abs(_clock.Now - _mapSent) >= timeout / 2)
            {
                SendMap();
            }
        }
    }

    private void SendMap()
    {
        if (_feed.Map is var (input, grid))
        {
            _transport.Deliver(input, grid);
            _mapSent = _clock.Now;
        }
    }

    private void Deliver(BagMessage message)
    {
        IMessage? decoded = message.TryDecode(out string problem);
        if (decoded is ParameterEvent change)
        {
            _changes.Apply(change);
        }
        else if (decoded is not null)
        {
            foreach (NodeInput input in _feed.Routes[message.Topic])
            {
                IMessage given = input.IsCommand && decoded is Odometry odometry ? _feed.CommandOf(odometry) : decoded;
                _transport.Deliver(input, given);
                _obedience.Hear(input, given);
                _messages++;
            }
        }
        else if ((_undecodable[message.Topic] = _undecodable.GetValueOrDefault(message.Topic) + 1) == 1)
        {
            Setup.Log.Warning("a message on {Topic:l} is dropped, as any more like it will be. {Problem:l}", message.Topic.Name, problem);
        }
    }
}
