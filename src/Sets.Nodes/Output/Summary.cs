using System.Globalization;
using System.Text.Json;
using Spectre.Console;

namespace Sets.Nodes;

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
            table.AddRow(Cell(key.Replace('_', ' ')), Cell(value));
        }

        Write(table);
    }

    /// <summary>A summary with rows that share their keys: a list under <paramref name="key"/>, or a second table.</summary>
    public static void Print(JsonObject summary, string key, IReadOnlyList<JsonObject> rows, bool asJson)
    {
        if (asJson)
        {
            summary[key] = new JsonArray([.. rows]);
        }

        Print(summary, asJson);
        if (!asJson && rows.Count > 0)
        {
            Table table = new Table().Border(TableBorder.Rounded).AddColumns([.. rows[0].Select(cell => cell.Key.Replace('_', ' '))]);
            foreach (JsonObject row in rows)
            {
                table.AddRow(row.Select(cell => Cell(cell.Value)));
            }

            Write(table);
        }
    }

    private static void Write(Table table)
    {
        IAnsiConsole console = AnsiConsole.Console;
        console.Profile.Width = Console.IsOutputRedirected || console.Profile.Width <= 0 ? 200 : console.Profile.Width;
        console.Write(table);
    }

    private static Text Cell(JsonNode? value) => new(Printable.Of(Show(value)));

    private static string Show(JsonNode? value) =>
        value?.GetValueKind() switch
        {
            null => "-",
            JsonValueKind.True => "yes",
            JsonValueKind.False => "no",
            JsonValueKind.Number => double.Parse(value.ToJsonString(), CultureInfo.InvariantCulture)
                .ToString("0.####;-0.####;0", CultureInfo.InvariantCulture),
            JsonValueKind.String => value.ToString(),
            JsonValueKind.Array when value.AsArray().All(item => item?.GetValueKind() == JsonValueKind.String) => string.Join(
                ", ", value.AsArray()),
            _ => value.ToJsonString(),
        };
}
