using System.IO.Hashing;

namespace Sets.Ros.Bags.Mcap;

/// <summary>
/// The index at the end of a file that was closed properly. It only saves reading: every message can be found without it.
/// </summary>
internal sealed class McapSummary
{
    private static readonly int TailBytes = McapFormat.PrefixBytes + McapFormat.FooterBytes + McapFormat.Magic.Length;

    private readonly List<(Opcode Opcode, byte[] Content)> _definitions = [];

    private McapSummary(long dataEnd) => DataEnd = dataEnd;

    /// <summary>No message lies past this offset.</summary>
    public long DataEnd { get; }

    /// <summary>Why there is no index; null if there is one.</summary>
    public string? Problem { get; private init; }

    /// <summary>Each chunk by its offset, with the bytes of the message indexes that follow it.</summary>
    public Dictionary<long, (McapBlock Chunk, long IndexBytes)> Chunks { get; } = [];

    /// <summary>The messages of each channel; null if the file does not say, or holds a chunk that is too large to read.</summary>
    public Dictionary<ushort, long>? Counts { get; private set; }

    public static McapSummary Read(Stream file, McapChannels channels)
    {
        McapSummary None(string problem) => new(file.Length) { Problem = problem };

        using var bytes = new PooledBytes();
        long footer = file.Length - TailBytes;
        if (footer < 0 || !bytes.ReadFrom(file, footer, TailBytes).EndsWith(McapFormat.Magic))
        {
            return None("the file is cut short, or was never closed");
        }

        var fields = new McapFields(bytes.Memory.Span[McapFormat.PrefixBytes..]);
        (long start, _, uint crc) = (fields.Int64(), fields.Int64(), fields.UInt32());
        if (start == 0)
        {
            return None("the file has no index");
        }

        // The checksum takes in the footer, up to itself.
        var summary = new McapSummary(start);
        bool isSound = start > 0 && start <= footer && footer - start <= InputLimits.ChunkBytes
            && bytes.ReadFrom(file, start, (int)(footer - start) + TailBytes - McapFormat.Magic.Length - sizeof(uint)) is var covered
            && (crc == 0 || crc == Crc32.HashToUInt32(covered))
            && summary.Parse(covered[..(int)(footer - start)])
            && summary._definitions.OrderBy(record => record.Opcode).All(record => channels.Add(record.Opcode, record.Content));
        return isSound ? summary : None("the file's index is damaged");
    }

    private bool Parse(ReadOnlySpan<byte> records)
    {
        bool isCountable = true;
        while (McapFormat.Prefix(records, records.Length) is (var opcode and not Opcode.Invalid, long length))
        {
            var fields = new McapFields(records.Slice(McapFormat.PrefixBytes, (int)length));
            records = records[(McapFormat.PrefixBytes + (int)length)..];
            if (opcode is Opcode.Schema or Opcode.Channel)
            {
                _definitions.Add((opcode, fields.Take(length).ToArray()));
            }
            else if (opcode == Opcode.Statistics)
            {
                ReadStatistics(ref fields);
            }
            else if (opcode == Opcode.ChunkIndex)
            {
                isCountable &= ReadChunkIndex(ref fields);
            }

            if (!fields.IsSound)
            {
                return false;
            }
        }

        Counts = isCountable ? Counts : null;
        return records.IsEmpty;
    }

    private void ReadStatistics(ref McapFields fields)
    {
        const int OtherCountsAndTimesBytes = 34;
        long total = fields.Int64();
        fields.Take(OtherCountsAndTimesBytes);
        Dictionary<ushort, long> counts = fields.ChannelMap();
        Counts = counts.Values.All(count => count >= 0 && count < uint.MaxValue) && counts.Values.Sum() == total ? counts : null;
    }

    /// <summary>Returns whether the chunk can be read.</summary>
    private bool ReadChunkIndex(ref McapFields fields)
    {
        RosTime first = new(fields.Int64());
        RosTime last = new(fields.Int64());
        long offset = fields.Int64();
        long length = fields.Int64();
        ushort[] channels = [.. fields.ChannelMap().Keys];
        long indexBytes = fields.Int64();
        (string compression, _, long unpacked) = (fields.Text(), fields.Int64(), fields.Int64());
        bool isUsable = length is > McapFormat.PrefixBytes and <= InputLimits.ChunkBytes && unpacked is >= 0 and <= InputLimits.ChunkBytes
            && indexBytes is >= 0 and <= int.MaxValue && offset > 0 && offset <= DataEnd - length - indexBytes
            && compression is "" or Unpacker.Zstd or Unpacker.Lz4;

        // A chunk with no message has zero for its times.
        if (isUsable && first >= default(RosTime) && last >= first && last != default)
        {
            Chunks[offset] = (new McapBlock(offset, length, IsChunk: true) { Span = new(first, last), Channels = channels }, indexBytes);
        }

        return isUsable;
    }
}
