namespace Sets.World;

/// <summary>
/// The rules for a robot that starts on a hazard. It goes no deeper into an occupied cell that it is in. It covers no unknown ground
/// that it is not already on, unless it is on some and gets no farther from free ground. Once it is off, it stays off. The other
/// occupied cells are <see cref="Others"/>, which its owner keeps off as it would any hazard.
/// </summary>
internal sealed class Escape
{
    private readonly HazardMap _map;
    private readonly Contact[] _contacts;
    private readonly Footprint _whole, _beyond;
    private readonly bool _isOnUnknown;

    public Escape(HazardMap map, Polygon shape, PlanarPose start)
    {
        HazardMap beyond = map.WithoutCellsUnder(start, shape);
        _whole = new Footprint(map, shape);
        _map = map;
        _contacts = [.. map.Occupied.Layers.Select(layer => new Contact(layer, shape, start))];
        _beyond = new Footprint(beyond, shape);
        Others = new Footprint(beyond.Occupied, shape);
        IsInContact = map.Occupied.Touches(start, shape);
        _isOnUnknown = beyond.Touches(start, shape) || CountUnder(map) > CountUnder(map.Occupied);

        int CountUnder(HazardMap ground) => ground.Layers.Sum(layer => layer.CellsUnder(start, shape).Count);
    }

    /// <summary>The robot among the occupied cells that it did not start in.</summary>
    public Footprint Others { get; }

    /// <summary>Whether it started in an occupied cell, and not only on unknown ground.</summary>
    public bool IsInContact { get; }

    /// <summary>For a step that begins within a margin of a hazard.</summary>
    public bool Allows(PlanarPose from, PlanarPose to, double margin)
    {
        foreach (Contact contact in _contacts)
        {
            if (!contact.Allows(from, to))
            {
                return false;
            }
        }

        return (IsLeavingUnknown(from, to) || _beyond.IsClear(from, to, 0, Footprint.FinestSlack)) && StaysOff(from, to, margin);
    }

    /// <summary>From each quarter of a step at which it is off every hazard, the rest keeps about half of that gap.</summary>
    private bool StaysOff(PlanarPose from, PlanarPose to, double margin)
    {
        for (double share = 0; share < 1; share += 0.25)
        {
            PlanarPose pose = from.Towards(to, share);
            double gap = _whole.IsClear(pose, 0) ? margin / 2 : -1;
            while (gap > 0 && !_whole.IsClear(pose, gap))
            {
                gap = gap > Footprint.Slack ? gap / 2 : 0;
            }

            if (gap >= 0 && !_whole.Keeps(pose, to, gap))
            {
                return false;
            }
        }

        return true;
    }

    private bool IsLeavingUnknown(PlanarPose from, PlanarPose to) =>
        _isOnUnknown && _map.IsPrepared && _map.Distance(to.X, to.Y) >= _map.Distance(from.X, from.Y) - 1e-9;
}
