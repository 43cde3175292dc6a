using System.Buffers.Binary;
using System.Text;

namespace Sets.Ros.Bags.Mcap;

/// <summary>Records being put together, field by field.</summary>
internal sealed class McapBuffer : IDisposable
{
    private readonly PooledBytes _bytes = new();

    public int Length => _bytes.Length;

    public Span<byte> Bytes => _bytes.Memory.Span;

    public void Clear() => _bytes.Resize(0);

    public McapBuffer Write(ReadOnlySpan<byte> data)
    {
        data.CopyTo(_bytes.Resize(Length + data.Length)[^data.Length..]);
        return this;
    }

    public McapBuffer UInt16(ushort value) => Number(value, sizeof(ushort));

    public McapBuffer UInt32(uint value) => Number(value, sizeof(uint));

    public McapBuffer Int64(long value) => Number(value, sizeof(long));

    /// <summary>The format has no time before its epoch.</summary>
    public McapBuffer Time(RosTime time) => Int64(Math.Max(time.Nanoseconds, 0));

    public McapBuffer Times(TimeRange span) => span.IsEmpty ? Int64(0).Int64(0) : Time(span.Start).Time(span.End);

    public McapBuffer Text(string text) => Counted(content => content.Write(Encoding.UTF8.GetBytes(text)));

    public McapBuffer TextMap(IEnumerable<KeyValuePair<string, string>> map) =>
        Counted(entries => map.ToList().ForEach(entry => entries.Text(entry.Key).Text(entry.Value)));

    public McapBuffer ChannelMap(IEnumerable<(ushort Channel, long Value)> map) =>
        Counted(entries => map.ToList().ForEach(entry => entries.UInt16(entry.Channel).Int64(entry.Value)));

    public McapBuffer Prefix(Opcode opcode, long length) => Write([(byte)opcode]).Int64(length);

    public McapBuffer Record(Opcode opcode, Action<McapBuffer> fields) => Write([(byte)opcode]).AfterLength(sizeof(long), fields);

    /// <summary>Content after its 32-bit count of bytes.</summary>
    public McapBuffer Counted(Action<McapBuffer> content) => AfterLength(sizeof(uint), content);

    public void Dispose() => _bytes.Dispose();

    private McapBuffer AfterLength(int size, Action<McapBuffer> content)
    {
        int start = Length;
        content(Number(0, size));
        BinaryPrimitives.WriteInt32LittleEndian(Bytes[start..], Length - start - size);
        return this;
    }

    private McapBuffer Number(long value, int size)
    {
        Span<byte> all = stackalloc byte[sizeof(long)];
        BinaryPrimitives.WriteInt64LittleEndian(all, value);
        return Write(all[..size]);
    }
}
