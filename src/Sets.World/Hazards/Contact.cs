using System.Numerics;

namespace Sets.World;

/// <summary>
/// The occupied cells of one layer that a robot is already in. Each is judged by itself, so leaving one never pays for entering another.
/// A search asks at every step, so the cells are taken a vector at a time.
/// </summary>
internal sealed class Contact
{
    /// <summary>The depth in the robot of each corner of a cell, and the least move that would part the two.</summary>
    private const int Measures = 5;

    private const double Rounding = 1e-9;

    /// <summary>
    /// The shares of a step at which depths are compared. A depth rises and then falls along a straight way, so one that falls from
    /// the very start does not rise later. The middle is for turns.
    /// </summary>
    private static readonly double[] Shares = [0, 0.01, 0.5, 1];

    private readonly Polygon _shape;
    private readonly PlanarPose _origin;
    private readonly double _half;
    private readonly (Vector<double> X, Vector<double> Y)[] _centres;

    public Contact(HazardMap layer, Polygon shape, PlanarPose pose)
    {
        _shape = shape;
        _origin = layer.Origin;
        _half = layer.Resolution / 2;
        _centres = [.. Rim(layer.CellsUnder(pose, shape)).Chunk(Vector<double>.Count).Select(cells => (
            Centres([.. cells.Select(cell => cell.Column)]), Centres([.. cells.Select(cell => cell.Row)])))];

        Vector<double> Centres(int[] indices) =>
            new([.. Enumerable.Range(0, Vector<double>.Count).Select(i => (indices[i % indices.Length] + 0.5) * layer.Resolution)]);
    }

    /// <summary>Whether, during a step, no cell and no corner of one gets deeper into the robot.</summary>
    public bool Allows(PlanarPose from, PlanarPose to)
    {
        if (_centres.Length == 0 || from == to)
        {
            return true;
        }

        Span<Raster.Placement> grids = stackalloc Raster.Placement[Shares.Length];
        for (int i = 0; i < grids.Length; i++)
        {
            PlanarPose grid = from.Towards(to, Shares[i]).Locate(_origin);
            (double sin, double cos) = Math.SinCos(grid.Yaw);
            grids[i] = new(grid.X, grid.Y, sin, cos);
        }

        Span<Vector<double>> before = stackalloc Vector<double>[Measures], after = stackalloc Vector<double>[Measures];
        foreach ((Vector<double> x, Vector<double> y) in _centres)
        {
            Measure(grids[0], x, y, before);
            foreach (Raster.Placement grid in grids[1..])
            {
                Measure(grid, x, y, after);
                for (int i = 0; i < Measures; i++)
                {
                    if (!Vector.LessThanOrEqualAll(after[i], before[i] + new Vector<double>(Rounding)))
                    {
                        return false;
                    }

                    before[i] = after[i];
                }
            }
        }

        return true;
    }

    /// <summary>A rigid body cannot press on the cells within a patch without pressing on those at its edge.</summary>
    private static IEnumerable<(int Column, int Row)> Rim(HashSet<(int Column, int Row)> patch) => patch.Where(cell =>
        !(patch.Contains((cell.Column - 1, cell.Row)) && patch.Contains((cell.Column + 1, cell.Row))
            && patch.Contains((cell.Column, cell.Row - 1)) && patch.Contains((cell.Column, cell.Row + 1))));

    /// <summary>For cells of a grid that is placed in the robot's frame. Outside is 0.</summary>
    private void Measure(in Raster.Placement grid, Vector<double> column, Vector<double> row, Span<Vector<double>> depths)
    {
        Vector<double> x = new Vector<double>(grid.X) + (column * grid.Cos) - (row * grid.Sin);
        Vector<double> y = new Vector<double>(grid.Y) + (column * grid.Sin) + (row * grid.Cos);
        ReadOnlySpan<(double X, double Y)> axes =
            [(grid.Cos, grid.Sin), (-grid.Sin, grid.Cos), (-grid.Cos, -grid.Sin), (grid.Sin, -grid.Cos)];
        depths.Clear();
        foreach (Convex part in _shape.Parts)
        {
            var overlap = new Vector<double>(double.MaxValue);
            foreach (Convex.Side side in part.Sides)
            {
                double reach = Math.Abs((side.X * grid.Cos) + (side.Y * grid.Sin)) + Math.Abs((side.Y * grid.Cos) - (side.X * grid.Sin));
                overlap = Vector.MinNative(overlap, new Vector<double>(side.Offset + (_half * reach)) - (x * side.X) - (y * side.Y));
            }

            foreach ((double X, double Y) axis in axes)
            {
                double nearest = double.MaxValue;
                foreach ((double X, double Y) vertex in part.Vertices)
                {
                    nearest = double.MinNative(nearest, (axis.X * vertex.X) + (axis.Y * vertex.Y));
                }

                overlap = Vector.MinNative(overlap, new Vector<double>(_half - nearest) + (x * axis.X) + (y * axis.Y));
            }

            depths[^1] = Vector.MaxNative(depths[^1], overlap);
        }

        for (int i = 0; i < axes.Length && depths[^1] != Vector<double>.Zero; i++)
        {
            depths[i] =
                Depth(x + new Vector<double>(_half * (axes[i].X - axes[i].Y)), y + new Vector<double>(_half * (axes[i].X + axes[i].Y)));
        }
    }

    /// <summary>How far points are inside the outline, from its nearest side. The seams between its parts are no sides.</summary>
    private Vector<double> Depth(Vector<double> x, Vector<double> y)
    {
        Vector<double> inside = Vector<double>.Zero, squared = new(double.MaxValue);
        foreach (Convex part in _shape.Parts)
        {
            var depth = new Vector<double>(double.MaxValue);
            foreach (Convex.Side side in part.Sides)
            {
                depth = Vector.MinNative(depth, new Vector<double>(side.Offset + Rounding) - (x * side.X) - (y * side.Y));
            }

            inside = Vector.MaxNative(inside, depth);
        }

        if (_shape.Parts.Length == 1)
        {
            return inside;
        }

        (double X, double Y) from = _shape.Vertices[^1];
        foreach ((double X, double Y) to in _shape.Vertices)
        {
            double dx = to.X - from.X, dy = to.Y - from.Y;
            Vector<double> px = x - new Vector<double>(from.X), py = y - new Vector<double>(from.Y);
            Vector<double> share = Vector.ClampNative(((px * dx) + (py * dy)) / ((dx * dx) + (dy * dy)), default, Vector<double>.One);
            px -= share * dx;
            py -= share * dy;
            squared = Vector.MinNative(squared, (px * px) + (py * py));
            from = to;
        }

        return Vector.ConditionalSelect(Vector.GreaterThan(inside, Vector<double>.Zero), Vector.SquareRoot(squared), Vector<double>.Zero);
    }
}
