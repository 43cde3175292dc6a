using System.IO.Hashing;

namespace Sets.Ros.Bags.Mcap;

/// <summary>
/// Writes an MCAP file in the <c>ros2</c> profile, with every index and checksum. Chunks are not compressed: that costs a robot no
/// processor time, and a chunk that is cut short keeps its whole messages. Nothing is ever rewritten, so any prefix can be read.
/// </summary>
internal sealed class McapWriter : IDisposable
{
    private const int ChunkBytes = 768 << 10;

    private readonly Stream file;
    private readonly Crc32 crc = new();
    private readonly McapBuffer output = new(), chunk = new();
    private readonly McapBuffer schemas = new(), channels = new(), chunkIndexes = new(), noteIndexes = new();
    private readonly Dictionary<MessageType, ushort> schemaIds = [];
    private readonly SortedDictionary<ushort, List<(RosTime Time, long Offset)>> chunkMessages = [];
    private readonly List<long> counts = [];
    private TimeRange chunkSpan = TimeRange.Empty;
    private long written;
    private uint chunkCount, noteCount;

    /// <param name="file">The caller's to close.</param>
    public McapWriter(Stream file)
    {
        this.file = file;
        output.Write(McapFormat.Magic);
        output.Record(Opcode.Header, fields => fields.Text("ros2").Text($"sets {typeof(McapWriter).Assembly.GetName().Version?.ToString(3)}"));
    }

    public TimeRange Span { get; private set; } = TimeRange.Empty;

    private long Position => written + output.Length;

    public long CountOf(ushort channel) => counts[channel - 1];

    /// <summary>Writes a metadata record.</summary>
    public void AddNote(string name, IEnumerable<KeyValuePair<string, string>> values)
    {
        long start = Position;
        output.Record(Opcode.Metadata, fields => fields.Text(name).TextMap(values));
        noteIndexes.Record(Opcode.MetadataIndex, fields => fields.Int64(start).Int64(Position - start).Text(name));
        noteCount++;
    }

    public ushort AddChannel(string topic, MessageType type, IEnumerable<KeyValuePair<string, string>> metadata)
    {
        void Define(Opcode opcode, McapBuffer summary, Action<McapBuffer> fields)
        {
            chunk.Record(opcode, fields);
            summary.Record(opcode, fields);
        }

        if (schemaIds.TryAdd(type, (ushort)(schemaIds.Count + 1)))
        {
            Define(Opcode.Schema, schemas, fields => fields.UInt16(schemaIds[type]).Text(type.Name).Text("ros2msg").Text(type.Schema));
        }

        counts.Add(0);
        ushort id = checked((ushort)counts.Count);
        Define(Opcode.Channel, channels, fields => fields.UInt16(id).UInt16(schemaIds[type]).Text(topic).Text("cdr").TextMap(metadata));
        return id;
    }

    public void AddMessage(ushort channel, RosTime time, ReadOnlySpan<byte> data)
    {
        chunkMessages.TryAdd(channel, []);
        chunkMessages[channel].Add((time, chunk.Length));
        chunk.Prefix(Opcode.Message, McapFormat.MessageFieldBytes + data.Length)
            .UInt16(channel).UInt32((uint)++counts[channel - 1]).Time(time).Time(time).Write(data);
        (chunkSpan, Span) = (chunkSpan.With(time), Span.With(time));
        if (chunk.Length >= ChunkBytes)
        {
            Flush();
        }
    }

    /// <summary>Ends the chunk, and hands everything so far to the stream.</summary>
    public void Flush()
    {
        if (chunk.Length > 0)
        {
            WriteChunk();
        }

        Send(output);
    }

    /// <summary>Writes the summary and the footer.</summary>
    public void Finish()
    {
        Flush();
        output.Record(Opcode.DataEnd, fields => fields.UInt32(crc.GetCurrentHashAsUInt32()));
        Send(output);
        crc.Reset();

        using McapBuffer statistics = new(), offsets = new();
        statistics.Record(Opcode.Statistics, fields => fields
            .Int64(counts.Sum()).UInt16((ushort)schemaIds.Count).UInt32((uint)counts.Count).UInt32(0).UInt32(noteCount).UInt32(chunkCount)
            .Times(Span).ChannelMap(counts.Select((count, index) => ((ushort)(index + 1), count))));
        long summaryStart = Position;
        foreach (McapBuffer group in new[] { schemas, channels, statistics, chunkIndexes, noteIndexes }.Where(group => group.Length > 0))
        {
            offsets.Record(Opcode.SummaryOffset, fields => fields.Write(group.Bytes[..1]).Int64(Position).Int64(group.Length));
            Send(group);
        }

        long offsetsStart = Position;
        Send(offsets.Prefix(Opcode.Footer, McapFormat.FooterBytes).Int64(summaryStart).Int64(offsetsStart));
        Send(output.UInt32(crc.GetCurrentHashAsUInt32()).Write(McapFormat.Magic));
    }

    public void Dispose() => Array.ForEach([output, chunk, schemas, channels, chunkIndexes, noteIndexes], buffer => buffer.Dispose());

    private void WriteChunk()
    {
        const int FieldBytes = 40;
        (long start, long size) = (Position, chunk.Length);
        Send(output.Prefix(Opcode.Chunk, FieldBytes + size).Times(chunkSpan).Int64(size).UInt32(Crc32.HashToUInt32(chunk.Bytes)).Text("").Int64(size));
        Send(chunk);

        long indexStart = Position;
        List<(ushort, long)> indexes = [];
        foreach ((ushort channel, var messages) in chunkMessages)
        {
            indexes.Add((channel, Position));
            messages.Sort();
            output.Record(Opcode.MessageIndex, fields => fields.UInt16(channel)
                .Counted(entries => messages.ForEach(message => entries.Time(message.Time).Int64(message.Offset))));
        }

        chunkIndexes.Record(Opcode.ChunkIndex, fields => fields
            .Times(chunkSpan).Int64(start).Int64(indexStart - start).ChannelMap(indexes).Int64(Position - indexStart).Text("").Int64(size).Int64(size));
        chunkMessages.Clear();
        (chunkSpan, chunkCount) = (TimeRange.Empty, chunkCount + 1);
    }

    private void Send(McapBuffer buffer)
    {
        file.Write(buffer.Bytes);
        crc.Append(buffer.Bytes);
        written += buffer.Length;
        buffer.Clear();
    }
}
