namespace Sets.World.Tests.Hazards;

/// <summary>A seeded, rotated map of scattered cells, with slow answers that share no code with the product's.</summary>
internal sealed class RandomMap
{
    public const int Width = 70, Height = 50;
    public const double Resolution = 0.05;

    private readonly sbyte[] _cells;
    private readonly bool _outsideIsBlocked;

    public RandomMap(int seed)
    {
        Random = new Random(seed);
        double density = new[] { 0, 0.002, 0.01, 0.6 }[seed % 4];
        _cells = [.. Enumerable.Range(0, Width * Height).Select(_ => (sbyte)(Random.NextDouble() < density ? 100 : 0))];
        _outsideIsBlocked = seed % 3 == 0;
        var origin = new PlanarPose(Between(-9, 9), Between(-9, 9), seed % 5 == 0 ? 0 : Between(-4, 4));
        Map = new HazardMap(new CellMask(_cells, Width, new HazardRule(50, _outsideIsBlocked)), Resolution, origin).Prepared();
    }

    public Random Random { get; }

    public HazardMap Map { get; }

    public double Between(double low, double high) => low + ((high - low) * Random.NextDouble());

    /// <summary>On the map or a little off it, and often along one of its axes.</summary>
    public PlanarPose AnyPose() => Map.Origin.Compose(new(
        Between(-0.3, (Width * Resolution) + 0.3), Between(-0.3, (Height * Resolution) + 0.3),
        Random.Next(3) == 0 ? Random.Next(4) * Math.PI / 2 : Between(-7, 7)));

    /// <summary>To the nearest blocked square; zero on one.</summary>
    public double Distance(double x, double y)
    {
        (double u, double v) = ToGrid(x, y);
        double nearest = _outsideIsBlocked
            ? Math.Max(0, Math.Min(Math.Min(u, Width - u), Math.Min(v, Height - v)))
            : double.PositiveInfinity;
        for (int i = Array.IndexOf(_cells, (sbyte)100); i >= 0; i = Array.IndexOf(_cells, (sbyte)100, i + 1))
        {
            nearest = Math.Min(
                nearest, double.Hypot(u - Math.Clamp(u, i % Width, (i % Width) + 1), v - Math.Clamp(v, i / Width, (i / Width) + 1)));
        }

        return nearest * Resolution;
    }

    /// <summary>Whether any of a dense grid of points in a rectangle, its edges included, is on a blocked cell.</summary>
    public bool SamplesTouch(PlanarPose pose, double length, double width, int across)
    {
        (double u, double v) = ToGrid(pose.X, pose.Y);
        (double sin, double cos) = Math.SinCos(pose.Yaw - Map.Origin.Yaw);
        for (int k = 0; k < (across + 1) * (across + 1); k++)
        {
            double a = ((k % (across + 1) / (double)across) - 0.5) * length / Resolution;
            double b = ((k / (across + 1) / (double)across) - 0.5) * width / Resolution;
            int column = (int)Math.Floor(u + (cos * a) - (sin * b)), row = (int)Math.Floor(v + (sin * a) + (cos * b));
            if (column is >= 0 and < Width && row is >= 0 and < Height ? _cells[(row * Width) + column] > 0 : _outsideIsBlocked)
            {
                return true;
            }
        }

        return false;
    }

    private (double, double) ToGrid(double x, double y)
    {
        (double sin, double cos) = Math.SinCos(Map.Origin.Yaw);
        x = x - Map.Origin.X;
        y = y - Map.Origin.Y;
        return (((cos * x) + (sin * y)) / Resolution, ((cos * y) - (sin * x)) / Resolution);
    }
}
