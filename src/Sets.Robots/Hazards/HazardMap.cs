namespace Sets.Robots.Hazards;

/// <summary>
/// Ground that a robot must keep off: a thresholded occupancy grid with its distance field. Immutable, so a search keeps
/// the map that it began with while the next is built on another thread. Lengths are metres in the frame of <see cref="Origin"/>.
/// </summary>
internal sealed class HazardMap
{
    private readonly Lazy<DistanceField> _field;
    private readonly double _cos, _sin, _cellsPerMetre;

    /// <param name="cells">The blocked cells.</param>
    /// <param name="resolution">The side of a cell.</param>
    /// <param name="origin">The pose of the outer corner of cell (0, 0).</param>
    /// <param name="previous">A map whose distance field is taken over if its cells are the same.</param>
    public HazardMap(CellMask cells, double resolution, PlanarPose origin, HazardMap? previous = null)
    {
        bool same = previous is not null && (ReferenceEquals(cells, previous.Cells) || cells.HasSameCells(previous.Cells));
        (Cells, _field) = same ? (previous!.Cells, previous._field) : (cells, new Lazy<DistanceField>(() => new DistanceField(cells)));
        (Resolution, Origin, _cellsPerMetre) = (resolution, origin, 1 / resolution);
        (_sin, _cos) = Math.SinCos(origin.Yaw);
    }

    /// <summary>No hazard anywhere.</summary>
    public static HazardMap Open { get; } = new(new CellMask([0], 1, new HazardRule(100, UnknownIsHazard: false)), 1e6, default);

    public CellMask Cells { get; }

    public double Resolution { get; }

    public PlanarPose Origin { get; }

    /// <summary>Whether <see cref="Distance"/> answers without first building the field.</summary>
    public bool IsPrepared => _field.IsValueCreated;

    /// <summary>Builds the distance field. Checks are right without it, only slower, so a large map is in force while this runs.</summary>
    public HazardMap Prepared()
    {
        _ = _field.Value;
        Array.ForEach(Grades, grade => grade.Prepared());
        return this;
    }

    /// <summary>Ground that is costly but no hazard, as a map for each cost that the robot asked for.</summary>
    public HazardMap[] Grades { get; init; } = [];

    /// <summary>The same map seen from another frame, in which this map's frame has the given pose. Copies nothing.</summary>
    public HazardMap SeenFrom(PlanarPose frame) => frame == default
        ? this
        : new(Cells, Resolution, frame.Compose(Origin), this) { Grades = [.. Grades.Select(grade => grade.SeenFrom(frame))] };

    public bool Covers(double x, double y) =>
        ToGrid(x, y) is ( >= 0 and var column, >= 0 and var row) && column < Cells.Width && row < Cells.Height;

    /// <summary>The signed distance to the nearest hazard, negative inside one. Continuous: for rewards, gradients and plots.</summary>
    public double Distance(double x, double y)
    {
        (double column, double row) = ToGrid(x, y);
        return _field.Value.Interpolate(column, row) * Resolution;
    }

    /// <summary>A bound that the distance to the nearest hazard is never below, for one look-up.</summary>
    public double DistanceAtLeast(double x, double y)
    {
        (double column, double row) = ToGrid(x, y);
        return ReferenceEquals(this, Open) ? double.MaxValue
            : IsPrepared ? _field.Value.AtLeast(column, row) * Resolution
            : double.MinValue;
    }

