using Sets.Ros.GeometryMsgs;
using Sets.Ros.NavMsgs;
using Sets.Ros.StdMsgs;

namespace Sets.Onboard.Tests.Invariants;

internal readonly record struct Spot(double X, double Y);

/// <summary>A random map, turned at random, with geometry that shares no code with the product's.</summary>
internal sealed class Ground
{
    public const sbyte Free = 0, Unknown = -1, Occupied = 100;

    private const double Side = 4;

    private readonly sbyte[] _cells;
    private readonly int _count;
    private readonly double _yaw;
    private readonly Spot _origin;

    public Ground(Random random)
    {
        Cell = random.Pick(0.04, 0.05, 0.05, 0.1);
        _count = (int)Math.Round(Side / Cell);
        _yaw = random.Pick(0, random.Between(-3, 3));
        _cells = new sbyte[_count * _count];
        _origin = new(random.Between(-20, 20), random.Between(-20, 20));
        for (int patches = random.Next(4); patches > 0; patches--)
        {
            Fill(random, random.Between(0.2, 2.5), random.Between(0.2, 2.5), Unknown);
        }

        for (int things = random.Next(2, 12); things > 0; things--)
        {
            (double length, double width) =
                random.Pick((random.Between(1, 4), 0.0), (0, 0), (random.Between(0, 0.7), random.Between(0, 0.7)));
            Fill(random, length, width, Occupied);
        }
    }

    /// <summary>The side of a cell.</summary>
    public double Cell { get; }

    /// <summary>Off the map it is unknown.</summary>
    public sbyte this[(int Column, int Row) at] =>
        at.Column >= 0 && at.Column < _count && at.Row >= 0 && at.Row < _count ? _cells[(at.Row * _count) + at.Column] : Unknown;

    /// <summary>Anywhere on the map, and often along one of its axes.</summary>
    public Motion AnyPose(Random random)
    {
        Spot at = Turn(new(random.Between(0, Side), random.Between(0, Side)), _yaw);
        return new(_origin.X + at.X, _origin.Y + at.Y, _yaw + random.Pick(random.Next(4) * Math.PI / 2, random.Between(-4, 4)), 0, 0);
    }

    /// <param name="header">The message's.</param>
    /// <param name="isBlank">Whether every cell is given as free.</param>
    public OccupancyGrid ToMessage(Header header, bool isBlank) => new(
        header,
        new(new(), (float)Cell, (uint)_count, (uint)_count,
            new Pose(new(_origin.X, _origin.Y, 0), new(0, 0, Math.Sin(_yaw / 2), Math.Cos(_yaw / 2)))),
        isBlank ? new sbyte[_cells.Length] : _cells);

    /// <summary>An outline at a pose, in metres along the map's axes.</summary>
    public Spot[] Place(Spot[] outline, Motion pose)
    {
        Spot centre = Turn(new(pose.X - _origin.X, pose.Y - _origin.Y), -_yaw);
        return Array.ConvertAll(
            outline, corner => Turn(corner, pose.Yaw - _yaw) is var (x, y) ? new Spot(centre.X + x, centre.Y + y) : default);
    }

    /// <summary>The cells that are not free, and that a placed outline touches once each has been shrunk by some metres.</summary>
    public List<(int Column, int Row)> Touched(Spot[] outline, double shrink)
    {
        List<(int, int)> touched = [];
        int left = int.MaxValue, right = int.MinValue, bottom = int.MaxValue, top = int.MinValue;
        foreach ((double x, double y) in outline)
        {
            left = Math.Min(left, Index(x + Math.Min(shrink, 0)));
            right = Math.Max(right, Index(x - Math.Min(shrink, 0)));
            bottom = Math.Min(bottom, Index(y + Math.Min(shrink, 0)));
            top = Math.Max(top, Index(y - Math.Min(shrink, 0)));
        }

        for (int row = bottom; row <= top; row++)
        {
            for (int column = left; column <= right; column++)
            {
                if (this[(column, row)] != Free && Meets(outline, new((column + 0.5) * Cell, (row + 0.5) * Cell), (Cell / 2) - shrink))
                {
                    touched.Add((column, row));
                }
            }
        }

        return touched;
    }

    /// <summary>How far inside a placed outline the deepest corner of a cell is.</summary>
    public double Depth(Spot[] outline, (int Column, int Row) cell)
    {
        double deepest = 0;
        for (int corner = 0; corner < 4; corner++)
        {
            var point = new Spot((cell.Column + (corner % 2)) * Cell, (cell.Row + (corner / 2)) * Cell);
            deepest = Math.Max(deepest, Encloses(outline, point) ? DistanceToEdge(outline, point) : 0);
        }

        return deepest;
    }

