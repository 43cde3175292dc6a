namespace Sets.Planning.Exploration;

/// <summary>
/// Grows the tree from the most promising nodes of each depth in turn, and then starts again at the root, so that one pass carries an
/// early gain to the horizon. Nodes of a depth that share a cell are merged, which keeps it spread out where the reward is flat.
/// </summary>
internal sealed class Sweep(Cells cells, int capacity, int depths)
{
    /// <summary>The picks at one depth. Each pass is wider than the last, so a small budget still gets to the horizon.</summary>
    private const int Narrowest = 24, Widest = 256;

    /// <summary>Its cells are twice as wide as coverage's.</summary>
    private const double Zoom = 0.5;

    private readonly Archive _archive = new(capacity, depths);
    private int _depth, _picks, _width;

    public void Clear()
    {
        _archive.Clear();
        for (int depth = 0; depth < depths; depth++)
        {
            _archive.Open(depth);
        }

        _width = Narrowest;
        _depth = 0;
        _picks = 0;
    }

    /// <returns>The node's rung among those of its depth, or −1 if it is not kept.</returns>
    public int Offer(int node, int depth, ReadOnlySpan<double> state, in Prospect prospect)
    {
        long key = cells.Cell(state, Zoom, (prospect.Wanted * depths) + depth);
        return _archive.Admits(key, prospect.Promise) ? _archive.Keep(key, depth, node, prospect.Promise, prospect.Promise) : -1;
    }

    /// <param name="bound">The depth at which to start again.</param>
    /// <param name="random">For the tournament.</param>
    public int Pick(int bound, ref SplitMix random)
    {
        if (++_picks >= _width)
        {
            _picks = 0;
            _depth = _depth + 1 < bound && _archive.CountOf(_depth + 1) > 0 ? _depth + 1 : 0;
            _width = _depth == 0 ? Math.Min(3 * _width / 2, Widest) : _width;
        }

        return _archive.CountOf(_depth) > 0 ? _archive.Pick(_depth, isGreedy: true, ref random) : NodePool.Root;
    }
}
