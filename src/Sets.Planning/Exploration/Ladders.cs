namespace Sets.Planning.Exploration;

/// <summary>
/// Lists that grow in one block of memory. Each is a binary heap by promise, so a low rung is a cheap stand-in for a high rank.
/// </summary>
/// <param name="lists">The most lists.</param>
/// <param name="items">The most items, in all of them together. An item is a number below this, and is in one list.</param>
internal sealed class Ladders(int lists, int items)
{
    // A list that is full moves to twice the room, so it takes less than four places for each item in all.
    private readonly (float Promise, int Item)[] _rungs = GC.AllocateUninitializedArray<(float, int)>(4 * items);
    private readonly (int First, int Count)[] _lists = GC.AllocateUninitializedArray<(int, int)>(lists);
    private readonly int[] _places = GC.AllocateUninitializedArray<int>(items);
    private readonly int[] _picks = GC.AllocateUninitializedArray<int>(items);
    private int _used;

    public void Clear() => _used = 0;

    public void Open(int list) => _lists[list] = (0, 0);

    public int CountOf(int list) => _lists[list].Count;

    public (float Promise, int Item) At(int list, int rung) => _rungs[_lists[list].First + rung];

    public float PromiseOf(int list, int item) => At(list, _places[item]).Promise;

    /// <returns>Its rung.</returns>
    public int Add(int list, int item, float promise)
    {
        ref (int First, int Count) place = ref _lists[list];
        if ((place.Count & (place.Count - 1)) == 0)
        {
            Array.Copy(_rungs, place.First, _rungs, _used, place.Count);
            place.First = _used;
            _used += Math.Max(2 * place.Count, 1);
        }

        _places[item] = place.Count++;
        ForgetPicks(item);
        return Move(list, item, promise);
    }

    /// <summary>Gives an item another promise.</summary>
    /// <returns>Its rung.</returns>
    public int Move(int list, int item, float promise)
    {
        Span<(float Promise, int Item)> rungs = _rungs.AsSpan(_lists[list].First, _lists[list].Count);
        int rung = _places[item];
        while (true)
        {
            int above = (rung - 1) / 2, below = (2 * rung) + 1;
            below += below + 1 < rungs.Length && rungs[below + 1].Promise > rungs[below].Promise ? 1 : 0;
            int next = rung > 0 && rungs[above].Promise < promise ? above
                : below < rungs.Length && rungs[below].Promise > promise ? below
                : -1;
            if (next < 0)
            {
                rungs[rung] = (promise, item);
                return _places[item] = rung;
            }

            rungs[rung] = rungs[next];
            _places[rungs[rung].Item] = rung;
            rung = next;
        }
    }

    public void ForgetPicks(int item) => _picks[item] = 0;

    /// <summary>A tournament in a list that has items. The least picked wins, unless greed takes a promising one first.</summary>
    /// <param name="list">The list.</param>
    /// <param name="contenders">The most that are drawn.</param>
    /// <param name="patience">After this many picks, a promising item is passed over half of the time.</param>
    /// <param name="isGreedy">Whether promise counts.</param>
    /// <param name="random">For the draws.</param>
    public int Pick(int list, int contenders, double patience, bool isGreedy, ref SplitMix random)
    {
        int best = -1;
        for (int i = 0; i < contenders; i++)
        {
            int item = isGreedy ? DrawHigh(list, ref random) : At(list, random.Next(CountOf(list))).Item;
            best = best < 0 || _picks[item] < _picks[best] ? item : best;
            if (isGreedy && random.NextDouble() * (patience + _picks[item]) < patience)
            {
                best = item;
                break;
            }
        }

        _picks[best]++;
        return best;
    }

    /// <summary>An item, with each level of the heap as likely as the next.</summary>
    private int DrawHigh(int list, ref SplitMix random)
    {
        int count = _lists[list].Count, first = (1 << random.Next(int.Log2(count) + 1)) - 1;
        return At(list, first + random.Next(Math.Min(first + 1, count - first))).Item;
    }
}
