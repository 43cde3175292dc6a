namespace Sets.World;

/// <summary>A straight move from a point.</summary>
internal readonly record struct Segment(double X, double Y, double Dx, double Dy)
{
    public double Length { get; } = Math.Sqrt((Dx * Dx) + (Dy * Dy));

    public Segment FirstHalf => new(X, Y, Dx / 2, Dy / 2);

    public Segment SecondHalf => new(X + (Dx / 2), Y + (Dy / 2), Dx / 2, Dy / 2);

    public (double X, double Y) At(double share) => (X + (share * Dx), Y + (share * Dy));
}
