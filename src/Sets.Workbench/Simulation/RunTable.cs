using System.Globalization;

namespace Sets.Workbench;

/// <summary>The rows of a run file. Row k's input takes it to row k + 1.</summary>
/// <param name="columns">The columns after <c>t</c>.</param>
public sealed class RunTable(IEnumerable<string> columns)
{
    private readonly string[] _columns = ["t", .. columns];
    private readonly List<double[]> _rows = [];

    internal IReadOnlyList<string> Columns => _columns;

    public IReadOnlyList<double[]> Rows => _rows;

    public IEnumerable<double> this[string column] => Array.IndexOf(_columns, column) is var index and >= 0
        ? _rows.Select(row => row[index])
        : throw new ArgumentException($"The run has no column {column}.", nameof(column));

    /// <summary>A model's states, without its counters, and then its inputs.</summary>
    internal static string[] ColumnsOf(Model model) =>
        [.. model.States.Take(model.DynamicStateCount).Concat(model.Inputs).Select(variable => variable.Name)];

    internal static RunTable Of(Plan plan, Model model)
    {
        var table = new RunTable(ColumnsOf(model));
        for (int step = 0; step <= plan.Steps; step++)
        {
            ReadOnlySpan<double> input = plan.Input(Math.Clamp(plan.Steps - 1, 0, step));
            table.Add(RosTime.FromSeconds(step * model.TimeStep).Seconds, [.. plan.State(step)[..model.DynamicStateCount], .. input]);
        }

        return table;
    }

    internal void Add(double time, ReadOnlySpan<double> row) => _rows.Add([time, .. row]);

    /// <summary>Two columns as points.</summary>
    public IEnumerable<(double X, double Y)> Points(string x, string y) => this[x].Zip(this[y]);

    /// <summary>As CSV, each number in the fewest digits that read back the same.</summary>
    internal void WriteCsv(TextWriter writer)
    {
        writer.WriteLine(string.Join(',', _columns));
        foreach (double[] row in _rows)
        {
            writer.WriteLine(string.Join(',', row.Select(value => value.ToString(CultureInfo.InvariantCulture))));
        }
    }
}
