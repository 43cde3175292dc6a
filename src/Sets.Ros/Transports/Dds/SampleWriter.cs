using System.Runtime.InteropServices;
using System.Text;

namespace Sets.Ros.Dds;

/// <summary>
/// Lays a message out as its <see cref="NativeLayout"/> says, for the length of one write. Lists of numbers are pinned, not copied.
/// </summary>
internal sealed unsafe class SampleWriter : IFieldVisitor, IDisposable
{
    private readonly List<nint> _blocks = [];
    private readonly List<GCHandle> _pins = [];
    private byte* _structure;
    private int _offset;
    private long _bytes;

    /// <summary>The sample, valid until this is disposed.</summary>
    public void* Write(NativeLayout layout, IMessage message, RequestId id)
    {
        byte* sample = _structure = Allocate(layout.Size);
        _offset = 0;
        if (layout.HasRequestId)
        {
            *Next<RequestId>() = id;
        }

        message.Visit(this);
        return sample;
    }

    public void Value<T>(Field field, ref T value)
        where T : unmanaged => *Next<T>() = value;

    public void Values<T>(Field field, ref T[] values)
        where T : unmanaged
    {
        field.CheckLength(values.Length);
        if (field.IsSequence)
        {
            Cdr.CheckSize(_bytes += (long)values.Length * sizeof(T));
            _pins.Add(GCHandle.Alloc(values, GCHandleType.Pinned));
            Link((byte*)_pins[^1].AddrOfPinnedObject(), values.Length);
        }
        else
        {
            values.CopyTo(new Span<T>(Next<T>(NativeLayout.ArrayLength(field)), values.Length));
        }
    }

    public void Text(Field field, ref string value) => *Next<nint>() = Terminated(value);

    public void Texts(Field field, ref string[] values)
    {
        var items = (nint*)Link(Allocate((long)values.Length * NativeLayout.PointerSize), values.Length);
        foreach (string value in values)
        {
            *items++ = Terminated(value);
        }
    }

    public void Message<T>(Field field, ref T value)
        where T : class, IMessage => value.Visit(this);

    public void Messages<T>(Field field, ref T[] values)
        where T : class, IMessage
    {
        field.CheckLength(values.Length);
        int size = NativeLayout.Of(field.Nested!).Size;
        byte* items = Link(Allocate((long)values.Length * size), values.Length), parent = _structure;
        int parentOffset = _offset;
        for (int i = 0; i < values.Length; i++)
        {
            _structure = items + ((long)i * size);
            _offset = 0;
            values[i].Visit(this);
        }

        _structure = parent;
        _offset = parentOffset;
    }

    public void Dispose()
    {
        _blocks.ForEach(block => NativeMemory.Free((void*)block));
        _pins.ForEach(pin => pin.Free());
    }

    private T* Next<T>(int count = 1)
        where T : unmanaged => (T*)(_structure + NativeLayout.Place(ref _offset, sizeof(T), count));

    private byte* Link(byte* items, int length)
    {
        *Next<Sequence>() = new Sequence { Capacity = length, Length = length, Items = items };
        return items;
    }

    private nint Terminated(string text)
    {
        int length = Encoding.UTF8.GetByteCount(text);
        byte* copy = Allocate(length + 1L);
        Encoding.UTF8.GetBytes(text, new Span<byte>(copy, length));
        return (nint)copy;
    }

    private byte* Allocate(long size)
    {
        Cdr.CheckSize(_bytes += size);
        _blocks.Add((nint)NativeMemory.AllocZeroed((nuint)size));
        return (byte*)_blocks[^1];
    }
}
