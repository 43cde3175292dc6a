using Serilog.Events;
using Sets.Ros.Bags;

namespace Sets.Nodes;

/// <summary>Reads every byte, so the counts are those of the messages that are really there.</summary>
internal sealed class BagInfoCommand : Command
{
    public BagInfoCommand(CommandLine line)
        : base("info", "Checks a bag, and lists its topics and which of them each robot's node would use.")
    {
        Argument<string> path = BagArgument();
        var json = new Option<bool>("--json") { Description = "Prints one JSON object.", Arity = ArgumentArity.Zero };
        Add(path);
        Add(json);
        SetAction(parsed =>
        {
            // Setting every robot up takes as long as reading 500 MB, so the two go side by side.
            Task<Reader[]> setUp = Task.Run(() => line.Robots.Select(kind => new Reader(kind, line.Ros.Remaps)).ToArray());
            using Bag bag = Warnings.Open(parsed.GetRequiredValue(path), checksAll: true);
            RecordedNode? recorded = RecordedIn(bag);
            Reader AsRecorded(Reader one) => recorded?.Robot == one.Robot && recorded.Rules.Any()
                ? new Reader(line.Named(one.Robot), line.Ros.Remaps.Concat(recorded.Rules))
                : one;
            Print(bag, recorded, [.. setUp.GetAwaiter().GetResult().Select(AsRecorded)], parsed.GetValue(json));
            return ExitCode.Success;
        });
    }

    public static Argument<string> BagArgument() => new("BAG") { Description = "A rosbag2 folder, or one .mcap or .db3 file." };

    /// <summary>The topics of a newer program's recording can still be listed.</summary>
    private static RecordedNode? RecordedIn(Bag bag)
    {
        try
        {
            return RecordedNode.In(bag);
        }
        catch (BadInputException refusal)
        {
            Warnings.Log.Warning("{Problem:l}", refusal.Message);
            return null;
        }
    }

    private static void Print(Bag bag, RecordedNode? recorded, Reader[] readers, bool asJson)
    {
        var summary = new JsonObject
        {
            ["storage"] = string.Join(", ", bag.Files.Select(file => ParameterDeclarations.Spelling(file.Format)).Distinct()),
            ["files"] = bag.Files.Count(),
            ["messages"] = bag.Count,
            ["start"] = bag.Span.Start.Seconds,
            ["end"] = bag.Span.End.Seconds,
            ["duration"] = bag.Span.End - bag.Span.Start,
            ["warnings"] = bag.Warnings.Count,
            ["recorded_robot"] = recorded?.Robot,
            ["replays_on"] = ToJson(readers.Where(reader => reader.IsFedBy(bag)).Select(reader => reader.Robot)),
        };
        IEnumerable<JsonObject> topics = bag.Topics.Select(topic => new JsonObject
        {
            ["name"] = topic.Name,
            ["type"] = topic.TypeName,
            ["count"] = topic.Count,
            ["used_by"] = ToJson(readers.Where(reader => reader.Uses(topic)).Select(reader => reader.Robot)),
            ["could_feed"] = ToJson(readers.Any(reader => reader.Uses(topic)) ? [] : readers
                .SelectMany(reader => reader.Inputs).Where(input => input.Takes(topic)).Select(input => input.Unmapped).Distinct()),
        });
        Summary.Print(summary, "topics", [.. topics], asJson);
    }

    private static JsonArray ToJson(IEnumerable<string> texts) => [.. texts.Select(text => (JsonNode)text)];

    /// <summary>The topics that one robot's node reads.</summary>
    private sealed class Reader
    {
        public Reader(RobotKind kind, IEnumerable<RemapRule> remaps)
        {
            using var setup = new NodeSetup(kind, RosArguments.Parse().Over([], remaps), LogEventLevel.Error);
            Robot = kind.Name;
            Inputs = NodeInput.AllOf(setup);
        }

        public string Robot { get; }

        public List<NodeInput> Inputs { get; }

        public bool Uses(BagTopic topic) => Inputs.Exists(input => input.Topic == topic.Name && input.Takes(topic));

        public bool IsFedBy(Bag bag) => Inputs.TrueForAll(input => !input.IsRequired || input.SourcesIn(bag).Any());
    }
}
