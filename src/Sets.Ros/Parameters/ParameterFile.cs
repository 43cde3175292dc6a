using System.Globalization;
using System.Text;

namespace Sets.Ros;

/// <summary>Writes parameters as a file that gives the same values back, to us and to ROS.</summary>
internal static class ParameterFile
{
    /// <summary>The effective values, sorted. QoS overrides that nobody gave are left out, since their names hold a namespace.</summary>
    public static string ToYaml(this ParameterSet set, bool describes = false) => Write(
        from entry in set.All
        where entry.Parameter.IsAssigned || !entry.Parameter.Name.StartsWith(ParameterSet.QosOverrides, StringComparison.Ordinal)
        select (entry.Parameter.Name, entry.Value),
        describes ? set.All.ToDictionary(entry => entry.Parameter.Name, entry => Describe(entry.Parameter)) : null);

    /// <summary>A file for every node, with the names sorted and nested at their dots.</summary>
    public static string Write(IEnumerable<(string Name, object Value)> values, IReadOnlyDictionary<string, string>? comments = null)
    {
        var text = new StringBuilder("/**:\n  ros__parameters:\n");
        string[] open = [];
        foreach ((string name, object value) in values.OrderBy(entry => entry.Name, StringComparer.Ordinal))
        {
            string[] parts = name.Split('.');
            for (int depth = open.AsSpan().CommonPrefixLength(parts.AsSpan(..^1)); depth < parts.Length; depth++)
            {
                text.Append(' ', 4 + (2 * depth)).Append(parts[depth]).Append(depth < parts.Length - 1 ? ":\n" : $": {Format(value)}");
            }

            text.Append(comments is null ? "\n" : $"  # {comments[name]}\n");
            open = parts[..^1];
        }

        return text.ToString();
    }

    /// <summary>
    /// One value as YAML. A real always has a point, or ROS would take it for an integer and Python <c>1E-06</c> for text.
    /// </summary>
    public static string Format(object value) => value switch
    {
        bool flag => flag ? "true" : "false",
        double real => WithPoint(real.ToString("r", CultureInfo.InvariantCulture)),
        Enum member => Format(ParameterDeclarations.Spelling(member)),
        string word => IsPlain(word) ? word : Quote(word),
        Array list => $"[{string.Join(", ", list.Cast<object>().Select(Format))}]",
        _ => Convert.ToString(value, CultureInfo.InvariantCulture)!,
    };

    private static string Describe(Parameter parameter) =>
        Printable.Of(parameter.Description) + (parameter.Access == ParameterAccess.Changeable ? "" : " Set only at the start.");

    private static string WithPoint(string number) =>
        number.Contains('.') ? number : number.Insert(number.Contains('e') ? number.IndexOf('e') : number.Length, ".0");

    private static bool IsPlain(string word) =>
        NodeName.IsToken(word)
        && word.ToLowerInvariant() is not (
            "true" or "false" or "yes" or "no" or "y" or "n" or "on" or "off" or "null" or "nan" or "inf" or "infinity");

    private static string Quote(string word) => '"' + string.Concat(word.Select(c => c switch
    {
        '"' or '\\' => $"\\{c}",
        _ when char.IsWhiteSpace(c) && c != ' ' => $"\\u{(int)c:X4}",
        _ => Printable.Of(c.ToString()),
    })) + '"';
}
