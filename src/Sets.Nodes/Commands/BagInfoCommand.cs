using System.Text.RegularExpressions;
using Sets.Ros.Bags;

namespace Sets.Nodes;

/// <summary>Reads every byte, so the counts are those of the messages that are really there.</summary>
internal sealed partial class BagInfoCommand : Command
{
    public BagInfoCommand(CommandLine line)
        : base("info", "Checks a bag, and lists its topics, and prints the command that replays it.")
    {
        Argument<string> path = BagArgument();
        var json = new Option<bool>("--json") { Description = "Prints one JSON object.", Arity = ArgumentArity.Zero };
        Add(path);
        Add(json);
        SetAction(parsed =>
        {
            using Bag bag = Warnings.Open(parsed.GetRequiredValue(path), checksAll: true);
            Print(line, parsed.GetRequiredValue(path), bag, parsed.GetValue(json));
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

    /// <summary>The recorded parameters may name a file that is not on this machine. The topics can still be listed.</summary>
    private static ReplayRecipe RecipeFor(RobotKind kind, CommandLine line, Bag bag, RecordedNode? recorded)
    {
        try
        {
            return new ReplayRecipe(bag, kind, line.Ros.Remaps, recorded);
        }
        catch (BadInputException refusal) when (recorded?.Robot == kind.Name)
        {
            Warnings.Log.Warning("{Problem:l}", refusal.Message);
            return new ReplayRecipe(bag, kind, line.Ros.Remaps.Concat(recorded.Rules), null);
        }
    }

    /// <summary>The robots that could have made the bag, the likeliest first. One that flies did not make a bag of the floor.</summary>
    private static ReplayRecipe[] Suited(Bag bag, ReplayRecipe[] recipes)
    {
        bool hasFlown = new BagSurvey(bag).LeavesFloor();
        return
        [
            .. recipes
                .Where(recipe => recipe.HasState && (recipe.IsRecorded || hasFlown || !recipe.Flies || recipes.Length == 1))
                .OrderByDescending(recipe => (recipe.IsRecorded, recipe.Missing.Count == 0, recipe.FedInputs, recipe.Flies)),
        ];
    }

    private static void Print(CommandLine line, string path, Bag bag, bool asJson)
    {
        RecordedNode? recorded = RecordedIn(bag);
        ReplayRecipe[] recipes = [.. line.Robots.Select(kind => RecipeFor(kind, line, bag, recorded))], suited = Suited(bag, recipes);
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
            ["replays_on"] = ToJson(suited.Where(recipe => recipe.Missing.Count == 0).Select(recipe => recipe.Kind.Name)),
        };
        IEnumerable<string> UsersOf(BagTopic topic) => recipes
            .Where(recipe => recipe.GivenInputs.Any(input => input.Topic == topic.Name && input.Takes(topic)))
            .Select(recipe => recipe.Kind.Name);
        IEnumerable<JsonObject> topics = bag.Topics.Select(topic => new JsonObject
        {
            ["name"] = topic.Name,
            ["type"] = topic.TypeName,
            ["count"] = topic.Count,
            ["used_by"] = ToJson(UsersOf(topic)),
            ["could_feed"] = ToJson(UsersOf(topic).Any() ? [] : recipes
                .SelectMany(recipe => recipe.GivenInputs).Where(input => input.Takes(topic)).Select(input => input.Unmapped).Distinct()),
        });
        IReadOnlyList<string> missing = (suited.FirstOrDefault() ?? recipes[0]).Missing;
        string? command = suited is [var best, ..] ? CommandFor(best, line, path) : null;
        if (asJson)
        {
            summary["missing"] = ToJson(missing);
            summary["replay_command"] = command;
        }

        Summary.Print(summary, "topics", [.. topics], asJson);
        if (!asJson)
        {
            // Outside the tables, which would break a long line.
            missing.ToList().ForEach(lack => Console.WriteLine($"Missing: {Printable.Of(lack)}."));
            Console.WriteLine(command is null ? "It cannot be replayed." : $"To replay it:\n  {Printable.Of(command)}");
        }
    }

    private static string CommandFor(ReplayRecipe recipe, CommandLine line, string path)
    {
        string[] robot = line.Robots.Count > 1 ? [recipe.Kind.Name] : [];
        string[] words = [line.Program, "replay", .. robot, path, .. recipe.Arguments];
        return string.Join(' ', words.Select(word => PlainWord().IsMatch(word) ? word : $"'{word.Replace("'", @"'\''")}'"));
    }

    /// <summary>One that a shell passes on as it is.</summary>
    [GeneratedRegex(@"^[\w/.:=+-]+\z")]
    private static partial Regex PlainWord();

    private static JsonArray ToJson(IEnumerable<string> texts) => [.. texts.Select(text => (JsonNode)text)];
}
