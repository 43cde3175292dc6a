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
        FirstRow = (int)Math.Ceiling(_y + ((bottom - (a * sin) - (b * cos)) * cellsPerMetre) - 0.5);
        LastRow = (int)Math.Floor(_y + ((top + (a * sin) + (b * cos)) * cellsPerMetre) + 0.5);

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

    /// <summary>The touched cells of a row, inclusive. There are none if the first is past the last.</summary>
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

        return ((int)Math.Ceiling(_x + low), (int)Math.Floor(_x + high));
    }

    internal readonly record struct Bound(double Column, double Slope);

    internal readonly record struct Placement(double X, double Y, double Sin, double Cos);
}
