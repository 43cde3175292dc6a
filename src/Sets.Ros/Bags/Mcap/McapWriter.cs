using System.IO.Hashing;

namespace Sets.Ros.Bags.Mcap;

/// <summary>
/// Writes an MCAP file in the <c>ros2</c> profile, with every index and checksum. Chunks are not compressed: that costs a robot no
/// processor time, and a chunk that is cut short keeps its whole messages. Nothing is ever rewritten, so any prefix can be read.
/// </summary>
internal sealed class McapWriter : IDisposable
{
    private const int ChunkBytes = 768 << 10;

    private readonly Stream _file;
    private readonly Crc32 _crc = new();
    private readonly McapBuffer _output = new(), _chunk = new();
    private readonly McapBuffer _schemas = new(), _channels = new(), _chunkIndexes = new(), _noteIndexes = new();
    private readonly Dictionary<MessageType, ushort> _schemaIds = [];
    private readonly SortedDictionary<ushort, List<(RosTime Time, long Offset)>> _chunkMessages = [];
    private readonly List<long> _counts = [];
    private TimeRange _chunkSpan = TimeRange.Empty;
    private long _written;
    private uint _chunkCount, _noteCount;

    /// <param name="file">The caller's to close.</param>
    public McapWriter(Stream file)
    {
        _file = file;
        _output.Write(McapFormat.Magic);
        _output.Record(Opcode.Header, fields =>
            fields.Text("ros2").Text($"sets {typeof(McapWriter).Assembly.GetName().Version?.ToString(3)}"));
    }

    public TimeRange Span { get; private set; } = TimeRange.Empty;

    private long Position => _written + _output.Length;

    public long CountOf(ushort channel) => _counts[channel - 1];

    /// <summary>Writes a metadata record.</summary>
    public void AddNote(string name, IEnumerable<KeyValuePair<string, string>> values)
    {
        long start = Position;
        _output.Record(Opcode.Metadata, fields => fields.Text(name).TextMap(values));
        _noteIndexes.Record(Opcode.MetadataIndex, fields => fields.Int64(start).Int64(Position - start).Text(name));
        _noteCount++;
    }

    public ushort AddChannel(string topic, MessageType type, IEnumerable<KeyValuePair<string, string>> metadata)
    {
        void Define(Opcode opcode, McapBuffer summary, Action<McapBuffer> fields)
        {
            _chunk.Record(opcode, fields);
            summary.Record(opcode, fields);
        }

        if (_schemaIds.TryAdd(type, (ushort)(_schemaIds.Count + 1)))
        {
            Define(Opcode.Schema, _schemas, fields => fields.UInt16(_schemaIds[type]).Text(type.Name).Text("ros2msg").Text(type.Schema));
        }

        _counts.Add(0);
        ushort id = checked((ushort)_counts.Count);
        Define(Opcode.Channel, _channels, fields => fields.UInt16(id).UInt16(_schemaIds[type]).Text(topic).Text("cdr").TextMap(metadata));
        return id;
    }

    public void AddMessage(ushort channel, RosTime time, ReadOnlySpan<byte> data)
    {
        _chunkMessages.TryAdd(channel, []);
        _chunkMessages[channel].Add((time, _chunk.Length));
        _chunk.Prefix(Opcode.Message, McapFormat.MessageFieldBytes + data.Length)
            .UInt16(channel).UInt32((uint)++_counts[channel - 1]).Time(time).Time(time).Write(data);
        _chunkSpan = _chunkSpan.With(time);
        Span = Span.With(time);
        if (_chunk.Length >= ChunkBytes)
        {
            Flush();
        }
    }

    /// <summary>Ends the chunk, and hands everything so far to the stream.</summary>
    public void Flush()
    {
        if (_chunk.Length > 0)
        {
            WriteChunk();
        }

        Send(_output);
    }

    /// <summary>Writes the summary and the footer.</summary>
    public void Finish()
    {
        Flush();
        _output.Record(Opcode.DataEnd, fields => fields.UInt32(_crc.GetCurrentHashAsUInt32()));
        Send(_output);
        _crc.Reset();

        using McapBuffer statistics = new(), offsets = new();
        statistics.Record(Opcode.Statistics, fields =>
            fields
                .Int64(_counts.Sum())
                .UInt16((ushort)_schemaIds.Count)
                .UInt32((uint)_counts.Count)
                .UInt32(0)
                .UInt32(_noteCount)
                .UInt32(_chunkCount)
                .Times(Span)
                .ChannelMap(_counts.Select((count, index) => ((ushort)(index + 1), count))));
        long summaryStart = Position;
        foreach (
            McapBuffer group in new[] { _schemas, _channels, statistics, _chunkIndexes, _noteIndexes }.Where(group => group.Length > 0))
        {
            offsets.Record(Opcode.SummaryOffset, fields => fields.Write(group.Bytes[..1]).Int64(Position).Int64(group.Length));
            Send(group);
        }

        long offsetsStart = Position;
        Send(offsets.Prefix(Opcode.Footer, McapFormat.FooterBytes).Int64(summaryStart).Int64(offsetsStart));
        Send(_output.UInt32(_crc.GetCurrentHashAsUInt32()).Write(McapFormat.Magic));
    }

    public void Dispose() => Array.ForEach([_output, _chunk, _schemas, _channels, _chunkIndexes, _noteIndexes], buffer => buffer.Dispose());

    private void WriteChunk()
    {
        const int FieldBytes = 40;
        long start = Position, size = _chunk.Length;
        Send(
            _output
                .Prefix(Opcode.Chunk, FieldBytes + size)
                .Times(_chunkSpan)
                .Int64(size)
                .UInt32(Crc32.HashToUInt32(_chunk.Bytes))
                .Text("")
                .Int64(size));
        Send(_chunk);

        long indexStart = Position;
        List<(ushort, long)> indexes = [];
        foreach ((ushort channel, var messages) in _chunkMessages)
        {
            indexes.Add((channel, Position));
            messages.Sort();
            _output.Record(Opcode.MessageIndex, fields => fields.UInt16(channel)
                .Counted(entries => messages.ForEach(message => entries.Time(message.Time).Int64(message.Offset))));
        }

        _chunkIndexes.Record(Opcode.ChunkIndex, fields =>
            fields
                .Times(_chunkSpan)
                .Int64(start)
                .Int64(indexStart - start)
                .ChannelMap(indexes)
                .Int64(Position - indexStart)
                .Text("")
                .Int64(size)
                .Int64(size));
        _chunkMessages.Clear();
        _chunkSpan = TimeRange.Empty;
        _chunkCount = _chunkCount + 1;
    }

    private void Send(McapBuffer buffer)
    {
        _file.Write(buffer.Bytes);
        _crc.Append(buffer.Bytes);
        _written += buffer.Length;
        buffer.Clear();
    }
}
