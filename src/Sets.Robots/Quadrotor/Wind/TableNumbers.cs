using System.Globalization;
using System.Text.RegularExpressions;

namespace Sets.Robots.Quadrotor;

/// <summary>Reads the numbers of one table, with decimal points or decimal commas.</summary>
/// <param name="refuse">Makes the error for a line.</param>
internal sealed partial class TableNumbers(Func<int, string, Exception> refuse)
{
    private static readonly string[] Blanks = ["", "nan", "-nan", "na", "n/a", "null", "none", "-"];

    /// <summary>For the point and for the comma: whether it is surely a decimal mark somewhere, and where it may not be one.</summary>
    private readonly (bool IsDecimal, (int Line, string What)? Doubt)[] _marks = new (bool, (int, string)?)[2];

    public static bool IsNumber(string text) => Parse(text) is not null;

    /// <summary>How many runs of digits a text has.</summary>
    public static int CountIn(string text) => Digits().Count(text);

    /// <summary>Null for a value that is missing: an empty cell, a logger's NaN, or a spreadsheet's error, such as #N/A.</summary>
    public double? Read(string text, string column, int line)
    {
        if (Parse(text) is not { } value)
        {
            return Blanks.Contains(text, StringComparer.OrdinalIgnoreCase) || text.StartsWith('#') ? null
                : throw refuse(
                    line,
                    $"{column} is not a finite number, but '{text[..Math.Min(text.Length, 40)]}'. "
                    + "Write it as in -1234.5, or leave it empty");
        }

        if (text.AsSpan().IndexOfAny('.', ',') is >= 0 and var at)
        {
            ref var mark = ref _marks[text[at] == '.' ? 0 : 1];
            bool mayBeThousands = Thousands().IsMatch(text);
            mark.IsDecimal |= !mayBeThousands;
            mark.Doubt ??= mayBeThousands ? (line, $"{column} is '{text}'") : null;
        }

        return value;
    }

    /// <summary>After the last number: refuses one such as 1,234 in a table that has the other mark for decimals.</summary>
    public void RefuseThousands()
    {
        foreach (int mark in (int[])[1, 0])
        {
            if (_marks[mark].Doubt is var (line, what) && _marks[1 - mark] is not (false, null)
                && (!_marks[mark].IsDecimal || _marks[1 - mark].IsDecimal))
            {
                throw refuse(line, $"{what}, which may be thousands or decimals. Use one decimal mark throughout, and none for thousands");
            }
        }
    }

    private static double? Parse(string text) =>
        double.TryParse(text.Replace(',', '.').Replace('\u2212', '-'), NumberStyles.Float, CultureInfo.InvariantCulture, out double value)
        && double.IsFinite(value) ? value : null;

    [GeneratedRegex(@"^[-+\u2212]?[1-9][0-9]{0,2}[.,][0-9]{3}$")]
    private static partial Regex Thousands();

    [GeneratedRegex("[0-9]+")]
    private static partial Regex Digits();
}
