namespace Sets.World;

/// <summary>
/// A* from a goal to the robot, over all that is known. It works a number of cells at a time, so a large map never holds a beat up, and
/// it keeps only the cells that it has met.
/// </summary>
internal sealed class RouteSearch
{
    private const int MostCells = 4_000_000, PageBits = 5, PageSide = 1 << PageBits;

    /// <summary>The cells along one edge. A straight way across open ground takes a new page every few of them.</summary>
    private const int MostAlong = 1 << 14;

    /// <summary>The straight line counts for this much. A route may be longer by as much, and takes far fewer cells.</summary>
    private const float Greed = 1.25f;

    private static readonly (int Column, int Row)[] Steps = [(1, 0), (0, 1), (-1, 0), (0, -1), (1, 1), (-1, 1), (-1, -1), (1, -1)];

    private readonly PriorityQueue<(int Column, int Row), float> _open = new();
    private readonly Cell[]?[] _pages;
    private readonly Traveller _robot;
    private readonly Tiling _tiling;
    private readonly (double X, double Y) _from, _goal;
    private readonly (int Column, int Row) _last;
    private readonly int _pagesAcross;
    private readonly double _startClearance;

    public RouteSearch(Surroundings known, Traveller robot, (double X, double Y) from, (double X, double Y) goal)
    {
        IEnumerable<(double X, double Y)> discs =
            known.Discs.SelectMany(disc => ((double[])[-disc.Radius, disc.Radius]).Select(by => (disc.X + by, disc.Y + by)));
        Box box = Box.Round([from, goal, .. known.Points, .. known.Map.Corners, .. discs]).Grown(5 * robot.Shape.Radius);
        (_robot, _from, _goal) = (robot, from, goal);
        _tiling = box.Tiled(Math.Max(robot.Cell, Math.Max(box.Width, box.Height) / MostAlong), MostCells);
        _pagesAcross = (_tiling.Columns >> PageBits) + 1;
        _pages = new Cell[]?[_pagesAcross * ((_tiling.Rows >> PageBits) + 1)];
        Terrain = new Terrain(known, robot, box);
        _startClearance = Terrain.Clearance(from.X, from.Y);
        _last = _tiling.CellOf(from.X, from.Y);
        (int column, int row) = _tiling.CellOf(goal.X, goal.Y);
        At(column, row) = new Cell { Slowness = 1, Step = -1 };
        _open.Enqueue((column, row), 0);
    }

    public Terrain Terrain { get; }

    public bool IsOver => _open.Count == 0;

    /// <summary>Null until it is over, and then if there is none.</summary>
    public Route? Found { get; private set; }

    public void Work(int cells)
    {
        while (cells-- > 0 && _open.TryDequeue(out (int Column, int Row) at, out _))
        {
            ref Cell here = ref At(at.Column, at.Row);
            if (at == _last)
            {
                Found = new Route([_from, .. Trace(at).Skip(1), _goal], _robot.Cell);
                _open.Clear();
            }
            else if (!here.IsClosed)
            {
                here.IsClosed = true;
                Spread(at.Column, at.Row, here.Cost);
            }
        }
    }

    private void Spread(int fromColumn, int fromRow, float cost)
    {
        for (int step = 0; step < Steps.Length; step++)
        {
            int column = fromColumn + Steps[step].Column, row = fromRow + Steps[step].Row;
            if ((uint)column >= _tiling.Columns || (uint)row >= _tiling.Rows)
            {
                continue;
            }

            ref Cell next = ref At(column, row);
            if (next.Slowness == 0)
            {
                next = new Cell { Slowness = (float)SlownessOf(column, row), Cost = float.PositiveInfinity };
            }

            float through = cost + (next.Slowness * (step < 4 ? 1 : MathF.Sqrt(2)));
            if (through < next.Cost && !next.IsClosed)
            {
                (next.Cost, next.Step) = (through, (sbyte)step);
                float across = column - _last.Column, up = row - _last.Row;
                _open.Enqueue((column, row), through + (Greed * MathF.Sqrt((across * across) + (up * up))));
            }
        }
    }

    /// <summary>The robot may start, and its goal may lie, nearer to a hazard than it would pass.</summary>
    private double SlownessOf(int column, int row)
    {
        (double x, double y) = _tiling.CentreOf(column, row);
        double clearance = Terrain.Clearance(x, y);
        bool isOpen = clearance >= Terrain.LeastClearance || (column, row) == _last
            || (clearance > 0 && Route.Between((x, y), _goal) < _robot.Tolerance)
            || (clearance >= _startClearance - (_robot.Cell / 2)
                && Route.Between((x, y), _from) < _robot.Narrowest + _tiling.Side - Math.Min(_startClearance, 0));
        return isOpen ? Terrain.Slowness(x, y, clearance) : double.PositiveInfinity;
    }

    private IEnumerable<(double X, double Y)> Trace((int Column, int Row) at)
    {
        while (At(at.Column, at.Row).Step is >= 0 and var step)
        {
            yield return _tiling.CentreOf(at.Column, at.Row);
            at = (at.Column - Steps[step].Column, at.Row - Steps[step].Row);
        }
    }

    private ref Cell At(int column, int row)
    {
        Cell[] page = _pages[((row >> PageBits) * _pagesAcross) + (column >> PageBits)] ??= new Cell[PageSide * PageSide];
        return ref page[((row & (PageSide - 1)) << PageBits) | (column & (PageSide - 1))];
    }

    /// <summary>One that has not been met has no slowness.</summary>
    private struct Cell
    {
        public float Cost, Slowness;
        public sbyte Step;
        public bool IsClosed;
    }
}
