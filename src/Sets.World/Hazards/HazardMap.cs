using System.Runtime.CompilerServices;

namespace Sets.World;

/// <summary>
/// Ground that a robot must keep off: a thresholded occupancy grid with its distance field, and perhaps further such layers. Immutable,
/// so a search keeps the map that it began with while the next is built on another thread. Lengths are metres in the frame of
/// <see cref="Origin"/>.
/// </summary>
public sealed class HazardMap
{
    private readonly Lazy<DistanceField> _field;
    private readonly double _cos, _sin, _cellsPerMetre;

    // The field, once a look-up has found it built.
    private DistanceField? _built;

    /// <param name="cells">The blocked cells.</param>
    /// <param name="resolution">The side of a cell.</param>
    /// <param name="origin">The pose of the outer corner of cell (0, 0).</param>
    /// <param name="previous">A map whose distance field is taken over if its cells are the same.</param>
    internal HazardMap(CellMask cells, double resolution, PlanarPose origin, HazardMap? previous = null)
        : this(cells, resolution, origin, previous?.Cells.HasSameCells(cells) == true ? previous._field : FieldOf(cells))
    {
    }

    private HazardMap(CellMask cells, double resolution, PlanarPose origin, Lazy<DistanceField> field)
    {
        Cells = cells;
        Resolution = resolution;
        Origin = origin;
        _field = field;
        _cellsPerMetre = 1 / resolution;
        (_sin, _cos) = Math.SinCos(origin.Yaw);
    }

    /// <summary>No hazard anywhere.</summary>
    public static HazardMap Open { get; } = new(new CellMask([0], 1, new HazardRule(100, UnknownIsHazard: false)), 1e6, default);

    /// <summary>The first layer's, as are the resolution and the origin.</summary>
    internal CellMask Cells { get; }

    /// <summary>Those of the blocked cells that are known to be occupied. Null if that is all of them.</summary>
    internal CellMask? OccupiedCells { get; init; }

    public double Resolution { get; }

    internal PlanarPose Origin { get; }

    /// <summary>Ground that is costly but no hazard, as a map for each cost that the robot asked for.</summary>
    public HazardMap[] Grades { get; internal init; } = [];

    /// <summary>The first layer's occupancies, if any of them is a cost: above 0, and no hazard.</summary>
    internal sbyte[]? Costs { get; init; }

    /// <summary>Those of the first layer; none for open ground.</summary>
    internal IEnumerable<(double X, double Y)> Corners => Enumerable.Range(0, this == Open ? 0 : 4)
        .Select(i => Origin.Compose(new(i % 2 * Cells.Width * Resolution, i / 2 * Cells.Height * Resolution, 0)))
        .Select(corner => (corner.X, corner.Y));

    /// <summary>Whether <see cref="Distance"/> answers without first building a field.</summary>
    public bool IsPrepared => _field.IsValueCreated && Next?.IsPrepared != false;

    /// <summary>Each grid as a map of its own.</summary>
    internal IEnumerable<HazardMap> Layers => Next is null ? [this] : [Altered(Cells, OccupiedCells, null), .. Next.Layers];

    /// <summary>
    /// The same ground with only its occupied cells as hazards, and neither the unknown ones nor what is off the map. It shares the
    /// distance field, so its exact tests and <see cref="DistanceAtLeast"/> hold, but its <see cref="Distance"/> is this map's.
    /// </summary>
    public HazardMap Occupied =>
        field ??= OccupiedCells is null && Next is null ? this : Altered(OccupiedCells ?? Cells, null, Next?.Occupied);

    private HazardMap? Next { get; init; }

    /// <summary>Builds the distance field. Checks are right without it, only slower, so a large map is in force while this runs.</summary>
    internal HazardMap Prepared()
    {
        _ = _field.Value;
        Array.ForEach(Grades, grade => grade.Prepared());
        Next?.Prepared();
        return this;
    }

    /// <summary>The hazards of both maps, which are in the same frame, with the grades of this one. Copies nothing.</summary>
    internal HazardMap With(HazardMap other) => this == Open ? other : Altered(Cells, OccupiedCells, Next?.With(other) ?? other);

    /// <summary>The same map seen from another frame, in which this map's frame has the given pose. Copies nothing.</summary>
    internal HazardMap SeenFrom(PlanarPose frame) => frame == default ? this : new(Cells, Resolution, frame.Compose(Origin), _field)
    {
        OccupiedCells = OccupiedCells,
        Costs = Costs,
        Grades = [.. Grades.Select(grade => grade.SeenFrom(frame))],
        Next = Next?.SeenFrom(frame),
    };

    /// <summary>Without the cells that a shape touches. It shares the distance field, as <see cref="Occupied"/> does.</summary>
    internal HazardMap WithoutCellsUnder(PlanarPose pose, Polygon shape)
    {
        HashSet<(int, int)> cells = CellsUnder(pose, shape);
        return Altered(Cells.Without(cells), OccupiedCells?.Without(cells), Next?.WithoutCellsUnder(pose, shape));
    }

