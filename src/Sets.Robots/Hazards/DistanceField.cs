namespace Sets.Robots.Hazards;

/// <summary>
/// The signed Euclidean distance, in cells, from each corner of a grid to the edge of the blocked cells; negative inside them.
/// The point of a cell nearest to a corner is itself a corner, so corners give exact distances where cell centres would not.
/// Built in linear time: a sweep down and up the columns, then the lower envelope of parabolas along each row.
/// </summary>
internal sealed class DistanceField
{
    /// <summary>Distances are kept in 16 bits, rounded toward zero, so a 4000 × 4000 map takes 32 MB.</summary>
    private const int StepsPerCell = 16;
    private const short Farthest = short.MaxValue / StepsPerCell;

    private readonly short[] _corners;
    private readonly int _columns, _rows;
    private readonly bool _outsideIsBlocked;

    public DistanceField(CellMask cells)
    {
        (_columns, _rows, _outsideIsBlocked) = (cells.Width + 1, cells.Height + 1, cells.OutsideIsBlocked);
        _corners = GC.AllocateUninitializedArray<short>(_columns * _rows);
        SweepColumns(cells);
        int[] apex = new int[_columns], height = new int[_columns], from = new int[_columns];
        for (int row = 0; row < _rows; row++)
        {
            SweepRow(cells, row, apex, height, from);
        }
    }

    /// <summary>
    /// A bound that the distance from a point to the blocked cells is never below. It is within 1.5 cells of it on the map.
    /// </summary>
    public double AtLeast(double x, double y)
    {
        int column = (int)Math.Clamp(x + 0.5, 0, _columns - 1), row = (int)Math.Clamp(y + 0.5, 0, _rows - 1);
        double dx = x - column, dy = y - row, offset = Math.Sqrt((dx * dx) + (dy * dy));
        double bound = At(column, row) - offset;
        return _outsideIsBlocked ? bound : Math.Max(bound, offset - 1);
    }

    /// <summary>The distance at a point, interpolated between the corners of its cell. Continuous, and not a bound.</summary>
    public double Interpolate(double x, double y)
    {
        double onX = Math.Clamp(x, 0, _columns - 1), onY = Math.Clamp(y, 0, _rows - 1);
        int column = Math.Min((int)onX, _columns - 2), row = Math.Min((int)onY, _rows - 2);
        double below = double.Lerp(At(column, row), At(column + 1, row), onX - column);
        double above = double.Lerp(At(column, row + 1), At(column + 1, row + 1), onX - column);
        double offMap = Math.Sqrt(((x - onX) * (x - onX)) + ((y - onY) * (y - onY)));
        return double.Lerp(below, above, onY - row) + (_outsideIsBlocked ? -offMap : offMap);
    }

    private double At(int column, int row) => _corners[(row * _columns) + column] * (1.0 / StepsPerCell);

    /// <summary>Leaves in each corner the number of rows to the nearest corner of its column where blocked and free cells meet.</summary>
    private void SweepColumns(CellMask cells)
    {
        for (int row = 0; row < _rows; row++)
        {
            int left = cells.OutsideIsBlocked ? 2 : 0;
            for (int column = 0, at = row * _columns; column < _columns; column++, at++)
            {
                int right = (cells[column, row - 1] ? 1 : 0) + (cells[column, row] ? 1 : 0);
                bool onEdge = left + right is not (0 or 4);
                _corners[at] = onEdge ? (short)0 : row == 0 ? Farthest : (short)Math.Min(_corners[at - _columns] + 1, Farthest);
                left = right;
            }
        }

        for (int at = _corners.Length - _columns - 1; at >= 0; at--)
        {
            _corners[at] = (short)Math.Min(_corners[at], _corners[at + _columns] + 1);
        }
    }

    /// <summary>
    /// d²(x) = min over q of (x − q)² + g(q)². Parabola k of the envelope has its apex at (apex, height) and is lowest from from[k].
    /// </summary>
    private void SweepRow(CellMask cells, int row, int[] apex, int[] height, int[] from)
    {
        Span<short> line = _corners.AsSpan(row * _columns, _columns);
        int top = -1;
        for (int q = 0; q < line.Length; q++)
        {
            int g = line[q] * line[q];
            while (top >= 0 && Parabola(from[top], q, g) <= Parabola(from[top], apex[top], height[top]))
            {
                top--;
            }

            double start = top < 0 ? 0 : Math.Floor(0.5 * (q + apex[top] + ((double)(g - height[top]) / (q - apex[top])))) + 1;
            if (start < line.Length)
            {
                top++;
                (apex[top], height[top], from[top]) = (q, g, (int)start);
            }
        }

        for (int x = line.Length - 1; x >= 0; x--)
        {
            top -= x < from[top] ? 1 : 0;
            int steps = (int)(Math.Sqrt(Parabola(x, apex[top], height[top])) * StepsPerCell);
            line[x] = (short)(cells[x, row] ? -steps : steps);
        }
    }

    private static long Parabola(long x, long apex, long height) => ((x - apex) * (x - apex)) + height;
}
