using Sets.Planning;

namespace Sets.World;

/// <summary>
/// A round robot on a hazard map, which stands for columns of any height. From within its margin, or within a hazard, it may move out
/// and never deeper. Occupied cells are judged one by one besides, so leaving one hazard is no licence to enter another.
/// </summary>
/// <param name="map">The hazards.</param>
/// <param name="radius">The body's.</param>
/// <param name="margin">What it keeps beyond its body.</param>
public sealed class Disc(HazardMap map, double radius, double margin = 0)
{
    /// <summary>More metres than any unknown ground is deep.</summary>
    private const double Steep = 1e6;

    private readonly OccupiedLayer[] _occupied = [.. map.Occupied.Layers.Select(layer => new OccupiedLayer(layer, map))];

    /// <summary>Whether it may move in a straight line.</summary>
    public bool Allows(double fromX, double fromY, double toX, double toY) => Allows(fromX, fromY, toX, toY, margin);

    /// <summary>The same, for a robot that has yet to regain its margin.</summary>
    /// <param name="kept">The margin that it keeps for now; negative while it overlaps a hazard.</param>
    public bool Allows(double fromX, double fromY, double toX, double toY, double kept)
    {
        var step = new Segment(fromX, fromY, toX - fromX, toY - fromY);
        double reach = Math.Max(radius + kept, 1e-3);
        if (!double.IsFinite(step.Length))
        {
            return false;
        }

        return IsClear(step, reach) ? kept >= 0 || KeepsOffOccupied(step) : IsLeaving(step, reach) && KeepsOffOccupied(step);
    }

    /// <summary>The first, as a mask over lanes.</summary>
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

    /// <summary>
    /// A signed distance for ranking moves of which none is allowed. The map's own is the same on unknown ground as in a wall behind it,
    /// and would lead through the wall to the free side. So this one falls steeply where a body on unknown ground meets an occupied cell.
    /// </summary>
    public T Room<T>(T x, T y)
        where T : unmanaged, ILane<T>
    {
        T room = double.PositiveInfinity;
        for (int lane = 0; lane < T.Count && map != HazardMap.Open; lane++)
        {
            double atX = Lane.Get(x, lane), atY = Lane.Get(y, lane);
            double distance = map.Distance(atX, atY);
            bool meetsWall = distance < 0 && map.Occupied.TouchesDisc(atX, atY, radius) && !map.Occupied.TouchesDisc(atX, atY, 0);
            Lane.Set(ref room, lane, meetsWall ? distance - Steep : distance);
        }

        return room;
    }

    /// <summary>The most by which a swept check overstates a radius.</summary>
    private double Slack(double reach) => Math.Min(0.25 * map.Resolution, 0.001 + (0.05 * reach));

    private bool IsClear(Segment step, double reach)
    {
        (double x, double y) = step.At(0.5);
        return !map.TouchesDisc(x, y, reach + (step.Length / 2))
            || (step.Length / 2 > Slack(reach) && IsClear(step.FirstHalf, reach) && IsClear(step.SecondHalf, reach));
    }

    /// <summary>The distance must not fall anywhere on the way, so a wall that is already near cannot be stepped over.</summary>
    private bool IsLeaving(Segment step, double reach)
    {
        if (!map.TouchesDisc(step.X, step.Y, reach + Slack(reach)))
        {
            return false;
        }

        double last = map.Distance(step.X, step.Y), parts = Math.Min(Math.Ceiling(4 * step.Length / map.Resolution), 4096);
        for (int part = 1; part <= parts; part++)
        {
            (double x, double y) = step.At(part / parts);
            double here = map.Distance(x, y);
            if (here < last - 1e-9)
            {
                return false;
            }

            last = here;
        }

        return true;
    }

    /// <summary>
    /// The distance to the nearest hazard says nothing of the others. If the nearest is occupied, it keeps the rest of the margin from
    /// them too, and only the body is left to check. If it is unknown ground, the whole margin is.
    /// </summary>
    private bool KeepsOffOccupied(Segment step)
    {
        double nearest = Math.Max(map.Distance(step.X, step.Y), 0) + (map.Resolution / 2);
        double reach = map.Occupied.TouchesDisc(step.X, step.Y, Math.Min(nearest, radius + margin)) ? radius : radius + margin;
        foreach (OccupiedLayer layer in _occupied)
        {
            if (step.Length > 1e-9 && !layer.Allows(step, reach, Slack(reach)))
            {
                return false;
            }
        }

        return true;
    }
}
