using System.Diagnostics;
using System.Text.Json.Nodes;

namespace Sets.Cli.Tests.Releases;

/// <summary>The files that v0.1.0 wrote: see tests/releases/README.md.</summary>
internal static class FirstRelease
{
    public static TheoryData<string> Robots => [.. Lines("topics.txt", isConfig: true).Select(words => words[0]).Distinct()];

    public static string PathOf(string name) => Checkout.File($"tests/releases/v0.1.0/{name}");

    public static string Text(string name) => File.ReadAllText(PathOf(name));

    public static string Dump(string robot) => Checkout.File($"config/v0.1.0/{robot}.yaml");

    public static IEnumerable<string[]> Lines(string name, bool isConfig = false) =>
        File.ReadLines(isConfig ? Checkout.File($"config/v0.1.0/{name}") : PathOf(name)).Select(line => line.Split(' '));

    /// <summary>Today's program, in the folder where the release ran. Name no output there.</summary>
    public static Command Run(params IEnumerable<string> arguments)
    {
        ProcessStartInfo start = SetsProgram.Start(arguments);
        start.WorkingDirectory = PathOf("");
        return Command.Run(start);
    }

    /// <summary>Today's summary has every key of the release's, each of the same type, and some with the same value.</summary>
    public static void AssertSummary(string name, string today, params string[] same)
    {
        JsonNode then = JsonNode.Parse(Text(name))!, now = JsonNode.Parse(today)!;
        Assert.All(then.AsObject(), entry =>
            Assert.Equal((entry.Key, entry.Value?.GetValueKind()), (entry.Key, now[entry.Key]?.GetValueKind())));
        Assert.All(same, key => Assert.Equal($"{key}: {then[key]!}", $"{key}: {now[key]}"));
    }
}
