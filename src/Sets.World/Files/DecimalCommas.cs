using System.Text.RegularExpressions;

namespace Sets.World;

/// <summary>The other way to read a list such as <c>[0,5, 1,5]</c>, which YAML takes for four numbers and its writer for two.</summary>
/// <param name="Items">The list, if its commas between digits are decimal marks.</param>
/// <param name="Example">The first such number, as it was typed.</param>
/// <param name="IsCertain">Whether YAML's reading has a number such as <c>01</c>, which nobody means.</param>
internal sealed partial record DecimalCommas(IReadOnlyList<YamlNode> Items, string Example, bool IsCertain)
{
    /// <summary>Null where the commas can only be separators, as in <c>[1,2,3]</c> and <c>[0,0.5, 1,2]</c>.</summary>
    /// <param name="groups">The list's items, in runs that have nothing but a comma between them.</param>
    public static DecimalCommas? In(IReadOnlyList<List<YamlNode>> groups)
    {
        static string Typed(IEnumerable<YamlNode> items) => string.Join(',', items.Select(item => (item as YamlScalar)?.Text));
        string[] runs = [.. groups.Where(group => group.Count > 1).Select(Typed)];
        string? padded = runs.Select(run => Padded().Match(run)).FirstOrDefault(match => match.Success)?.Value;
        if (padded is null && (runs.Length == 0 || groups.Count == 1 || !Array.TrueForAll(runs, Number().IsMatch)))
        {
            return null;
        }

        IEnumerable<YamlNode> items =
            groups.Select(group => group is [var only] ? only : new YamlScalar(group[0].Place, Typed(group).Replace(',', '.')));
        return new([.. items], padded ?? runs[0], padded is not null);
    }

    public static string Problem(string name, string example) =>
        $"{name} is ambiguous: '{example}' may be two values, or one with a decimal comma. "
        + $"Write {example.Replace(',', '.')} for one, and put a space after every comma that separates two";

    [GeneratedRegex(@"^[-+\u2212]?[0-9]+,[0-9]+([eE][-+]?[0-9]+)?$")]
    private static partial Regex Number();

    [GeneratedRegex(@"(?<=^|,)[-+\u2212]?[0-9]+,0[0-9]+(?=,|$)")]
    private static partial Regex Padded();
}
