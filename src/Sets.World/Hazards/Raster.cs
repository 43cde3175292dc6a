using System.Runtime.CompilerServices;

namespace Sets.World;

/// <summary>
/// The cells of a grid that a convex shape touches, row by row. By separating axes, a cell touches when its centre is within reach
/// along the grid's two axes and along the normal of each side. Within a row, each of those conditions is a bound on the column.
/// </summary>
internal readonly ref struct Raster
{
    private readonly ReadOnlySpan<Bound> _lower, _upper;
    private readonly double _x, _y, _left, _right;

    /// <param name="shape">In metres.</param>
    /// <param name="growth">In metres.</param>
    /// <param name="at">The shape's frame in the grid's, in cells.</param>
    /// <param name="cellsPerMetre">The grid's scale.</param>
    /// <param name="bounds">Room for one for each side.</param>
    public Raster(Convex shape, in Growth growth, in Placement at, double cellsPerMetre, Span<Bound> bounds)
    {
        double left = double.MaxValue, right = double.MinValue, bottom = double.MaxValue, top = double.MinValue;
        foreach ((double ahead, double aside) in shape.Vertices)
        {
            double x = (at.Cos * ahead) - (at.Sin * aside), y = (at.Sin * ahead) + (at.Cos * aside);
            left = double.MinNative(left, x);
            right = double.MaxNative(right, x);
            bottom = double.MinNative(bottom, y);
            top = double.MaxNative(top, y);
        }

        double a = growth.Margin + growth.Ahead, b = growth.Margin + growth.Aside, cos = Math.Abs(at.Cos), sin = Math.Abs(at.Sin);
        _x = at.X - 0.5;
        _y = at.Y - 0.5;
        _left = ((left - (a * cos) - (b * sin)) * cellsPerMetre) - 0.5;
        _right = ((right + (a * cos) + (b * sin)) * cellsPerMetre) + 0.5;
        FirstRow = Above(_y + ((bottom - (a * sin) - (b * cos)) * cellsPerMetre) - 0.5);
        LastRow = Below(_y + ((top + (a * sin) + (b * cos)) * cellsPerMetre) + 0.5);

        int lower = 0, upper = bounds.Length;
        foreach (Convex.Side side in shape.Sides)
        {
            double x = (at.Cos * side.X) - (at.Sin * side.Y), y = (at.Sin * side.X) + (at.Cos * side.Y);
            double metres = side.Offset + growth.Margin + (growth.Ahead * Math.Abs(side.X)) + (growth.Aside * Math.Abs(side.Y));
            double reach = (metres * cellsPerMetre) + (0.5 * (Math.Abs(x) + Math.Abs(y)));

            // The nudge keeps the division finite.
            double inverse = 1 / (Math.Abs(x) < 1e-9 ? 1e-9 : x);
            bounds[inverse < 0 ? lower++ : --upper] = new Bound(reach * inverse, -y * inverse);
        }

        _lower = bounds[..lower];
        _upper = bounds[upper..];
    }

    public int FirstRow { get; }

    public int LastRow { get; }

    /// <summary>Whether any of them is blocked. Rows in which its bounding box has no blocked cell are skipped.</summary>
    public bool Touches(CellMask cells)
    {
        if (cells.OutsideIsBlocked && (FirstRow < 0 || LastRow >= cells.Height))
        {
            return true;
        }

        int left = Above(_x + _left), right = Below(_x + _right);
        bool fitsWindow = left >= 0 && right < cells.Width && (uint)(right - left) < CellMask.WindowWidth;
        ulong box = ulong.MaxValue >> ~(right - left);
        for (int row = Math.Max(FirstRow, 0), lastRow = Math.Min(LastRow, cells.Height - 1); row <= lastRow; row++)
        {
            ulong near = fitsWindow ? cells.Window(row, left) & box : 1;
            if (near != 0 && Columns(row) is var (first, last) && first <= last && (fitsWindow
                ? (near & (ulong.MaxValue << (first - left)) & (ulong.MaxValue >> ~(last - left))) != 0
                : cells.AnyInRow(row, first, last)))
            {
                return true;
            }
        }

        return false;
    }

    /// <summary>The touched cells of a row, inclusive. There are none if the first is past the last.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public (int First, int Last) Columns(int row)
    {
        double rise = row - _y, low = _left, high = _right;
        foreach (Bound bound in _lower)
        {
            low = double.MaxNative(low, bound.Column + (rise * bound.Slope));
        }

        foreach (Bound bound in _upper)
        {
            high = double.MinNative(high, bound.Column + (rise * bound.Slope));
        }

        return (Above(_x + low), Below(_x + high));
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static int Above(double cells) => Whole(Math.Ceiling(cells));

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static int Below(double cells) => Whole(Math.Floor(cells));

    /// <summary>A cast that saturates, in half the instructions of the language's. It is never given NaN.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static int Whole(double cells) => double.ConvertToIntegerNative<int>(double.MinNative(double.MaxNative(cells, -1e9), 1e9));

    internal readonly record struct Bound(double Column, double Slope);

    internal readonly record struct Placement(double X, double Y, double Sin, double Cos);
}
