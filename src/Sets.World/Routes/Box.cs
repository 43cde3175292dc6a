namespace Sets.World;

/// <summary>A rectangle along the axes.</summary>
internal readonly record struct Box(double Left, double Bottom, double Right, double Top)
{
    public double Width => Right - Left;

    public double Height => Top - Bottom;

    /// <summary>The least that holds some points. Of none, it holds nothing.</summary>
    public static Box Round(IEnumerable<(double X, double Y)> points) => points.Aggregate(
        new Box(double.MaxValue, double.MaxValue, double.MinValue, double.MinValue),
        (box, at) => new(Math.Min(box.Left, at.X), Math.Min(box.Bottom, at.Y), Math.Max(box.Right, at.X), Math.Max(box.Top, at.Y)));

    public Box Grown(double metres) => new(Left - metres, Bottom - metres, Right + metres, Top + metres);

    public bool Holds(double x, double y) => x >= Left && x < Right && y >= Bottom && y < Top;

    /// <summary>
    /// Cells that cover it, no finer than asked and about no more than so many. They lie on whole multiples of their side, so they stay
    /// put as the box moves.
    /// </summary>
    public Tiling Tiled(double finest, int most)
    {
        double side = Math.Max(finest, Math.Max(Math.Sqrt(Width * Height / most), 16 * Math.Max(Width, Height) / most));
        double left = Math.Floor(Left / side) * side, bottom = Math.Floor(Bottom / side) * side;
        return new Tiling(left, bottom, side, (int)((Right - left) / side) + 2, (int)((Top - bottom) / side) + 2);
    }
}

/// <summary>Square cells, row by row.</summary>
internal readonly record struct Tiling(double Left, double Bottom, double Side, int Columns, int Rows)
{
    public int Count => Columns * Rows;

    /// <summary>The cell of a point, or the nearest.</summary>
    public (int Column, int Row) CellOf(double x, double y) =>
        ((int)Math.Clamp((x - Left) / Side, 0, Columns - 1), (int)Math.Clamp((y - Bottom) / Side, 0, Rows - 1));

    public (double X, double Y) CentreOf(int column, int row) => (Left + ((column + 0.5) * Side), Bottom + ((row + 0.5) * Side));
}
