namespace Sets.World;

/// <summary>What a perfect lidar would measure in a map.</summary>
internal static class Rays
{
    /// <summary>Metres from a pose, along its heading, to the first blocked cell; infinite if none is within the most range.</summary>
    public static double Cast(HazardMap map, PlanarPose ray, double mostRange)
    {
        PlanarPose from = map.Origin.Locate(ray);
        (double dy, double dx) = Math.SinCos(from.Yaw);
        double x = from.X / map.Resolution, y = from.Y / map.Resolution, most = mostRange / map.Resolution;
        int column = (int)Math.Floor(x), row = (int)Math.Floor(y);

        // Amanatides and Woo: the lengths of ray from one cell edge to the next on each axis, and to the first.
        double perColumn = 1 / Math.Max(Math.Abs(dx), 1e-12), perRow = 1 / Math.Max(Math.Abs(dy), 1e-12);
        double toColumn = (dx < 0 ? x - column : column + 1 - x) * perColumn, toRow = (dy < 0 ? y - row : row + 1 - y) * perRow;
        for (double length = 0; length <= most;)
        {
            if (map.Cells[column, row])
            {
                return length * map.Resolution;
            }

            length = Math.Min(toColumn, toRow);
            if (toColumn < toRow)
            {
                column += dx < 0 ? -1 : 1;
                toColumn += perColumn;
            }
            else
            {
                row += dy < 0 ? -1 : 1;
                toRow += perRow;
            }
        }

        return double.PositiveInfinity;
    }
}
