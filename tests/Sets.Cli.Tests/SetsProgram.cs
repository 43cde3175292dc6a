using System.Diagnostics;
using System.Text.Json.Nodes;

namespace Sets.Cli.Tests;

/// <summary>The program under test, as a process of its own. Whatever it does with DDS stays on loopback.</summary>
internal static class SetsProgram
{
    public static ProcessStartInfo Start(params IEnumerable<string> arguments) =>
        new(Path.Combine(AppContext.BaseDirectory, "Sets.Cli"), arguments)
        {
            Environment =
        {
            ["ROS_DOMAIN_ID"] = $"{Random.Shared.Next(1, 100)}",
            ["ROS_LOCALHOST_ONLY"] = "1",
            ["CYCLONEDDS_URI"] = "",
            ["ROS_DISTRO"] = "",
        },
        };

    public static Command Run(params IEnumerable<string> arguments) => Command.Run(Start(arguments));

    /// <summary>The summary of a run that must succeed.</summary>
    public static JsonNode Json(params IEnumerable<string> arguments) => JsonNode.Parse(Run([.. arguments, "--json"]).Succeeded())!;
}
