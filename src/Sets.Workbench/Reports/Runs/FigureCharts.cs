using System.IO.Enumeration;

namespace Sets.Workbench;

/// <summary>The robot's own charts over time, and two that any robot has: its height and its inputs.</summary>
internal sealed class FigureCharts(Robot robot, Model model)
{
    private const int MostFigures = 32;

    private readonly OrderedDictionary<string, Envelope> _figures = [];
    private readonly Envelope[] _inputs = [.. model.Inputs.Select(_ => new Envelope())];
    private readonly Envelope _height = new();

    public void Add(double time, Snapshot world, double[] command)
    {
        foreach ((string name, double value) in world.Explain(command))
        {
            if (!_figures.TryGetValue(name, out Envelope? figure) && _figures.Count < MostFigures)
            {
                _figures.Add(name, figure = new Envelope());
            }

            figure?.Add(time, value);
        }

        _height.Add(time, robot.Describe(0, world.State).Pose.Position.Z);
        foreach ((int index, Variable input) in model.Inputs.Index())
        {
            _inputs[index].Add(time, ((2 * command[index]) - input.Min - input.Max) / (input.Max - input.Min));
        }
    }

    public IEnumerable<LineChart> Charts()
    {
        Chart[] own = [.. robot.Charts];
        IEnumerable<Chart> rest = _figures.Where(figure => figure.Value.Varies).Select(figure => figure.Key)
            .Except(own.SelectMany(NamesIn)).Select(name => new Chart(Spoken(name), "", name));
        foreach (Chart view in own.Concat(rest).Where(view => NamesIn(view).Any()))
        {
            Series[] lines = [.. NamesIn(view).Select(name => new Series(Spoken(name), _figures[name].Points))];
            yield return new LineChart(
                view.Title, Axis.Time, new Axis(view.Unit), [.. lines, .. view.Level is { } level ? [Level(level, lines)] : (Series[])[]]);
        }

        if (_height.Varies)
        {
            yield return new LineChart("Height", Axis.Time, new Axis("m"), [new Series("z", _height.Points)]);
        }

        Series[] inputs = [.. model.Inputs.Zip(_inputs, (input, values) => new Series(input.Name, values.Points))];
        if (Array.Exists(inputs, input => input.Points.Count > 0))
        {
            yield return new LineChart(
                "Planned inputs", Axis.Time, new Axis("from the lower limit, −1, to the upper, 1") { Includes = [-1, 1] }, inputs);
        }
    }

    /// <summary>A level line as long as some others.</summary>
    private static Series Level((string Name, double Value) level, IEnumerable<Series> beside)
    {
        double[] xs = [.. beside.SelectMany(series => series.Points).Select(point => point.X).DefaultIfEmpty()];
        return new Series(level.Name, [(xs.Min(), level.Value), (xs.Max(), level.Value)], SeriesStyle.Reference);
    }

    private static string Spoken(string name) => name.Replace('_', ' ');

    private IEnumerable<string> NamesIn(Chart view) =>
        view.Figures.SelectMany(pattern => _figures.Keys.Where(name => FileSystemName.MatchesSimpleExpression(pattern, name)));
}
