using Serilog.Events;
using Sets.Ros.NavMsgs;
using Sets.Ros.SensorMsgs;
using Sets.Ros.Tf2Msgs;

namespace Sets.Workbench;

/// <summary>The arguments with which a bag replays on one robot, and what the bag lacks for that.</summary>
internal sealed class ReplayRecipe
{
    /// <summary>Words in a topic's name that say that its twists are commands.</summary>
    private static readonly string[] DriverWords = ["teleop", "joy", "key", "cmd"];

    private readonly Bag _bag;
    private readonly BagSurvey _survey;
    private readonly RecordedNode? _recorded;
    private readonly List<string> _arguments, _missing = [];
    private List<NodeInput> _inputs = [];
    private bool _canUseSensors, _isInRoot;

    /// <param name="bag">The recording.</param>
    /// <param name="kind">The robot.</param>
    /// <param name="remaps">The user's own, which are kept.</param>
    /// <param name="recorded">The node that made the bag, if one of ours did.</param>
    public ReplayRecipe(Bag bag, RobotKind kind, IEnumerable<RemapRule> remaps, RecordedNode? recorded)
    {
        _bag = bag;
        _survey = new BagSurvey(bag);
        _recorded = recorded?.Robot == kind.Name ? recorded : null;
        _arguments = [.. remaps.SelectMany(rule => new[] { "-r", $"{rule}" })];
        Kind = kind;
        SetUp();
        GivenInputs = _inputs;

        // Which of several bodies an odometry topic is of cannot be guessed.
        if (_inputs.FindAll(input => input.Type == MessageType.Of<Odometry>()) is [var only])
        {
            Connect(only);
        }

        NodeInput[] states =
            [.. _inputs.Where(input => input is { IsRequired: true, IsCommand: false, IsLasting: false, IsSensor: false })];
        HasState = Array.TrueForAll(states, IsFed);
        if (HasState)
        {
            ConnectTransforms();
            ConnectHazards();
            _missing.AddRange(_inputs.Where(input => input.IsSensor && !IsFed(input)).Select(input => input.ProblemIn(bag)));
            ConnectDriver();
        }
        else
        {
            _missing.AddRange(states.Where(input => !IsFed(input)).Select(input => input.ProblemIn(bag)));
        }
    }

    public RobotKind Kind { get; }

    /// <summary>What the node reads under the user's and the recorded arguments alone.</summary>
    public IReadOnlyList<NodeInput> GivenInputs { get; }

    public bool IsRecorded => _recorded is not null;

    public bool Flies { get; private set; }

    /// <summary>Whether the bag has the robot's odometry, or its other state. Nothing can stand in for that.</summary>
    public bool HasState { get; }

    /// <summary>What follows the bag on the command line, with whatever stands in for the <see cref="Missing"/>.</summary>
    public IReadOnlyList<string> Arguments => _arguments;

    /// <summary>Each thing that the bag lacks, and how to supply it.</summary>
    public IReadOnlyList<string> Missing => _missing;

    public int FedInputs => _inputs.Count(IsFed);

    private bool IsFed(NodeInput input) => input.SourcesIn(_bag).Any();

    private void SetUp()
    {
        var given = RosArguments.Parse(_arguments);
        using var setup = new NodeSetup(Kind, _recorded?.Under(given, _bag.Path) ?? given, LogEventLevel.Error);
        _inputs = NodeInput.AllOf(setup);
        _isInRoot = setup.Parameters.Node.Namespace == "/";
        (Flies, _canUseSensors) = (setup.Robot.Declared.IsInSpace, setup.Robot.Outline is not null);
    }

    /// <summary>Remaps an input that has no messages to the likeliest of the topics that suit it.</summary>
    /// <returns>The topic that feeds it, or null.</returns>
    private BagTopic? Connect(NodeInput input, Func<BagTopic, bool>? suits = null)
    {
        BagTopic? topic = input.SourcesIn(_bag).FirstOrDefault();
        if (topic is null && (topic = Likeliest(input.Unmapped, _bag.Topics.Where(input.Takes).Where(suits ?? (_ => true)))) is not null)
        {
            // The first rule for a name holds.
            _arguments.InsertRange(0, ["-r", $"{(_isInRoot ? input.Unmapped.TrimStart('/') : input.Unmapped)}:={topic.Name}"]);
            SetUp();
        }

        return topic;
    }

