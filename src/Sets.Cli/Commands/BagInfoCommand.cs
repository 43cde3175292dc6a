using System.CommandLine;
using System.Globalization;
using System.Text.Json.Nodes;
using Serilog;
using Serilog.Events;
using Sets.Cli.Output;
using Sets.Nodes;
using Sets.Nodes.Hosting;
using Sets.Nodes.Playback;
using Sets.Ros;
using Sets.Ros.Bags;

namespace Sets.Cli.Commands;

/// <summary>Reads every byte, so the counts are those of the messages that are really there.</summary>
internal sealed class BagInfoCommand : Command
{
    private static readonly ILogger Warnings = new LoggerConfiguration().WriteTo
        .Console(outputTemplate: "sets: warning: {Message}{NewLine}", formatProvider: CultureInfo.InvariantCulture, standardErrorFromLevel: LogEventLevel.Verbose)
        .CreateLogger();

    public BagInfoCommand(CommandLine line)
        : base("info", "Checks a bag, and lists its topics and which of them each robot's node would use.")
    {
        Argument<string> path = BagArgument();
        var json = new Option<bool>("--json") { Description = "Prints one JSON object.", Arity = ArgumentArity.Zero };
        Add(path);
        Add(json);
        SetAction(parsed =>
        {
            using Bag bag = Open(parsed.GetRequiredValue(path), checksAll: true);
            RecordedNode? recorded = RecordedIn(bag);
            Print(bag, recorded, [.. RobotKind.All.Select(kind => Use.Of(bag, kind, line.Ros.Remaps, recorded))], parsed.GetValue(json));
            return ExitCode.Success;
        });
    }

    public static Argument<string> BagArgument() => new("BAG") { Description = "A rosbag2 folder, or one .mcap or .db3 file." };

    /// <summary>With its warnings on standard error.</summary>
    public static Bag Open(string path, bool checksAll = false) => Bag.Open(path, Warnings, checksAll);

    /// <summary>The topics of a newer program's recording can still be listed.</summary>
    private static RecordedNode? RecordedIn(Bag bag)
    {
        try
        {
            return RecordedNode.In(bag);
        }
        catch (BadInputException refusal)
        {
            Warnings.Warning("{Problem:l}", refusal.Message);
            return null;
        }
    }

    private static void Print(Bag bag, RecordedNode? recorded, Use[] uses, bool asJson)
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
            ["replays_on"] = ToJson(uses.Where(use => use.IsFed).Select(use => use.Robot)),
        };
        IEnumerable<JsonObject> topics = bag.Topics.Select(topic => new JsonObject
        {
            ["name"] = topic.Name,
            ["type"] = topic.TypeName,
            ["count"] = topic.Count,
            ["used_by"] = ToJson(uses.Where(use => use.Topics.Contains(topic)).Select(use => use.Robot)),
            ["could_feed"] = ToJson(uses.Any(use => use.Topics.Contains(topic)) ? [] : uses
                .SelectMany(use => use.Inputs).Where(input => input.Takes(topic)).Select(input => input.Unmapped).Distinct()),
        });
        Summary.Print(summary, "topics", [.. topics], asJson);
    }

    private static JsonArray ToJson(IEnumerable<string> texts) => [.. texts.Select(text => (JsonNode)text)];

    /// <summary>What one robot's node would take from a bag, and whether that is all it needs.</summary>
    private sealed record Use(string Robot, List<NodeInput> Inputs, BagTopic[] Topics, bool IsFed)
    {
        public static Use Of(Bag bag, RobotKind kind, IEnumerable<RemapRule> remaps, RecordedNode? recorded)
        {
            remaps = remaps.Concat(recorded?.Robot == kind.Name ? recorded.Rules : []);
            using var setup = new NodeSetup(kind, RosArguments.Parse().Over([], remaps), LogEventLevel.Error);
            List<NodeInput> inputs = NodeInput.AllOf(setup);
            bool isFed = inputs.All(input => !input.IsRequired || input.SourcesIn(bag).Any());
            return new Use(kind.Name, inputs, [.. inputs.SelectMany(input => input.SourcesIn(bag))], isFed);
        }
    }
}
