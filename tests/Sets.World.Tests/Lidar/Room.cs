namespace Sets.World.Tests.Lidar;

/// <summary>A world of exact walls and poles, a robot of 0.42 × 0.33 m with a lidar in it, and the grid that its scans make.</summary>
internal sealed class Room
{
    private readonly Noise _noise = new(1, 1, 0);

    public ScanGrid Grid { get; } = new();

    public HazardMap Map => Grid.Hazards!;

    public Polygon Outline { get; } = Polygon.Rectangle(0.42, 0.33);

    /// <summary>A square of 5 m at first.</summary>
    public List<(double X0, double Y0, double X1, double Y1)> Walls { get; } = [.. Box(-2.5, -2.5, 2.5, 2.5)];

    public List<(double X, double Y, double Radius)> Poles { get; } = [];

    /// <summary>Walls that the robot carries, about its base.</summary>
    public List<(double X0, double Y0, double X1, double Y1)> Body { get; } = [];

    public int Beams { get; init; } = 360;

    /// <summary>In radians; negative for a lidar whose angles fall.</summary>
    public double View { get; init; } = Math.Tau;

    public PlanarPose Mount { get; init; }

    public bool IsUpsideDown { get; init; }

    public double LeastRange { get; init; } = 0.05;

    public double Deviation { get; init; }

    public bool UnseenIsHazard { get; init; } = true;

    /// <summary>What the driver sends for a range, which is infinite beyond 8 m.</summary>
    public Func<double, double> Report { get; set; } = range => range;

    public static (double, double, double, double)[] Box(double left, double bottom, double right, double top) =>
        [(left, bottom, right, bottom), (right, bottom, right, top), (right, top, left, top), (left, top, left, bottom)];

    public bool Chance(double share) => _noise.Uniform(0, 1) < share;

    public bool IsOccupied(double x, double y, double within = 0.03) => Map.Occupied.TouchesDisc(x, y, within);

    public bool IsFree(double x, double y, double radius = 0.03) => !Map.TouchesDisc(x, y, radius);

    public void Look(PlanarPose pose = default, int times = 1)
    {
        for (int i = 0; i < times; i++)
        {
            Assert.True(Sweep(pose, pose));
        }
    }

    /// <summary>A scan at each of some even steps.</summary>
    public void Drive(PlanarPose from, PlanarPose to, int scans, Action<PlanarPose>? afterEach = null)
    {
        for (int i = 1; i <= scans; i++)
        {
            Look(Between(from, to, (double)i / scans));
            afterEach?.Invoke(Between(from, to, (double)i / scans));
        }
    }

    /// <summary>One scan, during which the robot moves.</summary>
    public bool Sweep(PlanarPose first, PlanarPose last)
    {
        double step = View / (Math.Abs(View) == Math.Tau ? Beams : Beams - 1), sense = IsUpsideDown ? -1 : 1;
        float[] ranges = new float[Beams];
        for (int i = 0; i < Beams; i++)
        {
            PlanarPose ray = Mount with { Yaw = Mount.Yaw + (sense * ((i * step) - (View / 2))) };
            PlanarPose placed = Between(first, last, i / (Beams - 1.0)).Compose(ray);
            double range = Walls.Select(wall => Cast(placed, wall)).Concat(Body.Select(wall => Cast(ray, wall)))
                .Concat(Poles.Select(pole => Cast(placed, pole))).Append(double.PositiveInfinity).Min();
            ranges[i] = (float)Report(range < 8 ? _noise.Measure(range, Deviation) : double.PositiveInfinity);
        }

        var needs = new GridNeeds(Outline, 0.015, 2, UnseenIsHazard);
        return Grid.Add(new Scan(ranges, -View / 2, step, LeastRange, 8), new Vantage(Mount, IsUpsideDown, first, last), needs);
    }

    private static PlanarPose Between(PlanarPose a, PlanarPose b, double share) =>
        new(double.Lerp(a.X, b.X, share), double.Lerp(a.Y, b.Y, share), double.Lerp(a.Yaw, b.Yaw, share));

    private static double Cast(PlanarPose ray, (double X0, double Y0, double X1, double Y1) wall)
    {
        (double sin, double cos) = Math.SinCos(ray.Yaw);
        double dx = wall.X1 - wall.X0, dy = wall.Y1 - wall.Y0, x = wall.X0 - ray.X, y = wall.Y0 - ray.Y, cross = (cos * dy) - (sin * dx);
        double range = ((x * dy) - (y * dx)) / cross, along = ((x * sin) - (y * cos)) / cross;
        return range > 0 && along is >= -1e-9 and <= 1 + 1e-9 ? range : double.PositiveInfinity;
    }

    private static double Cast(PlanarPose ray, (double X, double Y, double Radius) pole)
    {
        (double sin, double cos) = Math.SinCos(ray.Yaw);
        double ahead = (cos * (pole.X - ray.X)) + (sin * (pole.Y - ray.Y)), aside = (cos * (pole.Y - ray.Y)) - (sin * (pole.X - ray.X));
        return ahead > 0 && Math.Abs(aside) < pole.Radius
            ? ahead - Math.Sqrt((pole.Radius * pole.Radius) - (aside * aside))
            : double.PositiveInfinity;
    }
}
