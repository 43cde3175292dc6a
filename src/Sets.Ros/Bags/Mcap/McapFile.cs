namespace Sets.Ros.Bags.Mcap;

/// <summary>An MCAP file: where its blocks lie, and when their messages are. It is open only while it is being read.</summary>
internal sealed class McapFile : IBagFile
{
    private readonly Func<Stream> _open;
    private readonly List<McapBlock> _blocks = [];
    private readonly McapChannels _channels;
    private readonly McapLoader _loader;
    private readonly string _name;

    /// <param name="checksAll">Counts the messages, even where the file's index has counted them.</param>
    /// <exception cref="BadInputException">Nothing in it is MCAP but the magic.</exception>
    public McapFile(string name, Func<Stream> open, BagCatalog catalog, bool checksAll)
    {
        _name = name;
        _open = open;
        _channels = new McapChannels(catalog);
        _loader = new McapLoader(name, _channels, catalog);
        using Stream file = open();
        using var records = new PooledBytes();
        var summary = McapSummary.Read(file, _channels);
        bool isCounting = checksAll || summary.Counts is null || summary.Counts.Keys.Any(channel => _channels[channel] is null);
        List<McapEntry> entries = [];
        long count = 0;
        foreach (McapBlock found in new McapScanner(file, name, summary, _channels, catalog).Blocks())
        {
            McapBlock block = found;
            if (isCounting || block.Span.IsEmpty)
            {
                _loader.Load(file, block, records, entries);
                block = Describe(block, entries, isCounting);
                count += entries.Count;
            }

            _blocks.Add(block);
            Span = Span.With(block.Span);
        }

        if (_blocks.Count == 0 && !HasHeader(file, records))
        {
            throw new BadInputException($"{name} is not a ROS 2 bag: it starts as MCAP does, but holds no record");
        }

        if (summary.Problem is not null)
        {
            catalog.Warn(name, $"{summary.Problem}: {count} whole messages were found");
        }
        else if (isCounting && summary.Counts?.Values.Sum() is { } stated && stated != count)
        {
            catalog.Warn(name, $"the file's index counts {stated} messages, but {count} are whole");
        }

        foreach ((ushort channel, long messages) in isCounting ? [] : summary.Counts!)
        {
            _channels[channel]!.Count += messages;
        }
    }

    public TimeRange Span { get; } = TimeRange.Empty;

    public IEnumerable<BagMessage> Read(BagQuery query)
    {
        bool MayHave(McapBlock block) => query.Overlaps(block.Span)
            && (
                block.Channels.Length == 0
                || block.Channels.Any(channel => _channels[channel] is not { } topic || query.Topics.Contains(topic)));

        using Stream file = _open();
        var reading = new McapReading(_name, file, _loader, _channels, query);
        foreach (BagMessage message in TimeMerge.Of(_blocks.Where(MayHave).Select(block => (block.Span.Start, reading.CursorOn(block)))))
        {
            yield return message;
        }
    }

    private static bool HasHeader(Stream file, PooledBytes bytes) =>
        McapFormat.Prefix(bytes.ReadFrom(file, McapFormat.Magic.Length, McapFormat.PrefixBytes), file.Length).Opcode == Opcode.Header;

    private McapBlock Describe(McapBlock block, List<McapEntry> entries, bool isCounting)
    {
        TimeRange span = TimeRange.Empty;
        HashSet<ushort> present = [];
        foreach (McapEntry entry in entries)
        {
            span = span.With(entry.Time);
            present.Add(entry.Channel);
            _channels[entry.Channel]!.Count += isCounting ? 1 : 0;
        }

        return block with { Span = span, Channels = [.. present] };
    }
}
