using System.Globalization;
using CsvHelper;
using CsvHelper.Configuration;

namespace Sets.Robots.Quadrotor;

/// <summary>One row of a table, with the spaces round each field taken off.</summary>
internal sealed record CsvRow(int Line, string[] Fields);

/// <summary>
/// A table as a logger or a spreadsheet saves it. Its header is the row that names the most of the columns wanted, under whichever
/// separator makes that so. What stands above the header is a title.
/// </summary>
internal sealed class CsvTable
{
    private const int MostTitleLines = 100, LongestHeader = 100_000;

    private static readonly string[] Separators = [",", ";", "\t", "|", " "];

    private readonly string _text, _separator;

    /// <param name="text">The file's content.</param>
    /// <param name="countWanted">How many of the columns wanted a row names.</param>
    public CsvTable(string text, Func<string[], int> countWanted)
    {
        using var lines = new StringReader(_text = text);
        int best = 0;
        (Header, _separator) = (new CsvRow(1, []), Separators[0]);
        for (int number = 1; number <= MostTitleLines && lines.ReadLine() is { Length: <= LongestHeader } line; number++)
        {
            foreach (string separator in Separators)
            {
                // NumPy writes its header as a comment.
                using var alone = new StringReader(line.TrimStart('#', '%'));
                string[] fields = Split(alone, separator, number - 1).FirstOrDefault()?.Fields ?? [];
                if (countWanted(fields) is var count && count > best)
                {
                    (best, Header, _separator) = (count, new CsvRow(number, fields), separator);
                }
            }
        }
    }

    /// <summary>It has no fields if no row names any column that is wanted.</summary>
    public CsvRow Header { get; }

    /// <summary>The rows under the header, but for the empty ones and the comments.</summary>
    /// <param name="refuse">Makes the error for a line.</param>
    public IEnumerable<CsvRow> Rows(Func<int, string, Exception> refuse)
    {
        using var lines = new StringReader(_text);
        for (int line = 0; line < Header.Line; line++)
        {
            lines.ReadLine();
        }

        foreach (CsvRow row in Split(lines, _separator, Header.Line, refuse))
        {
            yield return row;
        }
    }

    private static IEnumerable<CsvRow> Split(
        TextReader text, string separator, int linesBefore, Func<int, string, Exception>? refuse = null)
    {
        var format = new CsvConfiguration(CultureInfo.InvariantCulture)
        {
            Delimiter = separator,
            TrimOptions = TrimOptions.Trim,
            WhiteSpaceChars = separator == " " ? [] : [' '],
            IgnoreBlankLines = false,
            BadDataFound = null,
        };
        using var parser = new CsvParser(text, format, leaveOpen: true);
        for (int line = linesBefore + 1; parser.Read(); line = linesBefore + parser.RawRow + 1)
        {
            // A quote that is never closed would swallow the rest of the file.
            ReadOnlySpan<char> raw = parser.RawRecord.AsSpan().TrimEnd();
            if (refuse is not null && raw.Contains('\n') && raw.Count('"') % 2 == 1)
            {
                throw refuse(line, "a quotation mark on this line is never closed");
            }

            string[] fields = [.. parser.Record!.Select(field => field.Trim()).Where(field => field.Length > 0 || separator != " ")];
            if (Array.Exists(fields, field => field.Length > 0) && !raw.StartsWith('#'))
            {
                yield return new CsvRow(line, fields);
            }
        }
    }
}
