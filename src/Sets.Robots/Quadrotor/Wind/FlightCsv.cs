namespace Sets.Robots.Quadrotor;

/// <summary>
/// A flight in a table, such as <c>sets sim quadrotor --csv</c> writes. Its columns may come in any order, among others.
/// </summary>
internal sealed class FlightCsv
{
    /// <summary>Over an hour at 100 Hz.</summary>
    public const int MostBytes = 128 << 20;

    private const double Largest = 1e12;

    private readonly string _source;
    private readonly Action<string> _warn;
    private readonly CsvTable _table;

    /// <summary>The time, the states, the inputs, and the fan speed if it is there. An empty unit is one that nobody gave.</summary>
    private readonly (FlightColumn Column, int Place, string Unit)[] _columns;

    private FlightCsv(string text, string source, Action<string> warn)
    {
        _source = source;
        _warn = warn;
        _table = new CsvTable(text, headings => FlightColumn.Needed.Count(column => column.In(headings).Length > 0));
        (int line, string[] headings) = _table.Header;
        if (FlightColumn.Needed.Where(column => column.In(headings).Length == 0).Select(column => column.Name).ToArray() is [_, ..] lacking)
        {
            throw Error(line, string.IsNullOrWhiteSpace(text) ? "the file is empty"
                : headings.Length == 0 ? $"no row names the columns. Save the table as text, under the header {string.Join(',', lacking)}"
                : $"there is no column '{string.Join("', '", lacking)}'");
        }

        _columns =
        [
            .. FlightColumn.Needed.Append(FlightColumn.FanSpeed).SelectMany(column => column.In(headings) switch
            {
                [var first, var second, ..] =>
                    throw Error(line, $"columns {first.Place + 1} and {second.Place + 1} are both {column.Name}: rename one"),
                var found => found.Select(one => (column, one.Place, Checked(column, one.Unit, line))),
            }),
        ];
    }

    /// <summary>Whether a log is a table, by its name. Any other is a bag.</summary>
    public static bool IsTable(string path) =>
        Path.GetExtension(path).ToLowerInvariant() is ".csv" or ".tsv" or ".txt" or ".xlsx" or ".xls" or ".ods";

    /// <param name="text">The file's content.</param>
    /// <param name="source">Names it in errors.</param>
    /// <param name="fans">Gives the local fan speed, unless the file has a <c>fan_speed</c> column.</param>
    /// <param name="warn">Hears of rows that are left out, and of a unit that was inferred.</param>
    public static IEnumerable<FlightRow> Parse(string text, string source, FanArray fans, Action<string> warn)
    {
        var file = new FlightCsv(text, source, warn);
        List<(int Line, double[] Values, bool FollowsGap)> rows = file.ReadRows();
        double[] scales = [.. file._columns.Select(one => one.Column.PerSi(one.Unit) ?? 1)];
        scales[0] = file.TicksPerSecond(rows.ConvertAll(row => row.Values[0]));

        // Seconds since 1970 would round away digits of each step.
        double origin = Math.Floor(rows[0].Values[0] / scales[0]) * scales[0];
        rows.ForEach(row => row.Values[0] -= origin);
        int inputs = 1 + RigidBody.StateCount, fan = inputs + Airframe.InputCount;
        foreach ((int line, double[] values, bool followsGap) in rows)
        {
            double[] si = [.. values.Select((value, index) => file.Plausible(value / scales[index], index, line))], state = si[1..inputs];
            yield return new FlightRow(si[0], state, si[inputs..fan], si.Length > fan ? si[fan] : fans.SpeedAt(state))
            {
                FollowsGap = followsGap,
            };
        }
    }

    private BadInputException Error(int line, string problem) => new($"{_source}:{line}: {problem}");

    private string Checked(FlightColumn column, string unit, int line) => unit.Length == 0 || column.PerSi(unit) is not null
        ? unit
        : throw Error(line, $"{column.Name} is in '{unit.Trim('(', ')', '[', ']')}', but must be in one of {column.KnownUnits}");

