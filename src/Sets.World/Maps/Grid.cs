namespace Sets.World;

/// <summary>An occupancy grid, laid out as nav_msgs/OccupancyGrid has it: row by row, from 0 to 100, or −1 for unknown.</summary>
public sealed class Grid
{
    internal Grid(int width, sbyte[] cells, double resolution, PlanarPose origin)
    {
        Width = width;
        Cells = cells;
        Resolution = resolution;
        Origin = origin;
    }

    /// <summary>The sides that a cell may have, in metres.</summary>
    internal static Interval Resolutions { get; } = new(0.001, 1000);

    internal int Width { get; }

    internal sbyte[] Cells { get; }

    internal double Resolution { get; }

    internal PlanarPose Origin { get; }

    /// <summary>A grid from the origin, whose cells are occupied where a test of their centre says so.</summary>
    public static Grid Draw(PlanarPose origin, double length, double width, double resolution, Func<double, double, bool> isOccupied)
    {
        int columns = (int)Math.Round(length / resolution), rows = (int)Math.Round(width / resolution);
        var cells = new sbyte[columns * rows];
        for (int i = 0; i < cells.Length; i++)
        {
            PlanarPose centre = origin.Compose(new(((i % columns) + 0.5) * resolution, ((i / columns) + 0.5) * resolution, 0));
            cells[i] = (sbyte)(isOccupied(centre.X, centre.Y) ? 100 : 0);
        }

        return new(columns, cells, resolution, origin);
    }
}
