using System.Text.RegularExpressions;

namespace Sets.World;

/// <summary>Makes text from outside safe to print: a terminal shows it, and obeys nothing in it.</summary>
internal static partial class Printable
{
    /// <summary>
    /// The text with each control character spelt out, as in <c>\u001B</c>, and so each mark that reorders a line. A line break stays
    /// if an indented line follows, since that cannot pass for a message of its own.
    /// </summary>
    public static string Of(string text) => Commands().Replace(text, match => $"\\u{(int)match.ValueSpan[0]:X4}");

    [GeneratedRegex(@"(?!\n )[\p{Cc}\u2028\u2029\u202A-\u202E\u2066-\u2069]")]
    private static partial Regex Commands();
}
