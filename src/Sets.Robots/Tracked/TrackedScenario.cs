namespace Sets.Robots.Tracked;

/// <summary>The ground that the simulated vehicle drives on when <c>sim.map</c> is empty.</summary>
internal enum Course
{
    /// <summary>A walled yard with pillars, a gate and a wall's end, each a little on the driver's line.</summary>
    Yard,

    /// <summary>Free ground well beyond the route.</summary>
    Open,
}

/// <summary>The tracked vehicle's own <c>sim.*</c> parameters, and the built-in courses.</summary>
internal sealed class TrackedScenario(Declarations p)
{
    private const int MostValues = 100_000;

    private static readonly Interval Coordinates = new(-1e7, 1e7);

    private static readonly (double X, double Y, double Radius)[] Pillars =
        [(2.4, 0.22, 0.25), (4.3, -0.3, 0.3), (3.4, 1.6, 0.35), (1.3, -1.1, 0.2), (8.0, 3.55, 0.22), (5.4, 3.0, 0.25), (9.6, 0.9, 0.3)];

    private static readonly (double Left, double Bottom, double Right, double Top)[] Walls =
        [(6.0, -2, 6.15, -0.1), (6.0, 0.65, 6.15, 2.2), (-1, 2.2, 7.75, 2.35), (2.4, 3.4, 2.55, 5)];

    public PlanarPose Start { get; } = p.Reals("sim.start", "x, y, yaw.", length: 3, range: Coordinates, readOnly: true) is var start
        ? new PlanarPose(start[0], start[1], start[2])
        : default;

    /// <summary>Every lap of it.</summary>
    public IReadOnlyList<double> Route { get; } = Repeat(
        p.Reals("sim.route", "The driver's x, y pairs.", groupOf: 2, range: Coordinates, readOnly: true),
        p.Integer("sim.laps", "How many times the route is driven.", new(1, 1000), readOnly: true));

    public double Speed { get; } = p.Real("sim.speed", "The driver's speed on course, in m/s.", new(0, 100), readOnly: true);

    public Course Course { get; } = p.Choice<Course>("sim.course", "The ground when sim.map is empty.", readOnly: true);

    public bool IsAssisted { get; } = p.Flag("sim.assisted", "False gives the vehicle the driver's own commands.", readOnly: true);

    /// <summary>The start, and then the route.</summary>
    public IEnumerable<(double X, double Y)> Waypoints => Route.Chunk(2).Select(pair => (pair[0], pair[1])).Prepend((Start.X, Start.Y));

    public Grid DrawCourse(PlanarPose? goal = null) => Course == Course.Yard
        ? Grid.Draw(new(-1, -2, 0), 12, 7, 0.025, IsInYardHazard)
        : DrawOpenGround(goal is { } end ? [(Start.X, Start.Y), (end.X, end.Y)] : [.. Waypoints]);

    private static double[] Repeat(double[] route, int laps) => route.Length * laps <= MostValues
        ? [.. Enumerable.Repeat(route, laps).SelectMany(lap => lap)]
        : throw new BadInputException($"sim.route times sim.laps is past the limit of {MostValues} values");

    private static bool IsInYardHazard(double x, double y) => x is < -0.9 or > 10.9 || y is < -1.9 or > 4.9
        || Array.Exists(Pillars, pillar => double.Hypot(x - pillar.X, y - pillar.Y) < pillar.Radius)
        || Array.Exists(Walls, wall => x > wall.Left && x < wall.Right && y > wall.Bottom && y < wall.Top);

    private static Grid DrawOpenGround((double X, double Y)[] points)
    {
        const double Border = 50, Cells = 100;
        double left = points.Min(point => point.X) - Border, bottom = points.Min(point => point.Y) - Border;
        double side = Border + Math.Max(points.Max(point => point.X) - left, points.Max(point => point.Y) - bottom);
        return Grid.Draw(new(left, bottom, 0), side, side, side / Cells, (_, _) => false);
    }
}
