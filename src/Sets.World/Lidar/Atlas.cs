namespace Sets.World;

/// <summary>
/// What a lidar has met, out to its whole range and long after the robot has left, so that a dead end stays one. It is coarser than the
/// <see cref="ScanGrid"/>, and only routes are found on it.
/// </summary>
internal sealed class Atlas
{
    /// <summary>Every scan is weighed against every mark. Beyond so many, the farther half is forgotten.</summary>
    private const int MostMarks = 40_000;

    /// <summary>In cells. The robot may stray a quarter of it from the middle.</summary>
    private const int Side = 1 << 14;

    private Window _window;
    private Marks? _marks;

    public IEnumerable<(double X, double Y)> Points => _marks?.Points ?? [];

    /// <summary>It changes the beams' sight, so it comes before the grid's own marks.</summary>
    public void Add(Sweep sweep, PlanarPose robot, GridNeeds needs)
    {
        double cell = 2.5 * needs.Resolution;
        (double column, double row) = _window.ToCells(robot.X, robot.Y);
        if (_marks is null || cell != _window.Resolution || Math.Max(Math.Abs(column - (Side / 2)), Math.Abs(row - (Side / 2))) > Side / 4)
        {
            _window = About(Side);
            _marks = _marks?.In(_window) ?? new Marks(_window);
        }

        _marks.Add(sweep);
        if (_marks.Count > MostMarks)
        {
            double middle =
                Points.Select(at => Math.Max(Math.Abs(at.X - robot.X), Math.Abs(at.Y - robot.Y))).Order().ElementAt(MostMarks / 2);
            _marks = _marks.In(About(2 * (int)(middle / cell))).In(_window);
        }

        Window About(int side) => new((long)(robot.X / cell) - (side / 2), (long)(robot.Y / cell) - (side / 2), side, cell);
    }
}
