using System.Globalization;

namespace Sets.Robots.Quadrotor;

/// <summary>
/// A flight in a run file, as <c>sets sim quadrotor --csv</c> writes it. Its columns may come in any order, among others.
/// </summary>
internal static class FlightCsv
{
    /// <summary>Over an hour at 100 Hz.</summary>
    public const int MostBytes = 128 << 20;

    /// <param name="text">The file's content.</param>
    /// <param name="source">Names it in errors.</param>
    /// <param name="fans">Gives the local fan speed, unless the file has a <c>fan_speed</c> column.</param>
    public static IEnumerable<FlightRow> Parse(string text, string source, FanArray fans)
    {
        using var lines = new StringReader(text);
        List<string> header = [.. Fields(lines.ReadLine() ?? "")];
        string[] names = ["t", .. RigidBody.StateNames, .. Airframe.InputNames];
        int[] places =
        [
            .. names.Select(name =>
                header.IndexOf(name) is >= 0 and var place
                    ? place
                    : throw new BadInputException($"{source}:1: there is no column '{name}'")),
        ];
        int fanPlace = header.IndexOf("fan_speed"), number = 1;
        while (lines.ReadLine() is { } line)
        {
            string at = $"{source}:{++number}";
            if (string.IsNullOrWhiteSpace(line))
            {
                continue;
            }

            string[] fields = Fields(line);
            double Number(int place) =>
                fields.Length != header.Count
                    ? throw new BadInputException($"{at}: this row has {fields.Length} values, but there are {header.Count} columns")
                : double.TryParse(fields[place], NumberStyles.Float, CultureInfo.InvariantCulture, out double value)
                && Math.Abs(value) <= 1e12
                    ? value
                : throw new BadInputException($"{at}: {header[place]} is not a finite number");

            double[] row = [.. places.Select(Number)], state = row[1..^Airframe.InputCount];
            yield return new FlightRow(row[0], state, row[^Airframe.InputCount..], fanPlace >= 0 ? Number(fanPlace) : fans.SpeedAt(state));
        }
    }

    private static string[] Fields(string line) => [.. line.Split(',').Select(field => field.Trim().Trim('"'))];
}
