namespace Sets.Planning.Exploration;

/// <summary>
/// Grows the tree where it has seldom been, whenever it got there. A cell keeps its thriftiest node. A tournament picks a region, and
/// then a cell, that was seldom picked or is near a goal. Cells shrink when little is new.
/// </summary>
internal sealed class Coverage(Cells cells, int capacity)
{
    private const int Contenders = 8, MostRegions = 1 << 14;

    /// <summary>The cells shrink when fewer than one offer in this many is kept, over a round of offers.</summary>
    private const int Scarce = 30, Round = 4000;

    /// <summary>After this many picks, a promising region is passed over half of the time.</summary>
    private const double Patience = 30;

    private readonly Archive _archive = new(capacity, MostRegions);
    private readonly Dictionary<long, int> _regionAt = new(MostRegions);
    private readonly Ladders _regions = new(1, MostRegions);
    private double _zoom;
    private int _offers, _kept;

    public void Clear()
    {
        _archive.Clear();
        _regionAt.Clear();
        _regions.Clear();
        _regions.Open(0);
        _zoom = 1;
        _offers = 0;
        _kept = 0;
    }

    /// <returns>Whether the node is kept.</returns>
    public bool Offer(int node, ReadOnlySpan<double> state, in Prospect prospect)
    {
        if (++_offers == Round)
        {
            _zoom *= _kept * Scarce < _offers ? 1.5 : 1;
            _offers = 0;
            _kept = 0;
        }

        long key = cells.Cell(state, _zoom, prospect.Wanted);
        if (!_archive.Admits(key, prospect.Thrift))
        {
            return false;
        }

        long regionKey = cells.Region(state, prospect.Wanted);
        bool isKnown = _regionAt.TryGetValue(regionKey, out int region), isNew = !isKnown && _regionAt.Count < MostRegions;
        region = isKnown ? region : isNew ? _regionAt.Count : (int)((ulong)regionKey % MostRegions);
        if (isNew)
        {
            _archive.Open(region);
        }

        _archive.Keep(key, region, node, prospect.Thrift, prospect.Nearness);
        if (isNew && _archive.CountOf(region) > 0)
        {
            _regionAt.Add(regionKey, region);
            _regions.Add(0, region, (float)prospect.Nearness);
        }
        else if (!isNew && prospect.Nearness > _regions.PromiseOf(0, region))
        {
            _regions.Move(0, region, (float)prospect.Nearness);
        }

        _kept++;
        return true;
    }

    public int Pick(bool isGreedy, ref SplitMix random) => _regionAt.Count == 0
        ? NodePool.Root
        : _archive.Pick(_regions.Pick(0, Contenders, Patience, isGreedy, ref random), isGreedy, ref random);
}
