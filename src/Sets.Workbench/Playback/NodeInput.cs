using Sets.Ros.SensorMsgs;

namespace Sets.Workbench;

/// <summary>One topic that a node reads, and what a bag has for it.</summary>
/// <param name="Topic">Absolute and remapped.</param>
/// <param name="Type">What the node expects.</param>
/// <param name="IsLasting">Whether a message holds until it is replaced, as a map does.</param>
/// <param name="IsRequired">Whether there is no plan without it.</param>
internal sealed record NodeInput(string Topic, MessageType Type, bool IsLasting, bool IsRequired)
{
    private static readonly MessageType[] Twists = [MessageType.Of<Twist>(), MessageType.Of<TwistStamped>()];

    /// <summary>The name before remapping, which is what a new rule must match.</summary>
    public required string Unmapped { get; init; }

    /// <summary>Whether it is a driver's.</summary>
    public bool IsCommand => Twists.Contains(Type);

    /// <summary>Whether it sends the robot somewhere, so that no driver is needed.</summary>
    public bool IsGoal => Type == MessageType.Of<PoseStamped>() || Type == MessageType.Of<Ros.NavMsgs.Path>();

    public bool IsSensor => Type == MessageType.Of<LaserScan>() || Type == MessageType.Of<PointCloud2>();

    /// <summary>Asks the robot's own mapping, on a bus that nobody else is on, so no list of topics is kept twice.</summary>
    public static List<NodeInput> AllOf(NodeSetup setup)
    {
        var bus = new MemoryBus();
        var listener = new BagTransport(bus.Connect(), []);
        using var node = new RosNode(setup.Parameters, setup.Arguments.Remaps, listener, setup.Log);
        var faults = new Faults();
        new Wiring(new NodeInputs(node, setup.Robot, realTime: false) { IsReplay = true }).Observe(bus.Clock.Now, faults);
        IEnumerable<string> remapped = setup.Arguments.Remaps
            .Where(rule => rule.Target is RemapTarget.Topic or RemapTarget.TopicOrService)
            .Select(rule => rule.From);
        return
        [
            .. listener.Subscriptions.Select(heard => new NodeInput(
                heard.Topic, heard.Type, heard.Qos.Durability != Durability.Volatile, faults.MissingTopics.Contains(heard.Topic))
            {
                Unmapped = remapped.FirstOrDefault(name => node.Resolve(name) == heard.Topic, heard.Topic),
            }),
        ];
    }

    /// <summary>
    /// The bag's topics that feed it. A Twist and a TwistStamped stand in for each other, since distributions differ in that.
    /// </summary>
    public IEnumerable<BagTopic> SourcesIn(Bag bag) => bag.Topics.Where(topic => topic.Name == Topic && Takes(topic));

    /// <summary>The message as this input's type.</summary>
    public IMessage Convert(IMessage message) => message.MessageType == Type ? message : message switch
    {
        TwistStamped stamped => stamped.Twist,
        Twist twist => new TwistStamped { Twist = twist },
        _ => message,
    };

    /// <summary>Why the bag does not feed it, and what would.</summary>
    public string ProblemIn(Bag bag)
    {
        string problem = bag.Topics.Where(topic => topic.Name == Topic).MaxBy(topic => topic.Count) switch
        {
            null => $"the bag has no {Topic} ({Type})",
            { Count: 0 } => $"the bag has no message on {Topic} ({Type})",
            { Encoding: not "cdr" and var encoding } => $"{Topic} is recorded in {encoding}, but ROS 2's messages are in cdr",
            var other => $"{Topic} is recorded as {other.TypeName}, but the node expects {Type}",
        };
        string[] others = [.. bag.Topics.Where(Takes).Select(topic => topic.Name).Distinct()];
        problem += others.Length == 0
            ? ". No topic has messages of that type"
            : $". Of that type it has {string.Join(", ", others)}: choose one, as in -r {Unmapped}:={others[0]}";
        return IsCommand
            ? $"{problem}. These are the driver's commands: record them, or have {ReplayOptions.DriverFlag} take the odometry's speeds"
            : problem;
    }

    /// <summary>Whether a topic would feed it, under a remap if need be.</summary>
    public bool Takes(BagTopic topic) => topic.Count > 0 && (topic.Type == Type || (IsCommand && Twists.Contains(topic.Type)));
}