    /// <summary>Whether a point is beyond the edge of a map whose outside is a hazard.</summary>
    public bool IsOffMap(double x, double y) => Cells.OutsideIsBlocked && !Covers(x, y);

    internal bool Covers(double x, double y) =>
        ToGrid(x, y) is ( >= 0 and var column, >= 0 and var row) && column < Cells.Width && row < Cells.Height;

    /// <summary>From 0 to 1.</summary>
    internal double CostAt(double x, double y) => Costs is not null && Covers(x, y) && ToGrid(x, y) is var (column, row)
        ? Math.Clamp((int)Costs[((int)row * Cells.Width) + (int)column], 0, 100) / 100.0
        : 0;

    /// <summary>The signed distance to the nearest hazard, negative inside one. Continuous: for rewards, gradients and plots.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public double Distance(double x, double y)
    {
        (double column, double row) = ToGrid(x, y);
        double distance = (_built ?? _field.Value).Interpolate(column, row) * Resolution;
        return Next is null ? distance : Math.Min(distance, Next.Distance(x, y));
    }

    /// <summary>A bound that the distance to the nearest hazard is never below, for one look-up a layer.</summary>
    public double DistanceAtLeast(double x, double y)
    {
        (double column, double row) = ToGrid(x, y);
        double bound = _built is { } built ? built.AtLeast(column, row) * Resolution : BoundUnlessBuilt(column, row);
        return Next is null ? bound : Math.Min(bound, Next.DistanceAtLeast(x, y));
    }

    /// <summary>Whether a shape, grown and put at a pose, touches any blocked cell. Exact. A pose that is not finite touches.</summary>
    internal bool Touches(PlanarPose pose, Polygon shape, in Growth growth = default) => Touches(new Facing(pose), shape, growth);

    internal bool Touches(in Facing pose, Polygon shape, in Growth growth)
    {
        Raster.Placement at = Place(pose);
        if (!double.IsFinite(at.X + at.Y + at.Sin + growth.Margin + growth.Ahead + growth.Aside))
        {
            return true;
        }

        foreach (Convex part in shape.Parts)
        {
            if (Touches(part, growth, at))
            {
                return true;
            }
        }

        return Next?.Touches(pose, shape, growth) == true;
    }

    /// <summary>Whether a disc touches any blocked cell. Exact.</summary>
    public bool TouchesDisc(double centreX, double centreY, double radius) =>
        TouchesDiscHere(centreX, centreY, radius) || Next?.TouchesDisc(centreX, centreY, radius) == true;

    /// <summary>The blocked cells of this layer that a shape touches. The ground off the map has no cells.</summary>
    internal HashSet<(int Column, int Row)> CellsUnder(PlanarPose pose, Polygon shape)
    {
        HashSet<(int Column, int Row)> cells = [];
        foreach (Convex part in shape.Parts)
        {
            var raster = new Raster(part, default, Place(new Facing(pose)), _cellsPerMetre, new Raster.Bound[part.Sides.Length]);
            for (int row = Math.Max(raster.FirstRow, 0); row <= Math.Min(raster.LastRow, Cells.Height - 1); row++)
            {
                (int first, int last) = raster.Columns(row);
                for (int column = Math.Max(first, 0); column <= Math.Min(last, Cells.Width - 1); column++)
                {
                    if (Cells[column, row])
                    {
                        cells.Add((column, row));
                    }
                }
            }
        }

        return cells;
    }

    private double BoundUnlessBuilt(double column, double row) => ReferenceEquals(this, Open) ? double.MaxValue
        : _field.IsValueCreated ? (_built = _field.Value).AtLeast(column, row) * Resolution
        : double.MinValue;

    private static Lazy<DistanceField> FieldOf(CellMask cells) => new(() => new DistanceField(cells));

    private bool Touches(Convex part, in Growth growth, in Raster.Placement at) =>
        new Raster(part, growth, at, _cellsPerMetre, stackalloc Raster.Bound[part.Sides.Length]).Touches(Cells);

    private bool TouchesDiscHere(double centreX, double centreY, double radius)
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

    private HazardMap Altered(CellMask cells, CellMask? occupied, HazardMap? next) =>
        new(cells, Resolution, Origin, _field) { OccupiedCells = occupied, Costs = Costs, Grades = Grades, Next = next };

    private Raster.Placement Place(in Facing pose)
    {
        (double x, double y) = ToGrid(pose.X, pose.Y);
        return new(x, y, (pose.Sin * _cos) - (pose.Cos * _sin), (pose.Cos * _cos) + (pose.Sin * _sin));
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private (double X, double Y) ToGrid(double x, double y)
    {
        double dx = x - Origin.X, dy = y - Origin.Y;
        return (((_cos * dx) + (_sin * dy)) * _cellsPerMetre, ((_cos * dy) - (_sin * dx)) * _cellsPerMetre);
    }
}
