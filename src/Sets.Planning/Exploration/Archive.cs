namespace Sets.Planning.Exploration;

/// <summary>
/// Cells of the state space, in groups. A cell keeps its best node, and a tournament picks one that is promising or was seldom picked.
/// </summary>
internal sealed class Archive(int capacity, int groups)
{
    private const int Contenders = 6;

    /// <summary>After this many picks, a promising cell is passed over half of the time.</summary>
    private const double Patience = 8;

    private readonly Dictionary<long, int> _cellAt = Touched(new(capacity));
    private readonly (double Merit, int Node, int Group)[] _cells = GC.AllocateUninitializedArray<(double, int, int)>(capacity);

    private readonly Ladders _ladders = new(groups, capacity);

    public int Count => _cellAt.Count;

    public void Clear()
    {
        _cellAt.Clear();
        _ladders.Clear();
    }

    public void Open(int group) => _ladders.Open(group);

    public int CountOf(int group) => _ladders.CountOf(group);

    /// <summary>Whether a node of this merit would be kept.</summary>
    public bool Admits(long key, double merit) =>
        _cellAt.TryGetValue(key, out int cell) ? merit > _cells[cell].Merit + 1e-9 : Count < capacity;

    /// <summary>Keeps a node that it admits.</summary>
    /// <returns>The node's rung in its group.</returns>
    public int Keep(long key, int group, int node, double merit, double promise)
    {
        if (_cellAt.TryGetValue(key, out int cell))
        {
            _cells[cell] = (merit, node, _cells[cell].Group);
            _ladders.ForgetPicks(cell);
            return _ladders.Move(_cells[cell].Group, cell, (float)promise);
        }

        _cellAt.Add(key, cell = Count);
        _cells[cell] = (merit, node, group);
        return _ladders.Add(group, cell, (float)promise);
    }

    /// <summary>A node of a group that has some.</summary>
    public int Pick(int group, bool isGreedy, ref SplitMix random) =>
        _cells[_ladders.Pick(group, Math.Min(Contenders, 2 * CountOf(group)), Patience, isGreedy, ref random)].Node;

    /// <summary>Even a short search writes all over the buckets. Clearing them now keeps the page faults out of the first one.</summary>
    private static Dictionary<long, int> Touched(Dictionary<long, int> table)
    {
        table.Add(0, 0);
        table.Clear();
        return table;
    }
}
