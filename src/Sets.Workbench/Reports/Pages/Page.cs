using System.Net;
using System.Security.Cryptography;
using System.Text;
using System.Text.RegularExpressions;

namespace Sets.Workbench;

/// <summary>One part of a section. The script in Assets draws it from its JSON, by its <c>kind</c>.</summary>
internal interface IBlock
{
    JsonObject ToJson();
}

/// <summary>
/// A report: one HTML file that needs no network. Everything that it shows is JSON, which the script writes into text nodes alone, so no
/// name from a bag or a file is ever markup. Its content policy lets that one script run, and lets nothing load.
/// </summary>
/// <param name="title">The heading.</param>
/// <param name="subtitle">A line under it.</param>
/// <param name="facts">The headline figures: a command's summary.</param>
internal sealed partial class Page(string title, string subtitle, JsonObject facts)
{
    private static readonly string[] Scripts = ["dom.js", "chart.js", "blocks.js", "zoom.js", "map.js", "player.js", "page.js"];

    private readonly List<JsonObject> _sections = [];

    /// <summary>What the time slider moves through, if the page has one.</summary>
    public JsonObject? Run { get; init; }

    /// <summary>Adds a section, unless it has no blocks.</summary>
    public void Add(string heading, string note, params IEnumerable<IBlock> blocks)
    {
        if (Json.List(blocks, block => block.ToJson()) is { Count: > 0 } drawn)
        {
            _sections.Add(new JsonObject { ["title"] = heading, ["note"] = note, ["blocks"] = drawn });
        }
    }

    /// <exception cref="BadInputException">The file cannot be written.</exception>
    public void Write(string path)
    {
        var data = new JsonObject
        {
            ["title"] = title,
            ["subtitle"] = subtitle,
            ["version"] = typeof(Page).Assembly.GetName().Version?.ToString(3),
            ["facts"] = facts.DeepClone(),
            ["run"] = Run?.DeepClone(),
            ["sections"] = Json.List(_sections, section => section.DeepClone()),
        };
        string style = Asset("page.css"), script = $"'use strict';\n{string.Concat(Scripts.Select(Asset))}";
        string policy = $"default-src 'none'; img-src data:; style-src {HashOf(style)}; script-src {HashOf(script)}";

        // The JSON writer escapes < and &, so the data cannot end its element.
        WholeFile.Write(path, file => file.WriteLine($"""
            <!DOCTYPE html>
            <html lang="en">
            <head>
            <meta charset="utf-8">
            <meta http-equiv="Content-Security-Policy" content="{policy}">
            <meta name="viewport" content="width=device-width, initial-scale=1">
            <title>{WebUtility.HtmlEncode(title)}</title>
            <style>{style}</style>
            </head>
            <body>
            <noscript>This report draws itself with the script inside it. It loads nothing.</noscript>
            <script type="application/json" id="data">{SignOfZero().Replace(data.ToJsonString(), "")}</script>
            <script>{script}</script>
            </body>
            </html>
            """));
    }

    /// <summary>The minus that .NET leaves on a small number that it has rounded to zero, in any robot's words.</summary>
    [GeneratedRegex(@"(?<=[ (\[""])-(?=0\.0+(?![\w.]))")]
    private static partial Regex SignOfZero();

    private static string HashOf(string text) => $"'sha256-{Convert.ToBase64String(SHA256.HashData(Encoding.UTF8.GetBytes(text)))}'";

    /// <summary>A browser hashes the text after it has made every line ending a line feed.</summary>
    private static string Asset(string name)
    {
        using var reader = new StreamReader(typeof(Page).Assembly.GetManifestResourceStream(name) ?? throw new FileNotFoundException(name));
        return reader.ReadToEnd().ReplaceLineEndings("\n");
    }
}
