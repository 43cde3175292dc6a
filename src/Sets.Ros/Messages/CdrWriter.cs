using System.Runtime.CompilerServices;
using System.Runtime.InteropServices;
using System.Text;

namespace Sets.Ros;

/// <summary>Writes little-endian CDR after the header of <paramref name="bytes"/>. With none, it only advances its position.</summary>
internal sealed class CdrWriter(byte[]? bytes) : IFieldVisitor
{
    public int Position { get; private set; } = Cdr.HeaderSize;

    public void Value<T>(Field field, ref T value)
        where T : unmanaged => Write(new ReadOnlySpan<T>(in value));

    public void Values<T>(Field field, ref T[] values)
        where T : unmanaged
    {
        WriteLength(field, values.Length);
        if (values.Length > 0)
        {
            Write<T>(values);
        }
    }

    public void Text(Field field, ref string value)
    {
        int terminated = Encoding.UTF8.GetByteCount(value) + 1;
        Write([terminated]);
        int start = Advance(terminated, 1);
        if (bytes is not null)
        {
            Encoding.UTF8.GetBytes(value, bytes.AsSpan(start));
        }
    }

    public void Texts(Field field, ref string[] values)
    {
        WriteLength(field, values.Length);
        foreach (ref string value in values.AsSpan())
        {
            Text(field, ref value);
        }
    }

    public void Message<T>(Field field, ref T value)
        where T : class, IMessage => value.Visit(this);

    public void Messages<T>(Field field, ref T[] values)
        where T : class, IMessage
    {
        WriteLength(field, values.Length);
        foreach (T value in values)
        {
            value.Visit(this);
        }
    }

    private void WriteLength(Field field, int length)
    {
        field.CheckLength(length);
        if (field.IsSequence)
        {
            Write([length]);
        }
    }

    private void Write<T>(ReadOnlySpan<T> values)
        where T : unmanaged
    {
        int start = Advance((long)values.Length * Unsafe.SizeOf<T>(), Unsafe.SizeOf<T>());
        if (bytes is not null)
        {
            MemoryMarshal.AsBytes(values).CopyTo(bytes.AsSpan(start));
        }
    }

    private int Advance(long size, int alignment)
    {
        long start = Cdr.Align(Position, alignment);
        Cdr.CheckSize(start + size);
        Position = (int)(start + size);
        return (int)start;
    }
}
