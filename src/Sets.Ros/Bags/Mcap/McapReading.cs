namespace Sets.Ros.Bags.Mcap;

/// <summary>
/// One pass through a file. Blocks whose times overlap are held in memory together, up to a budget. Past it, one that must wait is
/// dropped and read again when its turn comes.
/// </summary>
internal sealed class McapReading(string name, Stream file, McapLoader loader, McapChannels channels, BagQuery query)
{
    public const int HeldBytes = 64 << 20;

    /// <summary>How often, on average, a block may be read. A file shuffled worse than this would take hours.</summary>
    private const int MostLoadsEach = 50;

    private readonly Stack<List<McapEntry>> _spareLists = [];
    private long _held, _loadsLeft;

    public ICursor CursorOn(McapBlock block)
    {
        _loadsLeft += MostLoadsEach;
        return new Cursor(this, block);
    }

    private List<McapEntry> Load(McapBlock block, PooledBytes records)
    {
        if (--_loadsLeft < 0)
        {
            throw new BadInputException(
                $"{name}: its messages are too far out of order to be read in {HeldBytes >> 20} MB. Sort it with mcap sort");
        }

        List<McapEntry> entries = _spareLists.TryPop(out List<McapEntry>? spare) ? spare : [];
        loader.Load(file, block, records, entries);
        _held += records.Length;
        entries.RemoveAll(entry => entry.Time < query.From || entry.Time > query.To || !query.Topics.Contains(channels[entry.Channel]!));
        for (int i = 1; i < entries.Count; i++)
        {
            if (entries[i].Time < entries[i - 1].Time)
            {
                entries.Sort((a, b) => (a.Time, a.Offset).CompareTo((b.Time, b.Offset)));
                break;
            }
        }

        return entries;
    }

    private BagMessage ToMessage(McapEntry entry, PooledBytes records) =>
        new(channels[entry.Channel]!, entry.Time, records.Memory.Slice(entry.Offset, entry.Length));

    private sealed class Cursor(McapReading reading, McapBlock block) : ICursor
    {
        private readonly PooledBytes _records = new();
        private List<McapEntry>? _entries;
        private int _index = -1;

        public RosTime Time { get; private set; }

        public BagMessage Current => _index < Entries.Count
            ? reading.ToMessage(Entries[_index], _records)
            : throw new IOException("it changed while it was being read");

        private List<McapEntry> Entries => _entries ??= reading.Load(block, _records);

        public bool MoveNext()
        {
            bool hasMore = ++_index < Entries.Count;
            Time = hasMore ? Entries[_index].Time : Time;
            return hasMore;
        }

        public void Rest()
        {
            // A few blocks may always overlap, however large they are.
            if (reading._held > Math.Max(HeldBytes, 3L * _records.Length))
            {
                Dispose();
            }
        }

        public void Dispose()
        {
            if (_entries is not null)
            {
                reading._held -= _records.Length;
                reading._spareLists.Push(_entries);
            }

            _entries = null;
            _records.Dispose();
        }
    }
}
