using Sets.World;

namespace Ackermann;

/// <summary>Metres to the goal round the hazards, by fast marching. It knows nothing of steering, which is left to the search.</summary>
internal sealed class CostToGo
{
    private const int Size = 200, Blocked = 200; // Cells along a side, and what a metre costs where the car does not fit.
    private readonly double[] _cost = [.. Enumerable.Repeat(1e9, Size * Size)];
    private readonly double _cell, _left, _bottom;

    public CostToGo(HazardMap map, double halfWidth, PlanarPose car, (double X, double Y) goal)
    {
        // The grid reaches 11 m or more past the car and the goal. It moves by whole cells, so that one search agrees with the last.
        _cell = 0.15 + (0.05 * Math.Floor(double.Hypot(goal.X - car.X, goal.Y - car.Y) / 8));
        int column = (Size / 2) + (int)((goal.X - car.X) / 2 / _cell), row = (Size / 2) + (int)((goal.Y - car.Y) / 2 / _cell);
        _left = goal.X - (column * _cell);
        _bottom = goal.Y - (row * _cell);
        _cost[(row * Size) + column] = 0;
        PriorityQueue<int, double> front = new([((row * Size) + column, 0)]);
        for (var isDone = new bool[Size * Size]; front.TryDequeue(out int at, out _); isDone[at] = true)
        {
            foreach (int next in (ReadOnlySpan<int>)[at - 1, at + 1, at - Size, at + Size])
            {
                if (!isDone[at] && !isDone[next] && next % Size is > 0 and < Size - 1 && next / Size is > 0 and < Size - 1)
                {
                    double room = map.Distance(_left + (next % Size * _cell), _bottom + (next / Size * _cell));
                    double step = _cell * (room < halfWidth ? Blocked : Math.Max(1, 2 * halfWidth / room));
                    double a = Math.Min(_cost[next - 1], _cost[next + 1]), b = Math.Min(_cost[next - Size], _cost[next + Size]);
                    double gap = Math.Min(Math.Abs(a - b), step);
                    _cost[next] = Math.Min(a, b) + ((gap + Math.Sqrt((2 * step * step) - (gap * gap))) / 2);
                    front.Enqueue(next, _cost[next]);
                }
            }
        }
    }

    public double At(PlanarPose pose)
    {
        double u = Math.Clamp((pose.X - _left) / _cell, 0, Size - 2), v = Math.Clamp((pose.Y - _bottom) / _cell, 0, Size - 2);
        int at = ((int)v * Size) + (int)u;
        return double.Lerp(Along(at), Along(at + Size), v % 1);
        double Along(int i) => double.Lerp(_cost[i], _cost[i + 1], u % 1);
    }
}
