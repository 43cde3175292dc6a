namespace Sets.World;

/// <summary>A ground robot, as a way is found for it.</summary>
/// <param name="Shape">Its outline.</param>
/// <param name="Margin">Metres that it keeps clear round that.</param>
/// <param name="Reach">Metres that one plan can cover.</param>
/// <param name="Tolerance">Metres from a goal at which it has arrived.</param>
/// <param name="CostWeight">What a metre of ground of cost 100 counts for, beyond its length.</param>
internal sealed record Traveller(Polygon Shape, double Margin, double Reach, double Tolerance, double CostWeight)
{
    /// <summary>The least clearance of its middle in a gap that it can pass.</summary>
    public double Narrowest => (Math.Min(Shape.Width, Shape.Length) / 2) + Margin;

    /// <summary>The side of a cell that tells such a gap from a narrower one.</summary>
    public double Cell => Narrowest / 3.3;
}

/// <summary>All that is known to be in the way. Ground that no sensor has seen is taken to be open. It never changes.</summary>
/// <param name="Map">The hazards and costs of the map, if there is one.</param>
/// <param name="Points">What sensors have met.</param>
internal sealed record Surroundings(HazardMap Map, (double X, double Y)[] Points)
{
    /// <summary>Obstacles that stand still.</summary>
    public (double X, double Y, double Radius)[] Discs { get; init; } = [];

    /// <summary>Places that held the robot up.</summary>
    public (double X, double Y)[] Shunned { get; init; } = [];
}

/// <summary>How hard each place in a box is for a robot to cross, whichever way it faces.</summary>
internal sealed class Terrain
{
    /// <summary>The points are drawn on at most so many cells.</summary>
    private const int MostCells = 500_000;

    /// <summary>What a metre costs more: against a hazard, for want of room to turn, and at a shunned place.</summary>
    private const double Unease = 2, Cramp = 4, Shame = 12;

    private readonly Surroundings _known;
    private readonly Traveller _robot;
    private readonly HazardMap _sensed;
    private readonly (double X, double Y, double Radius)[] _discs;
    private readonly double _narrowest, _turning, _ample;

    public Terrain(Surroundings known, Traveller robot, Box box)
    {
        _known = known;
        _robot = robot;
        _narrowest = robot.Narrowest;
        _turning = Math.Max(robot.Shape.Radius + robot.Margin, 1.2 * _narrowest);
        _ample = 2.2 * _turning;
        box = box.Grown(_ample);
        _discs = Array.FindAll(known.Discs, disc => box.Grown(disc.Radius).Holds(disc.X, disc.Y));
        _sensed = Draw(Array.FindAll(known.Points, point => box.Holds(point.X, point.Y)));
    }

    /// <summary>Below this the robot cannot pass. It allows for a cell whose centre is off the middle of a gap.</summary>
    public double LeastClearance => _narrowest - (_robot.Cell / 2);

    /// <summary>Metres to the nearest thing, as far as that matters; negative within one.</summary>
    public double Clearance(double x, double y)
    {
        double least = _known.Map == HazardMap.Open ? _ample : Math.Min(_known.Map.Distance(x, y), _ample);
        least = _sensed == HazardMap.Open ? least : Math.Min(least, _sensed.Distance(x, y));
        foreach ((double atX, double atY, double radius) in _discs)
        {
            least = Math.Min(least, Math.Sqrt(((x - atX) * (x - atX)) + ((y - atY) * (y - atY))) - radius);
        }

        return least;
    }

    /// <summary>What a metre counts for at a place with some clearance: 1 in the open.</summary>
    public double Slowness(double x, double y, double clearance)
    {
        double unease = Math.Clamp((_ample - clearance) / (_ample - _narrowest), 0, 1);
        double cramp = Math.Clamp((_turning - clearance) / (_turning - _narrowest), 0, 1.5);
        double slowness = 1 + (Unease * unease * unease) + (Cramp * cramp * cramp) + (_robot.CostWeight * _known.Map.CostAt(x, y));
        foreach ((double atX, double atY) in _known.Shunned)
        {
            slowness += Shame * Math.Max(1 - ((((x - atX) * (x - atX)) + ((y - atY) * (y - atY))) / (_turning * _turning)), 0);
        }

        return slowness;
    }

    /// <summary>Whether the robot could stand within half of its tolerance of a point that is itself in no hazard.</summary>
    public bool HasRoomAt(double x, double y) => Clearance(x, y) > Math.Max(_narrowest - (_robot.Tolerance / 2), 0);

    private HazardMap Draw((double X, double Y)[] points)
    {
        if (points.Length == 0)
        {
            return HazardMap.Open;
        }

        Tiling tiling = Box.Round(points).Grown(_ample).Tiled(_robot.Cell / 2, MostCells);
        var cells = new CellMask(tiling.Columns, tiling.Rows, points.Select(point => tiling.CellOf(point.X, point.Y)));
        return new HazardMap(cells, tiling.Side, new PlanarPose(tiling.Left, tiling.Bottom, 0));
    }
}
