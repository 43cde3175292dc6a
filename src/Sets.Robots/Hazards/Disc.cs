using Sets.Planning;

namespace Sets.Robots.Hazards;

/// <summary>A round robot on a hazard map, which stands for columns of any height.</summary>
internal readonly record struct Disc(HazardMap Map, double Radius)
{
    /// <summary>The most by which a swept check overstates the radius.</summary>
    private double Slack => Math.Min(0.25 * Map.Resolution, 0.001 + (0.05 * Radius));

    /// <summary>Whether it may move in a straight line: it touches no hazard on the way, or it began on one and gets no deeper.</summary>
    public bool Allows(double fromX, double fromY, double toX, double toY)
    {
        double dx = toX - fromX, dy = toY - fromY, length = Math.Sqrt((dx * dx) + (dy * dy));
        return double.IsFinite(length) && (IsClear(fromX, fromY, dx, dy, length) || IsLeaving(fromX, fromY, dx, dy, length));
    }

    /// <summary>The same, as a mask over lanes.</summary>
    public T Allows<T>(T fromX, T fromY, T toX, T toY)
        where T : unmanaged, ILane<T>
    {
        T allowed = default;
        for (int lane = 0; lane < T.Count; lane++)
        {
            Lane.Set(
                ref allowed, lane, Allows(Lane.Get(fromX, lane), Lane.Get(fromY, lane), Lane.Get(toX, lane), Lane.Get(toY, lane)) ? 1 : 0);
        }

        return allowed > 0;
    }

    private bool IsClear(double x, double y, double dx, double dy, double length)
    {
        if (!Map.TouchesDisc(x + (dx / 2), y + (dy / 2), Radius + (length / 2)))
        {
            return true;
        }

        return length / 2 > Slack
            && IsClear(x, y, dx / 2, dy / 2, length / 2)
            && IsClear(x + (dx / 2), y + (dy / 2), dx / 2, dy / 2, length / 2);
    }

    /// <summary>The distance must not fall anywhere on the way, so a wall that is already near cannot be stepped over.</summary>
    private bool IsLeaving(double x, double y, double dx, double dy, double length)
    {
        if (!Map.TouchesDisc(x, y, Radius + Slack))
        {
            return false;
        }

        double last = Map.Distance(x, y), parts = Math.Min(Math.Ceiling(4 * length / Map.Resolution), 4096);
        for (int part = 1; part <= parts; part++)
        {
            double here = Map.Distance(x + (dx * part / parts), y + (dy * part / parts));
            if (here < last - 1e-9)
            {
                return false;
            }

            last = here;
        }

        return true;
    }
}
