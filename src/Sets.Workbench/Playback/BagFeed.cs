using Sets.Ros.NavMsgs;
using Sets.Ros.SensorMsgs;
using Sets.Ros.StdMsgs;

namespace Sets.Workbench;

/// <summary>Which of a bag's topics feeds which of a node's inputs, and the map that stands in where the bag has none.</summary>
internal sealed class BagFeed
{
    private readonly TwistFrame _twistFrame;

    /// <exception cref="BadInputException">The bag lacks a topic that the node needs.</exception>
    public BagFeed(Bag bag, NodeSetup setup, bool driverIsOdometry = false)
    {
        List<NodeInput> inputs = NodeInput.AllOf(setup);
        BadInputException.ThrowIf(
            driverIsOdometry && !inputs.Exists(input => input.IsCommand), $"{ReplayOptions.DriverFlag}: {setup.Kind.Name} has no driver");
        IEnumerable<BagTopic> SourcesOf(NodeInput input) => driverIsOdometry && input.IsCommand
            ? inputs.Find(other => other.Type == MessageType.Of<Odometry>())?.SourcesIn(bag) ?? []
            : input.SourcesIn(bag);
        _twistFrame = setup.Robot.Inputs.TwistFrame;
        InputTopics = [.. inputs.Select(input => input.Topic)];
        Routes = inputs
            .SelectMany(SourcesOf, (input, topic) => (topic, input))
            .ToLookup(route => route.topic, route => route.input);
        List<NodeInput> unfed = inputs.FindAll(input => !SourcesOf(input).Any());
        NodeInput? mapInput = inputs.Find(input => input.Type == MessageType.Of<OccupancyGrid>());
        if (mapInput is not null && setup.Robot.Sim.Map is { Length: > 0 } path)
        {
            if (unfed.Remove(mapInput))
            {
                Map = (
                    mapInput,
                    GridMessages.Load(path, setup.Log) with
                    {
                        Header = new Header(default(RosTime), HasMapFrame(bag) ? SimWorld.Frame : ""),
                    });
            }
            else
            {
                setup.Log.Warning(
                    "sim.map is not used, since the bag has {Topic:l}. To use it, add -r {Name:l}:=/none",
                    mapInput.Topic,
                    mapInput.Unmapped);
            }
        }

        // A robot that was sent to goals needs no driver.
        bool hasGoals = inputs.Except(unfed).Any(input => input.IsGoal);
        string[] problems = [.. unfed.Where(input => input.IsRequired && !(hasGoals && input.IsCommand)).Select(input =>
            $"\n  {input.ProblemIn(bag)}{(input == mapInput ? InPlaceOfMap(bag, setup) : "")}")];
        if (problems.Length > 0)
        {
            throw new BadInputException($"{bag.Path} cannot feed {setup.Kind.Name}:{string.Concat(problems)}");
        }

        Inputs = [.. inputs.Except(unfed)];
        WarnOfMismatches(bag, setup, unfed);
    }

    public ILookup<BagTopic, NodeInput> Routes { get; }

    /// <summary>Every topic that the node reads, fed or not.</summary>
    public IReadOnlyList<string> InputTopics { get; }

    /// <summary>Those that get messages.</summary>
    public IReadOnlyList<NodeInput> Inputs { get; }

    /// <summary>The map of <c>sim.map</c>, if that is used.</summary>
    public (NodeInput Input, OccupancyGrid Grid)? Map { get; }

    public IEnumerable<BagTopic> Topics => Routes.Select(route => route.Key);

    /// <summary>The state estimate: the first stamped stream that the node cannot do without, odometry before any other.</summary>
    public BagTopic? StateTopic =>
        Topics
            .Where(topic =>
                Routes[topic].Any(input => input is { IsRequired: true, IsLasting: false })
                && topic.Type!.Fields[0].Nested == MessageType.Of<Header>())
            .MinBy(topic => topic.Type != MessageType.Of<Odometry>());

    /// <summary>What a driver would have asked for, to move as an odometry message says.</summary>
    public Twist CommandOf(Odometry odometry) => _twistFrame == TwistFrame.Child
        ? odometry.Twist.Twist
        : new BodyState(odometry.Pose.Pose, odometry.Twist.Twist.Linear, odometry.Twist.Twist.Angular).BodyTwist;

    private static string InPlaceOfMap(Bag bag, NodeSetup setup) => ". A map file will do too: -p sim.map:=MAP.yaml"
        + (setup.Robot.Outline is not null && bag.Topics.Any(topic => topic.Type == MessageType.Of<LaserScan>() && topic.Count > 0)
            ? ". So will its lidar alone: -p hazards.sources:=[scan]"
            : "");

    /// <summary>
    /// A map file names no frame. It is in map_server's where the bag's transforms know that, and otherwise in the plan's own.
    /// </summary>
    private bool HasMapFrame(Bag bag) => new BagSurvey(bag).Links(Topics).Any(link => link.Parent == SimWorld.Frame);

    private void WarnOfMismatches(Bag bag, NodeSetup setup, List<NodeInput> unfed)
    {
        foreach (NodeInput input in unfed.Where(input => bag.Topics.Any(topic => topic.Name == input.Topic && topic.Count > 0)))
        {
            setup.Log.Warning("not replayed: {Problem:l}", input.ProblemIn(bag));
        }

        foreach (BagTopic topic in Topics)
        {
            if (Routes[topic].FirstOrDefault(input => input.Type != topic.Type && input.Takes(topic)) is { } input)
            {
                setup.Log.Warning(
                    "{Topic:l} is recorded as {Recorded:l}, and is replayed as the {Expected:l} that the node is set to expect",
                    topic.Name, topic.TypeName, input.Type.Name);
            }

            if (topic.Hash.StartsWith("RIHS01_", StringComparison.Ordinal) && topic.Hash != topic.Type!.Hash)
            {
                setup.Log.Warning(
                    "{Topic:l} was recorded with another definition of {Type:l}, and may be misread", topic.Name, topic.TypeName);
            }
        }
    }
}
