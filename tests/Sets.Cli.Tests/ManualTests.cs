using System.Text.RegularExpressions;

namespace Sets.Cli.Tests;

public class ManualTests
{
    private static readonly string[] Pages = [Checkout.File("README.md"), .. Directory.GetFiles(Checkout.File("docs"), "*.md")];

    [Fact]
    public void Every_link_leads_to_a_file_and_a_heading_that_exist() => Assert.Empty(
        from page in Pages
        from link in Links(page)
        where !Path.Exists(link.File) || (link.Heading != "" && !Headings(link.File).Contains(link.Heading))
        select $"{Path.GetFileName(page)}: {Path.GetFileName(link.File)}#{link.Heading}");

    [Fact]
    public void The_readme_leads_to_every_page() => Assert.Empty(Pages[1..].Except(Links(Pages[0]).Select(link => link.File)));

    private static IEnumerable<(string File, string Heading)> Links(string page) =>
        from match in Regex.Matches(File.ReadAllText(page), @"\]\(([^)#:\s]*)#?([\w-]*)\)")
        let target = match.Groups[1].Value
        select (target == "" ? page : Path.GetFullPath(target, Path.GetDirectoryName(page)!), match.Groups[2].Value);

    private static IEnumerable<string> Headings(string page) =>
        from line in File.ReadLines(page)
        where line.StartsWith('#')
        select Regex.Replace(line.TrimStart('#', ' ').ToLowerInvariant(), @"[^\w -]", "").Replace(' ', '-');
}
