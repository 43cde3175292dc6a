namespace Sets.Ros.Bags.Mcap;

/// <summary>
/// Walks a file from record to record and lists its blocks. It steps over what the index describes, and searches past damage.
/// </summary>
internal sealed class McapScanner(Stream file, string name, McapSummary summary, McapChannels channels, BagCatalog catalog)
{
    /// <summary>Records outside chunks are gathered into blocks of about this size.</summary>
    private const int RunBytes = 1 << 20;

    private const int SearchBytes = 64 << 10, MostNoteBytes = 2 * InputLimits.TextFileBytes;

    private readonly byte[] _start = new byte[ChunkHeader.MostBytes];
    private readonly long[] _indexed = [.. summary.Chunks.Keys.Order()];

    /// <summary>Load each block before asking for the next: a search past damage goes by the channels that are known by then.</summary>
    public IEnumerable<McapBlock> Blocks()
    {
        for (long at = McapFormat.Magic.Length, searchFrom = at; at < summary.DataEnd;)
        {
            if (summary.Chunks.TryGetValue(at, out var entry))
            {
                yield return entry.Chunk;
                searchFrom = at += entry.Chunk.Length + entry.IndexBytes;
                continue;
            }

            long end = NextIndexed(at);
            if (ChunkHeader.From(Peek(at)) is { } chunk)
            {
                yield return new McapBlock(at, Math.Min(chunk.RecordBytes, end - at), IsChunk: true);
                searchFrom = at += Math.Min(McapFormat.PrefixBytes + McapFormat.Prefix(_start, long.MaxValue).Length, end - at);
                continue;
            }

            (Opcode opcode, long length) = McapFormat.Prefix(Peek(at), end - at);
            switch (opcode, length)
            {
                case (Opcode.DataEnd, McapFormat.DataEndBytes) or (Opcode.Footer, McapFormat.FooterBytes) when end == summary.DataEnd:
                    yield break;
                case (Opcode.Invalid or Opcode.Chunk, _):
                    // It may be the last record's length that is wrong, so the search starts inside that one.
                    long found = Search(searchFrom, end);
                    if (found < summary.DataEnd || summary.Problem is null)
                    {
                        catalog.Warn(name, $"the file is damaged at byte {at}: reading goes on at byte {found}");
                    }

                    at = found;
                    searchFrom = found + 1;
                    break;
                case (Opcode.Schema or Opcode.Channel or Opcode.Message, _):
                    (long last, long after) = EndOfRun(at, end);
                    yield return new McapBlock(at, after - at, IsChunk: false);
                    at = after;
                    searchFrom = last + 1;
                    break;
                default:
                    ReadNote(opcode, at, length);
                    (at, searchFrom) = (at + McapFormat.PrefixBytes + length, at + 1);
                    break;
            }
        }
    }

    private ReadOnlySpan<byte> Peek(long at)
    {
        file.Position = at;
        return _start.AsSpan(0, file.ReadAtLeast(_start, _start.Length, throwOnEndOfStream: false));
    }

    /// <summary>No record that starts here can reach past the next chunk that the index knows.</summary>
    private long NextIndexed(long at) =>
        ~Array.BinarySearch(_indexed, at) is int next && next < _indexed.Length ? _indexed[next] : summary.DataEnd;

    /// <summary>Where the last record of a run starts and ends. A large record is a run by itself.</summary>
    private (long Last, long After) EndOfRun(long first, long end)
    {
        long last = first, at = first;
        while (McapFormat.Prefix(Peek(at), end - at) is (Opcode.Schema or Opcode.Channel or Opcode.Message, long length)
            && (at == first || at + length - first < RunBytes))
        {
            last = at;
            at = at + McapFormat.PrefixBytes + length;
        }

        return at > first ? (last, at) : throw new IOException("it changed while it was being read");
    }

    private long Search(long from, long end)
    {
        using var window = new PooledBytes();
        for (; from < end; from += SearchBytes)
        {
            int found = channels.FindRecord(
                window.ReadFrom(file, from, (int)Math.Min(SearchBytes + ChunkHeader.MostBytes, end - from)), end - from);
            if (found >= 0)
            {
                return from + found;
            }
        }

        return end;
    }

    private void ReadNote(Opcode opcode, long at, long length)
    {
        if (opcode == Opcode.Metadata && length <= MostNoteBytes)
        {
            using var content = new PooledBytes();
            var fields = new McapFields(content.ReadFrom(file, at + McapFormat.PrefixBytes, (int)length));
            string title = fields.Text();
            Dictionary<string, string> values = fields.TextMap();
            if (fields.IsSound)
            {
                catalog.Notes.TryAdd(title, values);
            }
            else
            {
                catalog.Warn(name, $"the metadata record at byte {at} is damaged");
            }
        }
    }
}
