using System.Runtime.CompilerServices;
using System.Runtime.InteropServices;
using System.Text;

namespace Sets.Ros;

/// <summary>Fills a message from CDR. No length is believed until the bytes that it promises are seen to be there.</summary>
internal sealed class CdrReader : IFieldVisitor
{
    private readonly ReadOnlyMemory<byte> _bytes;
    private readonly bool _isBigEndian;
    private int _position = Cdr.HeaderSize;
    private long _items;

    public CdrReader(ReadOnlyMemory<byte> bytes)
    {
        Cdr.CheckSize(bytes.Length);
        if (bytes.Span is not [0, 0 or 1, _, _, ..])
        {
            throw new BadInputException("it does not start with the header of plain CDR");
        }

        _bytes = bytes;
        _isBigEndian = bytes.Span[1] == 0;
    }

    public void Value<T>(Field field, ref T value)
        where T : unmanaged => Decode(Take(field, Unsafe.SizeOf<T>(), Unsafe.SizeOf<T>()), new Span<T>(ref value));

    public void Values<T>(Field field, ref T[] values)
        where T : unmanaged
    {
        int length = ReadLength(field);
        if (length > 0)
        {
            ReadOnlySpan<byte> source = Take(field, (long)length * Unsafe.SizeOf<T>(), Unsafe.SizeOf<T>());
            values = field.IsSequence ? GC.AllocateUninitializedArray<T>(length) : values;
            Decode<T>(source, values);
        }
    }

    public void Text(Field field, ref string value)
    {
        uint terminated = 0;
        Value(field, ref terminated);
        value = Encoding.UTF8.GetString(Take(field, terminated, 1).TrimEnd((byte)0));
    }

    public void Texts(Field field, ref string[] values)
    {
        values = new string[ReadItemCount(field)];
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
        values = new T[ReadItemCount(field)];
        foreach (ref T value in values.AsSpan())
        {
            value = (T)field.Nested!.Create();
            value.Visit(this);
        }
    }

    private int ReadItemCount(Field field)
    {
        int length = ReadLength(field);
        Cdr.CheckItems(field, _items += length);
        return length;
    }

    private int ReadLength(Field field)
    {
        uint length = (uint)field.Capacity;
        if (field.IsSequence)
        {
            Value(field, ref length);
            field.CheckLength(length);
        }

        return length <= _bytes.Length - _position ? (int)length : throw EndsIn(field);
    }

    private ReadOnlySpan<byte> Take(Field field, long size, int alignment)
    {
        long start = Cdr.Align(_position, alignment);
        _position = start + size <= _bytes.Length ? (int)(start + size) : throw EndsIn(field);
        return _bytes.Span[(int)start.._position];
    }

    private void Decode<T>(ReadOnlySpan<byte> source, Span<T> values)
        where T : unmanaged
    {
        Span<byte> target = MemoryMarshal.AsBytes(values);
        source.CopyTo(target);
        if (typeof(T) == typeof(bool))
        {
            foreach (ref byte flag in target)
            {
                flag = Math.Min(flag, (byte)1);
            }
        }

        int size = Unsafe.SizeOf<T>();
        for (int start = 0; _isBigEndian && size > 1 && start < target.Length; start += size)
        {
            target.Slice(start, size).Reverse();
        }
    }

    private static BadInputException EndsIn(Field field) => new($"the bytes end inside {field.Name}");
}
