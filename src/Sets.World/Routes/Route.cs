namespace Sets.World;

/// <summary>A line of points to a goal, and how far along it the robot is.</summary>
internal sealed class Route
{
    private const int MostPoints = 200_000;

    private readonly (double X, double Y)[] _points;
    private readonly double _spacing;
    private int _at = -1;

    /// <param name="corners">At least one. They are joined by straight lines.</param>
    /// <param name="spacing">Metres between the points that are kept.</param>
    public Route(IReadOnlyList<(double X, double Y)> corners, double spacing)
    {
        double[] legs = [.. corners.Zip(corners.Skip(1), Between)];
        _spacing = Math.Max(spacing, legs.Sum() / MostPoints);
        List<(double X, double Y)> points = [];
        double along = 0;
        for (int i = 0; i < legs.Length; along -= legs[i++])
        {
            for (; along < legs[i]; along += _spacing)
            {
                double share = along / legs[i];
                points.Add((double.Lerp(corners[i].X, corners[i + 1].X, share), double.Lerp(corners[i].Y, corners[i + 1].Y, share)));
            }
        }

        _points = [.. points, corners[^1]];
    }

    public (double X, double Y) End => _points[^1];

    /// <summary>Metres from the robot's place on it to its end.</summary>
    public double Remaining => (_points.Length - 1 - Math.Max(_at, 0)) * _spacing;

    public static double Between((double X, double Y) a, (double X, double Y) b) => double.Hypot(a.X - b.X, a.Y - b.Y);

    /// <summary>
    /// Moves the robot's place on to the point nearest to it, of those that <see cref="Ahead"/> gave. The first time it looks along the
    /// whole line, and of two passes that are about as near, it takes the earlier.
    /// </summary>
    public void Advance((double X, double Y) robot, double metres, double leeway)
    {
        int first = Math.Max(_at, 0), end = _at < 0 ? _points.Length : _at + Ahead(metres).Length;
        double near = _points[first..end].Min(point => Between(point, robot)) + (_at < 0 ? leeway : 0);
        _at = Array.FindIndex(_points, first, point => Between(point, robot) <= near);
    }

    /// <summary>The points from the robot's place on, for some metres. They end early where the line comes back on itself.</summary>
    public (double X, double Y)[] Ahead(double metres)
    {
        const double Chord = 0.62, Wiggle = 8;
        int end = _at + 1;
        while (end < _points.Length && (end - _at) * _spacing is var along && along < metres + _spacing
            && Between(_points[end], _points[_at]) >= Chord * (along - (Wiggle * _spacing)))
        {
            end++;
        }

        return _points[_at..end];
    }

    /// <summary>What is left of it counts for so many metres; infinite if something now blocks it, short of its two ends.</summary>
    public double CostOn(Terrain terrain, double ends)
    {
        double cost = 0;
        for (int i = _at; i < _points.Length; i++)
        {
            (double x, double y) = _points[i];
            double clearance = terrain.Clearance(x, y);
            bool isBlocked = clearance < terrain.LeastClearance - _spacing && Math.Min(i - _at, _points.Length - i) * _spacing > ends;
            cost += isBlocked ? double.PositiveInfinity : _spacing * terrain.Slowness(x, y, clearance);
        }

        return cost;
    }
}