    /// <summary>From the base frame at a pose to the nearest free cell.</summary>
    public double DistanceToFree(Motion pose)
    {
        (double x, double y) = Place([default], pose)[0];
        double nearest = double.PositiveInfinity;
        for (int i = 0; i < _cells.Length && this[(Index(x), Index(y))] != Free; i++)
        {
            double dx = Math.Abs(x - (((i % _count) + 0.5) * Cell)) - (Cell / 2);
            double dy = Math.Abs(y - (((i / _count) + 0.5) * Cell)) - (Cell / 2);
            nearest =
                _cells[i] == Free ? Math.Min(nearest, Math.Sqrt(Math.Pow(Math.Max(dx, 0), 2) + Math.Pow(Math.Max(dy, 0), 2))) : nearest;
        }

        return this[(Index(x), Index(y))] == Free ? 0 : nearest;
    }

    private static Spot Turn(Spot spot, double angle) =>
        new((Math.Cos(angle) * spot.X) - (Math.Sin(angle) * spot.Y), (Math.Sin(angle) * spot.X) + (Math.Cos(angle) * spot.Y));

    /// <summary>A square meets an outline if its centre is inside, or if some of a side is left once that is clipped to it.</summary>
    private static bool Meets(Spot[] outline, Spot centre, double half)
    {
        for (int i = 0; i < outline.Length; i++)
        {
            Spot a = outline[i], b = outline[(i + 1) % outline.Length];
            (double firstX, double lastX) = Within(a.X - centre.X, b.X - a.X);
            (double firstY, double lastY) = Within(a.Y - centre.Y, b.Y - a.Y);
            if (Math.Max(0, Math.Max(firstX, firstY)) <= Math.Min(1, Math.Min(lastX, lastY)))
            {
                return true;
            }
        }

        return Encloses(outline, centre);

        (double First, double Last) Within(double from, double by) => by == 0
            ? Math.Abs(from) <= half ? (0, 1) : (1, 0)
            : (Math.Min((-half - from) / by, (half - from) / by), Math.Max((-half - from) / by, (half - from) / by));
    }

    /// <summary>By counting the sides that a ray crosses.</summary>
    private static bool Encloses(Spot[] outline, Spot point)
    {
        bool isInside = false;
        for (int i = 0; i < outline.Length; i++)
        {
            Spot a = outline[i], b = outline[(i + 1) % outline.Length];
            isInside ^= (a.Y > point.Y) != (b.Y > point.Y) && point.X < a.X + ((point.Y - a.Y) * (b.X - a.X) / (b.Y - a.Y));
        }

        return isInside;
    }

    private static double DistanceToEdge(Spot[] outline, Spot point)
    {
        double nearest = double.PositiveInfinity;
        for (int i = 0; i < outline.Length; i++)
        {
            Spot a = outline[i], b = outline[(i + 1) % outline.Length];
            double length = double.Hypot(b.X - a.X, b.Y - a.Y);
            double along = (((point.X - a.X) * (b.X - a.X)) + ((point.Y - a.Y) * (b.Y - a.Y))) / length;
            double across = (((point.X - a.X) * (b.Y - a.Y)) - ((point.Y - a.Y) * (b.X - a.X))) / length;
            nearest = Math.Min(nearest, double.Hypot(across, Math.Max(0, Math.Max(-along, along - length))));
        }

        return nearest;
    }

    private int Index(double metres) => (int)Math.Floor(metres / Cell);

    /// <summary>A rectangle at any angle. With no width it is a wall one cell thick, and with no length either, a single cell.</summary>
    private void Fill(Random random, double length, double width, sbyte value)
    {
        Spot corner = new(random.Between(0, Side), random.Between(0, Side));
        Spot axis = Turn(new(1, 0), random.Pick(random.Next(4) * Math.PI / 2, random.Between(-3, 3)));
        for (double along = 0; along <= length; along += Cell / 2)
        {
            for (double across = 0; across <= width; across += Cell / 2)
            {
                int column = Index(corner.X + (along * axis.X) - (across * axis.Y));
                int row = Index(corner.Y + (along * axis.Y) + (across * axis.X));
                if (column >= 0 && column < _count && row >= 0 && row < _count)
                {
                    _cells[(row * _count) + column] = value;
                }
            }
        }
    }
}

internal static class Draws
{
    extension(Random random)
    {
        public double Between(double low, double high) => low + ((high - low) * random.NextDouble());

        public T Pick<T>(params T[] choices) => choices[random.Next(choices.Length)];
    }
}
