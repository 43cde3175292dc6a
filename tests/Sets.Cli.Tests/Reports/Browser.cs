using System.Net;
using System.Text.Json;
using System.Text.Json.Nodes;
using System.Text.RegularExpressions;

namespace Sets.Cli.Tests.Reports;

/// <summary>Opens pages, as they were written, in headless Chromium with no network, and asks them questions.</summary>
internal static partial class Browser
{
    /// <summary>What a question may use, beside <c>page</c>, the document.</summary>
    private const string Helpers = """
        const all = selector => [...page.querySelectorAll(selector)];
        const texts = selector => all(selector).map(element => element.textContent);
        const shape = selector => all(selector).map(element => element.getAttribute('d')).join('');
        const slide = time => {
          page.getElementById('time').value = time;
          page.getElementById('time').dispatchEvent(new Event('input'));
        };
        const overflow = page.documentElement.scrollWidth - page.documentElement.clientWidth;
        """;

    /// <summary>Any error on the console fails the test, and so does anything that the content policy had to block.</summary>
    /// <param name="question">The body of a JavaScript function, whose result for each page is returned.</param>
    /// <param name="width">The window's, in pixels.</param>
    /// <param name="pages">Paths, with or without a fragment.</param>
    public static JsonNode[] Ask(string question, int width, params string[] pages)
    {
        using var folder = new TempFolder();
        string frames = string.Concat(pages.Select(page => $"<iframe width={width} height=900 src=\"file://{page}\"></iframe>"));
        string driver = folder.Write("driver.html", $$"""
            <!DOCTYPE html><meta charset="utf-8">{{frames}}<pre id="answers"></pre>
            <script>
            const ask = page => { {{Helpers}} {{question}} };
            onload = () =>
                answers.textContent = JSON.stringify([...document.querySelectorAll('iframe')].map(frame => ask(frame.contentDocument)));
            </script>
            """);
        Command run = Command.Run(
            "chromium", "--headless", "--no-sandbox", "--disable-gpu", "--disable-background-networking", "--disable-component-update",
            "--host-resolver-rules=MAP * ~NOTFOUND", "--no-proxy-server", "--allow-file-access-from-files", "--enable-logging=stderr",
            $"--user-data-dir={folder["profile"]}", "--dump-dom", $"file://{driver}");
        Assert.DoesNotContain(run.Errors.Split('\n'), line => line.Contains("CONSOLE", StringComparison.Ordinal));
        return
        [
            .. JsonNode.Parse(WebUtility.HtmlDecode(Answers().Match(run.Succeeded()).Groups[1].Value))!.AsArray().Select(answer => answer!),
        ];
    }

    public static string[] Texts(this JsonNode answer, string key) => answer[key].Deserialize<string[]>()!;

    /// <summary>The JSON that a page holds, read without a browser.</summary>
    public static JsonNode DataOf(string page) => JsonNode.Parse(Data().Match(File.ReadAllText(page)).Groups[1].Value)!;

    [GeneratedRegex("<pre id=\"answers\">(.*?)</pre>", RegexOptions.Singleline)]
    private static partial Regex Answers();

    [GeneratedRegex("id=\"data\">(.*?)</script>")]
    private static partial Regex Data();
}
