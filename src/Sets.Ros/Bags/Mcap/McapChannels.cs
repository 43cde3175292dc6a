namespace Sets.Ros.Bags.Mcap;

/// <summary>The schemas and channels of one file. Each may be written many times, and the first holds.</summary>
internal sealed class McapChannels(BagCatalog catalog)
{
    private readonly Dictionary<ushort, string> _typeNames = [];
    private readonly Dictionary<ushort, BagTopic> _topics = [];

    public BagTopic? this[ushort channel] => _topics.TryGetValue(channel, out BagTopic? topic) ? topic : null;

    /// <summary>Takes a schema or a channel record, and returns false if its fields do not fit in it.</summary>
    public bool Add(Opcode opcode, ReadOnlySpan<byte> content)
    {
        var fields = new McapFields(content);
        ushort id = fields.UInt16();
        if (opcode == Opcode.Schema && id != 0 && !_typeNames.ContainsKey(id))
        {
            string name = fields.Text();
            return fields.IsSound && _typeNames.TryAdd(id, name);
        }

        if (opcode == Opcode.Channel && !_topics.ContainsKey(id))
        {
            string type = _typeNames.GetValueOrDefault(fields.UInt16(), ""), name = fields.Text(), encoding = fields.Text();
            string hash = fields.TextMap().GetValueOrDefault(McapFormat.HashKey, "");
            return fields.IsSound && _topics.TryAdd(id, catalog.Topic(name, type, encoding, hash));
        }

        return fields.IsSound;
    }

    /// <summary>
    /// After damage, the offset of the next bytes that can only be a record: a chunk whose lengths agree, or a dated message of a known
    /// channel that starts as little-endian CDR does. −1 if there is none.
    /// </summary>
    /// <param name="room">The bytes from the start of <paramref name="bytes"/> to where records must end.</param>
    public int FindRecord(ReadOnlySpan<byte> bytes, long room)
    {
        const int DataOffset = McapFormat.PrefixBytes + McapFormat.MessageFieldBytes;
        for (int at = 0, step; (step = bytes[at..].IndexOfAny((byte)Opcode.Message, (byte)Opcode.Chunk)) >= 0; at++)
        {
            ReadOnlySpan<byte> rest = bytes[(at += step)..];
            bool isMessage = McapFormat.Prefix(rest, room - at) is (Opcode.Message, > McapFormat.MessageFieldBytes)
                && rest.Length > DataOffset && rest[DataOffset..] is [0, 1, 0, ..]
                && McapFormat.MessageFields(rest[McapFormat.PrefixBytes..]) is (ushort channel, { Nanoseconds: > 0 })
                && _topics.ContainsKey(channel);
            if (isMessage || ChunkHeader.From(rest) is not null)
            {
                return at;
            }
        }

        return -1;
    }
}
