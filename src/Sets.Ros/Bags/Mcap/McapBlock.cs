using System.IO.Hashing;

namespace Sets.Ros.Bags.Mcap;

/// <summary>A stretch of a file that is read at once: a chunk record, or a run of the records that stand outside chunks.</summary>
internal sealed record McapBlock(long Offset, long Length, bool IsChunk)
{
    public TimeRange Span { get; init; } = TimeRange.Empty;

    /// <summary>The channels that have messages in it; empty if that is not known.</summary>
    public ushort[] Channels { get; init; } = [];
}

/// <summary>Where one message's data lies in its block's records.</summary>
internal readonly record struct McapEntry(RosTime Time, int Offset, int Length, ushort Channel);

/// <summary>Reads blocks into memory, and finds the messages in them that are whole.</summary>
/// <param name="name">The file's, for warnings.</param>
internal sealed class McapLoader(string name, McapChannels channels, BagCatalog catalog)
{
    /// <param name="records">Takes the block's records, unpacked.</param>
    /// <param name="entries">Takes its messages, in the order of the file.</param>
    public void Load(Stream file, McapBlock block, PooledBytes records, List<McapEntry> entries)
    {
        entries.Clear();
        ChunkHeader? header = block.IsChunk ? ChunkHeader.From(records.ReadFrom(file, block.Offset, ChunkHeader.MostBytes)) : null;
        ulong size = Math.Max((ulong)block.Length, header is { Compression.Length: > 0 } ? header.Value.UnpackedBytes : 0);
        if (size > InputLimits.ChunkBytes)
        {
            catalog.SkipOversized(name, $"the {(block.IsChunk ? "chunk" : "record")} at byte {block.Offset}", size, InputLimits.ChunkBytes);
            return;
        }

        bool isSound = header is { } chunk && chunk.DataOffset <= block.Length
            ? ReadChunk(file, block, chunk, records)
            : records.ReadFrom(file, block.Offset, (int)block.Length).Length == block.Length && !block.IsChunk;

        // Where the index has a chunk and the file has none, its header is damaged, and its records may not be.
        if (!Parse(records.Memory.Span, startsWithRecord: !block.IsChunk || header is not null, entries) || !isSound)
        {
            catalog.Warn(
                name,
                $"the data at byte {block.Offset} is cut or damaged: {entries.Count} messages are read from it, and some may be altered");
        }
    }

    private bool ReadChunk(Stream file, McapBlock block, ChunkHeader header, PooledBytes records)
    {
        long offset = block.Offset + header.DataOffset;
        int stored = (int)Math.Min(header.DataBytes, block.Length - header.DataOffset);
        bool isSound = true;
        if (header.Compression.Length == 0)
        {
            records.ReadFrom(file, offset, stored);
        }
        else if (header.Compression is Unpacker.Zstd or Unpacker.Lz4)
        {
            using var packed = new PooledBytes();
            packed.ReadFrom(file, offset, stored);
            isSound = Unpacker.Unpack(header.Compression, packed.Memory, (int)header.UnpackedBytes, records);
        }
        else
        {
            catalog.Warn(name, $"chunks compressed with '{header.Compression}' are skipped: only zstd and lz4 are known");
            records.Resize(0);
            return true;
        }

        return isSound
            && (ulong)records.Length == header.UnpackedBytes
            && (header.Crc == 0 || header.Crc == Crc32.HashToUInt32(records.Memory.Span));
    }

    /// <summary>Returns whether every byte belonged to a sound record.</summary>
    private bool Parse(ReadOnlySpan<byte> records, bool startsWithRecord, List<McapEntry> entries)
    {
        bool isSound = true;
        for (int at = 0, previous = 0; at < records.Length;)
        {
            (Opcode opcode, long length) = at > 0 || startsWithRecord ? McapFormat.Prefix(records[at..], records.Length - at) : default;
            int content = at + McapFormat.PrefixBytes;
            if (opcode == Opcode.Invalid)
            {
                // It may be the last record's length that is wrong, so the search starts inside that one.
                int found = channels.FindRecord(records[++previous..], records.Length - previous);
                isSound = false;
                at = found < 0 ? records.Length : previous += found;
                continue;
            }

            isSound &= opcode == Opcode.Message
                ? AddMessage(records.Slice(content, (int)length), content, entries)
                : opcode is not (Opcode.Schema or Opcode.Channel) || channels.Add(opcode, records.Slice(content, (int)length));
            previous = at;
            at = content + (int)length;
        }

        return isSound;
    }

    private bool AddMessage(ReadOnlySpan<byte> content, int offset, List<McapEntry> entries)
    {
        const int Fields = McapFormat.MessageFieldBytes;
        if (
            content.Length < Fields
            || McapFormat.MessageFields(content) is not (ushort channel, { Nanoseconds: >= 0 } time)
            || channels[channel] is null)
        {
            return false;
        }

        entries.Add(new McapEntry(time, offset + Fields, content.Length - Fields, channel));
        return true;
    }
}