    /// <summary>Whether a rectangle, centred on a pose, touches any blocked cell. Exact. A pose that is not finite touches.</summary>
    public bool Touches(PlanarPose pose, double halfLength, double halfWidth)
    {
        (double x, double y) = ToGrid(pose.X, pose.Y);
        (double s, double c) = Math.SinCos(pose.Yaw - Origin.Yaw);
        if (!double.IsFinite(x + y + s + halfLength + halfWidth))
        {
            return true;
        }

        // By separating axes, a cell touches when its centre is within reach along the grid's two axes and the rectangle's two.
        // Along a row each of the three that involve x is an interval. The nudge keeps the divisions finite.
        (c, s) = (Math.Abs(c) < 1e-9 ? 1e-9 : c, Math.Abs(s) < 1e-9 ? 1e-9 : s);
        double a = halfLength * _cellsPerMetre, b = halfWidth * _cellsPerMetre, absC = Math.Abs(c), absS = Math.Abs(s);
        double reachX = (a * absC) + (b * absS) + 0.5, reachY = (a * absS) + (b * absC) + 0.5, cell = 0.5 * (absC + absS);
        double along = (a + cell) / absC, alongSlope = -s / c, across = (b + cell) / absS, acrossSlope = c / s;
        (x, y) = (x - 0.5, y - 0.5);
        if (Cells.OutsideIsBlocked && (y - reachY <= -1 || y + reachY >= Cells.Height))
        {
            return true;
        }

        int lastRow = Math.Min((int)Math.Floor(y + reachY), Cells.Height - 1);
        for (int row = Math.Max((int)Math.Ceiling(y - reachY), 0); row <= lastRow; row++)
        {
            double p = (row - y) * alongSlope, q = (row - y) * acrossSlope;
            double low = double.MaxNative(-reachX, double.MaxNative(p - along, q - across));
            double high = double.MinNative(reachX, double.MinNative(p + along, q + across));
            if (Cells.AnyInRow(row, (int)Math.Ceiling(x + low), (int)Math.Floor(x + high)))
            {
                return true;
            }
        }

        return false;
    }

    /// <summary>
    /// How far hazards reach into a rectangle: over the blocked cells in it, the sum of the cell's depth in the rectangle
    /// times its depth in the hazard. The first factor grows as a thin wall is driven over, the second as a wide hazard is entered.
    /// </summary>
    public double Intrusion(PlanarPose pose, double halfLength, double halfWidth)
    {
        (double x, double y) = ToGrid(pose.X, pose.Y);
        (double s, double c) = Math.SinCos(pose.Yaw - Origin.Yaw);
        double a = (halfLength * _cellsPerMetre) + 0.75, b = (halfWidth * _cellsPerMetre) + 0.75, sum = 0;
        int reach = (int)Math.Sqrt((a * a) + (b * b)) + 1;
        for (int j = -reach; j <= reach; j++)
        {
            for (int i = -reach; i <= reach; i++)
            {
                double column = Math.Floor(x) + i, row = Math.Floor(y) + j, dx = column + 0.5 - x, dy = row + 0.5 - y;
                double depth = Math.Min(a - Math.Abs((c * dx) + (s * dy)), b - Math.Abs((c * dy) - (s * dx)));
                if (depth > 0 && Cells[(int)column, (int)row])
                {
                    sum += depth * (0.5 - _field.Value.Interpolate(column + 0.5, row + 0.5));
                }
            }
        }

        return double.IsFinite(x + y + s) ? sum : double.NaN;
    }

    /// <summary>Whether a disc touches any blocked cell. Exact.</summary>
    public bool TouchesDisc(double centreX, double centreY, double radius)
    {
        if (DistanceAtLeast(centreX, centreY) > radius)
        {
            return false;
        }

        (double x, double y) = ToGrid(centreX, centreY);
        double r = radius * _cellsPerMetre;
        if (!double.IsFinite(x + y + r) || (Cells.OutsideIsBlocked && (y - r < 0 || y + r >= Cells.Height)))
        {
            return true;
        }

        for (int row = Math.Max((int)Math.Floor(y - r), 0); row <= Math.Min(y + r, Cells.Height - 1); row++)
        {
            double gap = Math.Max(0, Math.Abs(row + 0.5 - y) - 0.5), half = Math.Sqrt(Math.Max(0, (r * r) - (gap * gap)));
            if (Cells.AnyInRow(row, (int)Math.Floor(x - half), (int)Math.Floor(x + half)))
            {
                return true;
            }
        }

        return false;
    }

    private (double X, double Y) ToGrid(double x, double y)
    {
        double dx = x - Origin.X, dy = y - Origin.Y;
        return (((_cos * dx) + (_sin * dy)) * _cellsPerMetre, ((_cos * dy) - (_sin * dx)) * _cellsPerMetre);
    }
}
