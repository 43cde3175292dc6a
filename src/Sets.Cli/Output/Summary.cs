using System.Globalization;
using System.Text.Json;
using System.Text.Json.Nodes;
using Spectre.Console;

namespace Sets.Cli.Output;

/// <summary>A command's result on standard output: one JSON object, or the same keys as a table.</summary>
internal static class Summary
{
    public static void Print(JsonObject summary, bool asJson)
    {
        if (asJson)
        {
            Console.WriteLine(summary.ToJsonString());
            return;
        }

        Table table = new Table().HideHeaders().Border(TableBorder.Rounded).AddColumns("", "");
        foreach ((string key, JsonNode? value) in summary)
        {
            table.AddRow(new Text(key.Replace('_', ' ')), new Text(Show(value)));
        }

        IAnsiConsole console = AnsiConsole.Console;
        console.Profile.Width = Console.IsOutputRedirected || console.Profile.Width <= 0 ? 200 : console.Profile.Width;
        console.Write(table);
    }

    private static string Show(JsonNode? value) => value?.GetValueKind() switch
    {
        null => "-",
        JsonValueKind.True => "yes",
        JsonValueKind.False => "no",
        JsonValueKind.Number => double.Parse(value.ToJsonString(), CultureInfo.InvariantCulture).ToString("0.####", CultureInfo.InvariantCulture),
        JsonValueKind.String => value.ToString(),
        _ => value.ToJsonString(),
    };
}