    private List<(int Line, double[] Values, bool FollowsGap)> ReadRows()
    {
        List<(int Line, double[] Values, bool FollowsGap)> rows = [];
        List<(int Line, string Column)> missing = [];
        var numbers = new TableNumbers(Error);
        bool isGap = false;
        foreach (CsvRow row in _table.Rows(Error))
        {
            // Words alone are a row of units, a note, or the header of a log that was joined on.
            if (!Array.Exists(row.Fields, TableNumbers.IsNumber))
            {
                if (row.Fields.Sum(TableNumbers.CountIn) >= _columns.Length)
                {
                    throw Error(row.Line, "this row's values are not plain numbers under the header's separator. Use one throughout");
                }

                ReadUnits(row, isFirst: rows.Count + missing.Count == 0);
                isGap = true;
                continue;
            }

            CheckLength(row);
            double?[] values = [.. _columns.Select(one => numbers.Read(row.Fields[one.Place], one.Column.Name, row.Line))];
            int blank = Array.IndexOf(values, null);
            if (blank < 0)
            {
                rows.Add((row.Line, [.. values.Select(value => value!.Value)], isGap));
            }
            else
            {
                missing.Add((row.Line, _columns[blank].Column.Name));
            }

            isGap = blank >= 0;
        }

        numbers.RefuseThousands();
        if (missing is [var (line, column), ..])
        {
            BadInputException lack = Error(
                line, $"{column} has no value. Rows that lack one are left out: {missing.Count} of {missing.Count + rows.Count}");
            _warn(missing.Count <= rows.Count ? lack.Message : throw lack);
        }

        return rows.Count > 0 ? rows : throw Error(_table.Header.Line, "there is no row of numbers under this header");
    }

    private void ReadUnits(CsvRow row, bool isFirst)
    {
        string UnitAt(int place) => row.Fields.ElementAtOrDefault(place) is { } unit and not "-" ? unit : "";
        if (isFirst && Array.Exists(_columns, one => one.Column.PerSi(UnitAt(one.Place)) is not null))
        {
            foreach (ref var one in _columns.AsSpan())
            {
                one.Unit = UnitAt(one.Place).Length > 0 ? Checked(one.Column, UnitAt(one.Place), row.Line) : one.Unit;
            }
        }
    }

    /// <summary>With a value too many or too few, the others may be in the wrong columns. Empty ones at the end do no harm.</summary>
    private void CheckLength(CsvRow row)
    {
        static int Filled(string[] fields) => Array.FindLastIndex(fields, field => field.Length > 0) + 1;
        string[] headings = _table.Header.Fields;
        if (row.Fields.Length < Filled(headings) || Filled(row.Fields) > headings.Length)
        {
            string fix = row.Fields.Length < headings.Length
                ? "Complete the row, or delete it"
                : "If its commas are decimal marks, save the file with decimal points, or with semicolons between the values";
            throw Error(row.Line, $"this row has {row.Fields.Length} values, but there are {headings.Length} columns. {fix}");
        }
    }

    /// <summary>
    /// Where no unit is given, the usual step tells it: no flight is logged every half hour, so 10,000 is in microseconds.
    /// But 10 may be seconds or milliseconds, and 1,000 milliseconds or microseconds.
    /// </summary>
    private double TicksPerSecond(List<double> times)
    {
        double[] steps = [.. times.Zip(times.Skip(1), (before, after) => after - before).Order()];
        double? given = FlightColumn.Time.PerSi(_columns[0].Unit);
        if (steps.Length == 0)
        {
            return given ?? 1;
        }

        double step = steps[steps.Length / 2];
        bool Fits(double ticks) => step / ticks is > 0 and <= FlightLog.LongestStep;
        if (Fits(given ?? 1))
        {
            return given ?? 1;
        }

        foreach ((double ticks, string unit) in ((double, string)[])[(1e6, "microseconds"), (1e9, "nanoseconds")])
        {
            if (given is null && Fits(ticks) && step / ticks > 1.5e-3)
            {
                _warn($"{_source}: t steps by {step:N0}, so it is read as {unit}");
                return ticks;
            }
        }

        throw Error(_table.Header.Line, $"t steps by {step:G7} from row to row, " + (
            step < 0 ? "so the rows run backward. Sort them by time"
            : step == 0 ? "so rows are repeated, or it has too few digits. Give each row a time of its own"
            : "but a log needs 20 rows a second or more. If t is not in seconds, name it t_ms, t_us or t_ns"));
    }

    private double Plausible(double value, int index, int line)
    {
        string name = _columns[index].Column.Name;
        return Math.Abs(value) > Largest ? throw Error(line, $"{name} is absurdly large: {value:G4}")
            : index - 1 is RigidBody.Phi or RigidBody.Theta && Math.Abs(value) > Math.Tau
                ? throw Error(line, $"{name} is {value:G4}, too large for radians. Name each column of degrees as in '{name} (deg)'")
            : value;
    }
}
