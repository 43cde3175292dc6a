namespace Sets.World;

/// <summary>What a shape stands for. Whoever draws the scene chooses how each looks.</summary>
public enum ShapeRole
{
    Hazard,
    Boundary,

    /// <summary>Something to reach, see or move.</summary>
    Target,

    /// <summary>Ground or air that acts on the robot: wind, a thermal, a slope.</summary>
    Zone,

    /// <summary>Where the robot was asked to go.</summary>
    Route,

    /// <summary>Where the robot went.</summary>
    Path,

    /// <summary>Where it would have gone without the planner.</summary>
    Unassisted,

    Robot,
    Violation,
}

/// <summary>A line or a filled outline. Shapes of one label share an entry in the legend.</summary>
internal sealed record Shape(ShapeRole Role, string Label, IReadOnlyList<(double X, double Y)> Points, bool IsFilled);

/// <summary>A run from above, in metres east and north, in words that know no robot and no picture format.</summary>
public sealed class Scene
{
    private const int CircleSides = 48, MostBlocksASide = 640;

    private readonly List<Shape> _shapes = [];

    /// <summary>From the back to the front.</summary>
    internal IReadOnlyList<Shape> Shapes => _shapes;

    /// <summary>The blocked cells as rectangles. A large map is drawn in blocks of cells, each blocked if any of its cells is.</summary>
    internal void Add(HazardMap map)
    {
        CellMask cells = map.Cells;
        int block = ((Math.Max(cells.Width, cells.Height) - 1) / MostBlocksASide) + 1;
        Dictionary<(int Left, int Right), int> open = [];
        for (int row = 0; row < cells.Height + block; row += block)
        {
            HashSet<(int Left, int Right)> runs = row < cells.Height ? [.. Runs(cells, row, block)] : [];
            foreach (((int left, int right), int bottom) in open.Where(rectangle => !runs.Contains(rectangle.Key)).ToArray())
            {
                Polygon(ShapeRole.Hazard, "hazard", [Corner(left, bottom), Corner(right, bottom), Corner(right, row), Corner(left, row)]);
                open.Remove((left, right));
            }

            foreach ((int, int) run in runs)
            {
                open.TryAdd(run, row);
            }
        }

        (double, double) Corner(int column, int row) =>
            map.Origin.Compose(new(column * map.Resolution, row * map.Resolution, 0)) is var at ? (at.X, at.Y) : default;
    }

    public void Line(ShapeRole role, string label, IEnumerable<(double X, double Y)> points) =>
        _shapes.Add(new(role, label, [.. points], false));

    public void Polygon(ShapeRole role, string label, IEnumerable<(double X, double Y)> points) =>
        _shapes.Add(new(role, label, [.. points], true));

    /// <summary>The outline of a rectangle along the axes, from two opposite corners.</summary>
    public void Box(ShapeRole role, string label, (double X, double Y) a, (double X, double Y) b) =>
        Line(role, label, [a, (b.X, a.Y), b, (a.X, b.Y), a]);

    public void Circle(ShapeRole role, string label, double x, double y, double radius) =>
        Polygon(role, label, Enumerable.Range(0, CircleSides)
            .Select(side => Math.SinCos(Math.Tau * side / CircleSides))
            .Select(unit => (x + (radius * unit.Cos), y + (radius * unit.Sin))));

    private static IEnumerable<(int Left, int Right)> Runs(CellMask cells, int row, int block)
    {
        int[] rows = [.. Enumerable.Range(row, Math.Min(block, cells.Height - row))];
        for (int left = 0, right = 0; left < cells.Width; left = right += block)
        {
            while (right < cells.Width && Array.Exists(rows, r => cells.AnyInRow(r, right, Math.Min(right + block, cells.Width) - 1)))
            {
                right += block;
            }

            if (right > left)
            {
                yield return (left, right);
            }
        }
    }
}
