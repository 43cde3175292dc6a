namespace Sets.Robots.Tracked;

/// <summary>
/// The way round an obstacle, to a goal straight beyond it: the cost to go, in metres, from each cell of a small grid about the driver's
/// line. It takes the vehicle for a disc and forgets its dynamics, so it only guides the search, and decides nothing about safety.
/// </summary>
internal sealed class Detour
{
    /// <summary>The grid, in cells: to the goal, behind the start, and to each side of the line.</summary>
    private const int Ahead = 48, Behind = 10, Aside = 28;
    private const int Columns = Behind + Ahead + 1, Rows = (2 * Aside) + 1, Start = (Aside * Columns) + Behind;

    /// <summary>What a metre costs where the vehicle just fits, where it does not, and for ending that far short of the goal.</summary>
    private const double TightCost = 12, BlockedCost = 30, ShortfallCost = 3;

    /// <summary>The cells along the way to the point that is steered for.</summary>
    private const int LookAhead = 7;

    private readonly double[] _cost = new double[Columns * Rows];
    private readonly int[] _next = new int[Columns * Rows];
    private readonly PlanarPose _line;
    private readonly double _cell, _sin, _cos;

    private Detour(TrackedVehicle vehicle, HazardMap map, PlanarPose line, double spare)
    {
        _line = line;
        _cell = vehicle.DetourReach * Math.Max(vehicle.Length, vehicle.Width) / Ahead;
        (_sin, _cos) = Math.SinCos(line.Yaw);
        double fits = (vehicle.Width / 2) + vehicle.Margin + spare - (_cell / 2);
        double roomy = vehicle.Shape.Radius + (vehicle.Width / 3) + vehicle.Margin + spare;
        double[] rates = new double[_cost.Length];
        for (int cell = 0; cell < rates.Length; cell++)
        {
            PlanarPose centre = CentreOf(cell);
            double gap = map.Distance(centre.X, centre.Y);
            double shortfall = _cell * double.Hypot(Columns - 1 - (cell % Columns), Aside - (cell / Columns));
            double tightness = Math.Max((roomy - gap) / (roomy - fits), 0);
            rates[cell] = gap < fits ? BlockedCost : double.Lerp(1, TightCost, tightness * tightness * tightness);
            _cost[cell] = gap < fits ? double.MaxValue : ShortfallCost * shortfall;
            _next[cell] = cell;
        }

        Spread(rates);
    }

    /// <summary>Null if no way leads even half-way to the goal, as before a wide wall or in a dead end.</summary>
    /// <param name="vehicle">The constants.</param>
    /// <param name="map">A map that is prepared.</param>
    /// <param name="line">Where the vehicle is, and the heading that the driver wants.</param>
    /// <param name="spare">Metres that a gap must leave on each side, beyond the margin.</param>
    public static Detour? Find(TrackedVehicle vehicle, HazardMap map, PlanarPose line, double spare)
    {
        var detour = new Detour(vehicle, map, line, spare);
        return detour.Follow(Start, int.MaxValue) % Columns >= Behind + (Ahead / 2) ? detour : null;
    }

    /// <summary>Whether a vehicle has left the grid, or come to the end of the way.</summary>
    public bool IsOverAt(PlanarPose pose) => ToGrid(pose) is ( <= 0 or >= Columns - 1, _) or (_, <= 0 or >= Rows - 1)
        || Follow(CellAt(pose), LookAhead) == Follow(Start, int.MaxValue);

    public double CostToGo(PlanarPose pose)
    {
        (double x, double y) = ToGrid(pose);
        int column = Math.Min((int)x, Columns - 2), row = Math.Min((int)y, Rows - 2), cell = (row * Columns) + column;
        return double.Lerp(
            double.Lerp(_cost[cell], _cost[cell + 1], x - column),
            double.Lerp(_cost[cell + Columns], _cost[cell + Columns + 1], x - column),
            y - row);
    }

    /// <summary>The angle from a vehicle's heading to a point a little along the way.</summary>
    public double Bearing(PlanarPose pose)
    {
        PlanarPose point = CentreOf(Follow(CellAt(pose), LookAhead));
        return PlanarPose.Wrap(Math.Atan2(point.Y - pose.Y, point.X - pose.X) - pose.Yaw);
    }

    /// <summary>Dijkstra's algorithm, from every cell at which a way may end.</summary>
    private void Spread(double[] rates)
    {
        var open = new PriorityQueue<int, double>(_cost.Index().Where(cell => cell.Item < double.MaxValue));
        while (open.TryDequeue(out int cell, out double cost))
        {
            for (int around = 0; around < 9 && cost <= _cost[cell]; around++)
            {
                int right = (around % 3) - 1, up = (around / 3) - 1, other = cell + (up * Columns) + right;
                if ((uint)((cell % Columns) + right) < Columns && (uint)other < _cost.Length
                    && cost + (_cell * Math.Sqrt((right * right) + (up * up)) * rates[other]) is var through && through < _cost[other])
                {
                    _cost[other] = through;
                    _next[other] = cell;
                    open.Enqueue(other, through);
                }
            }
        }
    }

    private int Follow(int cell, int steps)
    {
        for (; steps > 0 && _next[cell] != cell; steps--)
        {
            cell = _next[cell];
        }

        return cell;
    }

    private PlanarPose CentreOf(int cell) => _line.Compose(new(((cell % Columns) - Behind) * _cell, ((cell / Columns) - Aside) * _cell, 0));

    private int CellAt(PlanarPose pose)
    {
        (double column, double row) = ToGrid(pose);
        return ((int)(row + 0.5) * Columns) + (int)(column + 0.5);
    }

    /// <summary>The nearest point of the grid. NaN is its corner.</summary>
    private (double Column, double Row) ToGrid(PlanarPose pose)
    {
        double dx = (pose.X - _line.X) / _cell, dy = (pose.Y - _line.Y) / _cell;
        return (Math.Min(double.MaxNumber(Behind + (_cos * dx) + (_sin * dy), 0), Columns - 1),
            Math.Min(double.MaxNumber(Aside + (_cos * dy) - (_sin * dx), 0), Rows - 1));
    }
}
