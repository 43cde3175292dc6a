namespace Sets.World;

/// <summary>A square of cells. Its corner is a whole number of cells from the origin, so cells stay put as it moves.</summary>
/// <param name="Left">Its first column, counted from the origin.</param>
/// <param name="Bottom">Its first row.</param>
/// <param name="Side">Cells along each edge.</param>
/// <param name="Resolution">The side of a cell, in metres.</param>
internal readonly record struct Window(long Left, long Bottom, int Side, double Resolution)
{
    /// <summary>The cells that the robot may stray from the middle before the window follows it.</summary>
    private const int Play = 12;

    /// <summary>The most cells along an edge. A wider window has coarser cells.</summary>
    private const int MostSide = 640;

    /// <summary>Metres from one corner to the opposite one.</summary>
    public double Diagonal => Math.Sqrt(2) * Side * Resolution;

    /// <summary>A window that reaches at least so far from a point: this one, for as long as it does.</summary>
    public Window Following(double x, double y, double reach, double finest)
    {
        double resolution = Math.Max(finest, reach / ((MostSide / 2) - Play));
        int half = Math.Min((int)Math.Ceiling(reach / resolution) + Play, MostSide / 2);
        (double column, double row) = ToCells(x, y);
        return (Side, Resolution) == (2 * half, resolution) && Math.Max(Math.Abs(column - half), Math.Abs(row - half)) <= Play
            ? this
            : new((long)Math.Round(x / resolution) - half, (long)Math.Round(y / resolution) - half, 2 * half, resolution);
    }

    /// <summary>A point in cells from its corner.</summary>
    public (double Column, double Row) ToCells(double x, double y) => ((x / Resolution) - Left, (y / Resolution) - Bottom);

    /// <summary>The cell of a point, row by row; −1 outside.</summary>
    public int CellOf(double x, double y) => ToCells(x, y) is ( >= 0 and var column, >= 0 and var row) && column < Side && row < Side
        ? ((int)row * Side) + (int)column
        : -1;
}