    private static string Leaf(string name) => name[(name.LastIndexOf('/') + 1)..];

    private static BagTopic? Likeliest(string input, IEnumerable<BagTopic> topics) => topics
        .Where(topic => topic.Count > 0 && NodeName.IsAbsolute(topic.Name))
        .OrderByDescending(topic => topic.Name.Contains("teleop", StringComparison.Ordinal))
        .ThenByDescending(topic => input.Contains(Leaf(topic.Name), StringComparison.Ordinal))
        .ThenByDescending(topic => topic.Count)
        .FirstOrDefault();

    /// <summary>A robot in a namespace has its transforms there too.</summary>
    private void ConnectTransforms() => _inputs.FindAll(input => input.Type == MessageType.Of<TFMessage>())
        .ForEach(input => Connect(input, topic => Leaf(topic.Name) == Leaf(input.Unmapped)));

    /// <summary>A map if the bag has one that can be placed, or else a lidar or a cloud.</summary>
    private void ConnectHazards()
    {
        BagTopic[] fed = [.. _inputs.SelectMany(input => input.SourcesIn(_bag))];
        if (_inputs.Find(input => input.IsRequired && input.Type == MessageType.Of<OccupancyGrid>()) is not { } map || IsFed(map))
        {
            return;
        }

        HashSet<string>? frames = Array.Find(fed, topic => topic.Type == MessageType.Of<Odometry>()) is { } odometry
            ? _survey.FramesJoinedTo(odometry, fed)
            : null;
        List<string> unplaced = [];
        bool IsPlaced(BagTopic topic)
        {
            string frame = _survey.FrameOf(topic);
            bool isPlaced = frames?.Contains(frame) != false;
            unplaced.AddRange(isPlaced ? [] : [$" No transform joins '{frame}', the frame of {topic.Name}, to the odometry."]);
            return isPlaced;
        }

        if (Connect(map, IsPlaced) is { } grid)
        {
            // Nav2's inflation would be a wall.
            _arguments.AddRange(grid.Name.EndsWith("costmap", StringComparison.Ordinal) ? ["-p", "hazards.threshold:=100"] : []);
            return;
        }

        (string Source, MessageType Type)[] sensors = [("scan", MessageType.Of<LaserScan>()), ("cloud", MessageType.Of<PointCloud2>())];
        foreach ((string source, MessageType type) in _canUseSensors ? sensors : [])
        {
            if (Likeliest(source, _bag.Topics.Where(topic => topic.Type == type).Where(IsPlaced)) is { } sensor)
            {
                _arguments.AddRange(["-p", $"hazards.sources:=[{source}]"]);
                SetUp();
                Connect(_inputs.Find(input => input.Type == type)!, topic => topic == sensor);
                return;
            }
        }

        _missing.Add($"the bag has no map{(_canUseSensors ? ", scan or cloud" : "")} that can be used.{string.Concat(unplaced)} "
            + "Record one with /tf and /tf_static, or give a map_server file: -p sim.map:=MAP.yaml");
        _arguments.AddRange(["-p", "sim.map:=MAP.yaml"]);
    }

    /// <summary>A twist whose name does not say that it is a command may be a measurement, so it is offered and not chosen.</summary>
    private void ConnectDriver()
    {
        if (_inputs.Find(input => input is { IsRequired: true, IsCommand: true }) is { } driver
            && !_inputs.Exists(input => input.IsGoal && IsFed(input))
            && Connect(driver, topic => DriverWords.Any(word => topic.Name.Contains(word, StringComparison.Ordinal))) is null)
        {
            _missing.Add(driver.ProblemIn(_bag));
            _arguments.Add(ReplayOptions.DriverFlag);
        }
    }
}
