namespace Sets.World;

/// <summary>
/// Fast marching from the end of a stretch of route, over the ground round it. What the robot cannot pass is only very slow, so every
/// place has a length, and one in a hazard leads out of it.
/// </summary>
internal sealed class WayField
{
    private const int MostCells = 20_000;

    /// <summary>What a metre counts for: through a hazard, beyond the cells, and at most more for being off a path.</summary>
    private const float Blocked = 60, Outside = 4, Astray = 5;

    private readonly Tiling _tiling;
    private readonly float[] _lengths, _slowness;
    private readonly double _perSide;

    /// <param name="known">What is in the way.</param>
    /// <param name="robot">For whom.</param>
    /// <param name="from">Where it is.</param>
    /// <param name="stretch">Of its route.</param>
    /// <param name="keepsToIt">Whether it is a path to keep to, and not only a lead.</param>
    public WayField(Surroundings known, Traveller robot, (double X, double Y) from, (double X, double Y)[] stretch, bool keepsToIt)
    {
        Box box = BoxOf(robot, from, stretch);
        var terrain = new Terrain(known, robot, box);
        _tiling = box.Tiled(robot.Cell, MostCells);
        _perSide = 1 / _tiling.Side;
        _lengths = new float[_tiling.Count];
        _slowness = new float[_tiling.Count];
        if (keepsToIt)
        {
            ChargeForStraying(stretch, 2 * robot.Shape.Radius);
        }

        for (int cell = 0; cell < _slowness.Length; cell++)
        {
            (double x, double y) = _tiling.CentreOf(cell % _tiling.Columns, cell / _tiling.Columns);
            double clearance = terrain.Clearance(x, y);
            _slowness[cell] += (float)terrain.Slowness(x, y, clearance) + (clearance < terrain.LeastClearance ? Blocked : 0);
        }

        Spread(stretch[^1], 0.4 * robot.Tolerance);
        AtStart = Length(from.X, from.Y);
    }

    public double AtStart { get; }

    /// <summary>The ground that a field covers.</summary>
    public static Box BoxOf(Traveller robot, (double X, double Y) from, (double X, double Y)[] stretch) =>
        Box.Round([from, .. stretch]).Grown(Math.Max(5 * robot.Shape.Radius, robot.Reach / 2));

    public double Length(double x, double y) => Interpolate(_lengths, x, y, out double beyond) + (Outside * beyond);

    public double Slowness(double x, double y) => Interpolate(_slowness, x, y, out _);

    /// <summary>Where the steepest descent is after some cells.</summary>
    public (double X, double Y) Follow(double x, double y, int steps)
    {
        (int column, int row) = _tiling.CellOf(double.IsNaN(x) ? 0 : x, double.IsNaN(y) ? 0 : y);
        for (double atX = column, atY = row; steps > 0; steps--)
        {
            int cell = (row * _tiling.Columns) + column;
            double across = Fall(cell, 1, column, _tiling.Columns), up = Fall(cell, _tiling.Columns, row, _tiling.Rows);
            double most = Math.Max(Math.Max(Math.Abs(across), Math.Abs(up)), 1e-30);
            (atX, atY) = (atX + (across / most), atY + (up / most));
            (column, row) = (Math.Clamp((int)(atX + 0.5), 0, _tiling.Columns - 1), Math.Clamp((int)(atY + 0.5), 0, _tiling.Rows - 1));
        }

        return _tiling.CentreOf(column, row);
    }

    /// <summary>How much lower the lower neighbour along an axis is; negative if that is the one before.</summary>
    private float Fall(int cell, int stride, int index, int count)
    {
        float onward = index + 1 < count ? _lengths[cell] - _lengths[cell + stride] : 0;
        float back = index > 0 ? _lengths[cell] - _lengths[cell - stride] : 0;
        return onward > back ? Math.Max(onward, 0) : -Math.Max(back, 0);
    }

    private double Interpolate(float[] values, double x, double y, out double beyond)
    {
        double atX = ((x - _tiling.Left) * _perSide) - 0.5, atY = ((y - _tiling.Bottom) * _perSide) - 0.5;
        double onX = Math.Min(double.MaxNumber(atX, 0), _tiling.Columns - 1.001);
        double onY = Math.Min(double.MaxNumber(atY, 0), _tiling.Rows - 1.001);
        int column = (int)onX, row = (int)onY, cell = (row * _tiling.Columns) + column, above = cell + _tiling.Columns;
        beyond = (Math.Abs(atX - onX) + Math.Abs(atY - onY)) * _tiling.Side;
        double lower = double.Lerp(values[cell], values[cell + 1], onX - column);
        return double.Lerp(lower, double.Lerp(values[above], values[above + 1], onX - column), onY - row);
    }

    private void ChargeForStraying((double X, double Y)[] path, double width)
    {
        Array.Fill(_slowness, Astray);
        foreach ((double X, double Y) point in path)
        {
            foreach ((int cell, double distance) in CellsNear(point, width))
            {
                _slowness[cell] = Math.Min(_slowness[cell], (float)(Astray * distance / width));
            }
        }
    }

    private IEnumerable<(int Cell, double Distance)> CellsNear((double X, double Y) point, double reach)
    {
        (int left, int bottom) = _tiling.CellOf(point.X - reach, point.Y - reach);
        (int right, int top) = _tiling.CellOf(point.X + reach, point.Y + reach);
        for (int row = bottom; row <= top; row++)
        {
            for (int column = left; column <= right; column++)
            {
                yield return ((row * _tiling.Columns) + column, Route.Between(_tiling.CentreOf(column, row), point));
            }
        }
    }

    /// <param name="end">From where.</param>
    /// <param name="flat">Within so many metres of it, no place is nearer than another.</param>
    private void Spread((double X, double Y) end, double flat)
    {
        var front = new PriorityQueue<int, float>(4 * (_tiling.Columns + _tiling.Rows));
        Array.Fill(_lengths, float.PositiveInfinity);
        foreach ((int cell, double distance) in CellsNear(end, flat + _tiling.Side).Where(near => near.Distance <= flat + _tiling.Side))
        {
            front.Enqueue(cell, _lengths[cell] = (float)Math.Max(distance - flat, 0));
        }

        while (front.TryDequeue(out int cell, out float length))
        {
            (int row, int column) = Math.DivRem(cell, _tiling.Columns);
            if (length <= _lengths[cell])
            {
                Reach(column + 1, row, length, front);
                Reach(column - 1, row, length, front);
                Reach(column, row + 1, length, front);
                Reach(column, row - 1, length, front);
            }
        }
    }

    private void Reach(int column, int row, float settled, PriorityQueue<int, float> front)
    {
        int columns = _tiling.Columns, cell = (row * columns) + column;
        if ((uint)column >= columns || (uint)row >= _tiling.Rows || _lengths[cell] <= settled)
        {
            return;
        }

        float across = Math.Min(_lengths[column > 0 ? cell - 1 : cell], _lengths[column + 1 < columns ? cell + 1 : cell]);
        float up = Math.Min(_lengths[row > 0 ? cell - columns : cell], _lengths[row + 1 < _tiling.Rows ? cell + columns : cell]);
        float step = (float)_tiling.Side * _slowness[cell], gap = across - up;
        float length = Math.Max(across, up) > settled
            ? Math.Min(across, up) + step
            : (across + up + MathF.Sqrt(Math.Max((2 * step * step) - (gap * gap), 0))) / 2;
        if (length < _lengths[cell])
        {
            front.Enqueue(cell, _lengths[cell] = Math.Max(length, settled));
        }
    }
}
