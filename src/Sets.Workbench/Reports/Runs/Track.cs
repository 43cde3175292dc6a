namespace Sets.Workbench;

/// <summary>
/// One thing that changes during a run, as JSON that holds from each time on, within a budget. When the budget is spent, the entries are
/// spaced further apart, old and new alike. Pinned entries are never thinned, and have a budget of the same size to themselves.
/// </summary>
/// <param name="budget">In characters.</param>
internal sealed class Track(int budget)
{
    /// <summary>The characters that an entry's time and commas take.</summary>
    private const int Overhead = 12;

    private readonly List<(double Time, string Json, bool IsPinned)> _entries = [];
    private double _spacing;
    private int _size, _pinnedSize;

    /// <param name="time">No earlier than the last.</param>
    /// <param name="describe">Asked only if the entry could be kept.</param>
    /// <param name="pin">Whether this instant matters, such as the start of an intervention.</param>
    /// <returns>Whether the track is now up to date.</returns>
    public bool Offer(double time, Func<JsonNode> describe, bool pin = false)
    {
        pin &= _pinnedSize < budget;
        if (!pin && _entries.Count > 0 && time - _entries[^1].Time < _spacing)
        {
            return false;
        }

        string json = describe().ToJsonString();
        if (pin || _entries.Count == 0 || json != _entries[^1].Json)
        {
            _entries.Add((time, json, pin));
            (pin ? ref _pinnedSize : ref _size) += json.Length + Overhead;
        }

        while (_size > budget && Thin())
        {
        }

        return true;
    }

    public JsonObject ToJson() => new()
    {
        ["times"] = Json.List(_entries, entry => Json.Thousandths(entry.Time)),
        ["values"] = Json.List(_entries, entry => JsonNode.Parse(entry.Json)),
    };

    /// <returns>Whether a wider spacing could still drop an entry.</returns>
    private bool Thin()
    {
        double span = _entries[^1].Time - _entries[0].Time, last = double.NegativeInfinity;
        _spacing = 1.5 * Math.Max(_spacing, Math.Max(span / _entries.Count, 1e-3));
        _entries.RemoveAll(entry =>
        {
            bool isDropped = !entry.IsPinned && entry.Time - last < _spacing;
            last = isDropped ? last : entry.Time;
            return isDropped;
        });
        _size = _entries.Where(entry => !entry.IsPinned).Sum(entry => entry.Json.Length + Overhead);
        return _spacing <= span;
    }
}
