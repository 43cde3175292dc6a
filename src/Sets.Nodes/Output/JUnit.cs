using System.Xml;
using System.Xml.Linq;

namespace Sets.Nodes;

/// <summary>One thing that a command verifies.</summary>
/// <param name="Name">What should be so.</param>
/// <param name="Failure">Why it is not; null if it is.</param>
internal sealed record Check(string Name, string? Failure);

/// <summary>Checks in the XML that Jenkins, GitLab and colcon test-result read.</summary>
internal static class JUnit
{
    public static void Write(TextWriter file, string suite, TimeSpan took, IReadOnlyList<Check> checks)
    {
        XAttribute[] totals =
        [
            new("name", Legal(suite)), new("tests", checks.Count), new("failures", checks.Count(check => check.Failure is not null)),
            new("errors", 0), new("time", Math.Round(took.TotalSeconds, 3)),
        ];
        IEnumerable<XElement> cases = checks.Select(check => new XElement(
            "testcase",
            new XAttribute("classname", Legal(suite)),
            new XAttribute("name", check.Name),
            check.Failure is null ? null : new XElement("failure", new XAttribute("message", Legal(check.Failure)), Legal(check.Failure))));
        new XElement("testsuites", totals, new XElement("testsuite", totals, cases)).Save(file);
        file.WriteLine();
    }

    /// <summary>A frame's name from a bag may hold characters that XML cannot.</summary>
    private static string Legal(string text) => string.Concat(text.Select(c => XmlConvert.IsXmlChar(c) ? c : '?'));
}
