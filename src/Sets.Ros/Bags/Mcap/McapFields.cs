using System.Buffers.Binary;
using System.Text;

namespace Sets.Ros.Bags.Mcap;

/// <summary>Reads a record's fields in turn. Past the end they are zero or empty, and <see cref="IsSound"/> turns false.</summary>
internal ref struct McapFields(ReadOnlySpan<byte> bytes)
{
    private readonly ReadOnlySpan<byte> _bytes = bytes;

    public int Position { get; private set; }

    public bool IsSound { get; private set; } = true;

    public readonly bool HasMore => IsSound && Position < _bytes.Length;

    public ReadOnlySpan<byte> Take(long count)
    {
        IsSound &= count <= _bytes.Length - Position;
        return IsSound ? _bytes[Position..(Position += (int)count)] : [];
    }

    public ushort UInt16() => BinaryPrimitives.TryReadUInt16LittleEndian(Take(sizeof(ushort)), out ushort value) ? value : default;

    public uint UInt32() => BinaryPrimitives.TryReadUInt32LittleEndian(Take(sizeof(uint)), out uint value) ? value : default;

    /// <summary>The format's are unsigned, so a negative one is past any real size or date.</summary>
    public long Int64() => BinaryPrimitives.TryReadInt64LittleEndian(Take(sizeof(long)), out long value) ? value : default;

    /// <summary>Bytes after their 32-bit count: a string, an array or a map.</summary>
    public ReadOnlySpan<byte> Counted() => Take(UInt32());

    public string Text() => Encoding.UTF8.GetString(Counted());

    public Dictionary<string, string> TextMap()
    {
        Dictionary<string, string> map = [];
        var entries = new McapFields(Counted());
        while (entries.HasMore)
        {
            map[entries.Text()] = entries.Text();
        }

        IsSound &= entries.IsSound;
        return map;
    }

    /// <summary>A map from a channel to a count or an offset.</summary>
    public Dictionary<ushort, long> ChannelMap()
    {
        Dictionary<ushort, long> map = [];
        var entries = new McapFields(Counted());
        while (entries.HasMore)
        {
            map[entries.UInt16()] = entries.Int64();
        }

        IsSound &= entries.IsSound;
        return map;
    }
}
