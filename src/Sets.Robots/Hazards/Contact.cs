namespace Sets.Robots.Hazards;

/// <summary>
/// The occupied cells that a robot is already in. Each is judged by itself, so leaving one never pays for entering another.
/// </summary>
internal sealed class Contact
{
    private const double Rounding = 1e-9;

    /// <summary>
    /// The shares of a step at which depths are compared. A depth rises and then falls along a straight way, so one that falls from
    /// the very start does not rise later. The middle is for turns.
    /// </summary>
    private static readonly double[] Shares = [0.01, 0.5, 1];

    private readonly Polygon _shape;
    private readonly (PlanarPose Centre, double Half)[] _cells;

    public Contact(HazardMap map, Polygon shape, PlanarPose pose)
    {
        _shape = shape;
        _cells = [.. map.Occupied.Layers.SelectMany(layer => Rim(layer.CellsUnder(pose, shape)).Select(cell => (
            layer.Origin.Compose(new((cell.Column + 0.5) * layer.Resolution, (cell.Row + 0.5) * layer.Resolution, 0)),
            layer.Resolution / 2)))];
    }

    /// <summary>Whether, during a step, no cell and no corner of one gets deeper into the robot.</summary>
    public bool Allows(PlanarPose from, PlanarPose to)
    {
        const int Measures = 5;
        Span<double> before = stackalloc double[Measures], after = stackalloc double[Measures];
        foreach ((PlanarPose centre, double half) in _cells)
        {
            Measure(from.Locate(centre), half, before);
            foreach (double share in Shares)
            {
                Measure(from.Towards(to, share).Locate(centre), half, after);
                for (int i = 0; i < Measures; i++)
                {
                    if (!(after[i] <= before[i] + Rounding))
                    {
                        return false;
                    }
                }

                after.CopyTo(before);
            }
        }

        return true;
    }

    /// <summary>A rigid body cannot press on the cells within a patch without pressing on those at its edge.</summary>
    private static IEnumerable<(int Column, int Row)> Rim(HashSet<(int Column, int Row)> patch) => patch.Where(cell =>
        !patch.IsSupersetOf(
            [(cell.Column - 1, cell.Row), (cell.Column + 1, cell.Row), (cell.Column, cell.Row - 1), (cell.Column, cell.Row + 1)]));

    /// <summary>The depth in the robot of each corner of a cell, and then the least move that would part the two. Outside is 0.</summary>
    private void Measure(PlanarPose cell, double half, Span<double> depths)
    {
        (double sin, double cos) = Math.SinCos(cell.Yaw);
        ReadOnlySpan<(double X, double Y)> axes = [(cos, sin), (-sin, cos), (-cos, -sin), (sin, -cos)];
        depths.Clear();
        foreach (Convex part in _shape.Parts)
        {
            double overlap = double.PositiveInfinity;
            foreach (Convex.Side side in part.Sides)
            {
                double reach = half * (Math.Abs((side.X * cos) + (side.Y * sin)) + Math.Abs((side.Y * cos) - (side.X * sin)));
                overlap = Math.Min(overlap, side.Offset + reach - (side.X * cell.X) - (side.Y * cell.Y));
            }

            for (int i = 0; i < axes.Length && overlap > 0; i++)
            {
                (double x, double y) = axes[i];
                double nearest = double.PositiveInfinity;
                foreach ((double X, double Y) vertex in part.Vertices)
                {
                    nearest = Math.Min(nearest, (x * (vertex.X - cell.X)) + (y * (vertex.Y - cell.Y)));
                }

                overlap = Math.Min(overlap, half - nearest);
            }

            depths[^1] = Math.Max(depths[^1], overlap);
        }

        for (int i = 0; i < axes.Length && depths[^1] > 0; i++)
        {
            depths[i] = _shape.Depth(cell.X + (half * (axes[i].X - axes[i].Y)), cell.Y + (half * (axes[i].X + axes[i].Y)));
        }
    }
}
