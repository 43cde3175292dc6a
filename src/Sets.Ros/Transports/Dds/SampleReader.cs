using System.Runtime.InteropServices;

namespace Sets.Ros.Dds;

/// <summary>Copies a sample that Cyclone has checked and laid out by its <see cref="NativeLayout"/> into a message.</summary>
internal sealed unsafe class SampleReader : IFieldVisitor
{
    private byte* _structure;
    private int _offset;
    private long _items;

    public static (IMessage Message, RequestId Id) Read(NativeLayout layout, nint sample)
    {
        var reader = new SampleReader { _structure = (byte*)sample };
        RequestId id = layout.HasRequestId ? *reader.Next<RequestId>() : default;
        IMessage message = layout.Type.Create();
        message.Visit(reader);
        return (message, id);
    }

    public void Value<T>(Field field, ref T value)
        where T : unmanaged => value = Plain(*Next<T>());

    public void Values<T>(Field field, ref T[] values)
        where T : unmanaged
    {
        if (field.IsSequence)
        {
            Sequence sequence = NextSequence(field);
            values = new ReadOnlySpan<T>(sequence.Items, sequence.Length).ToArray();
        }
        else
        {
            new ReadOnlySpan<T>(Next<T>(NativeLayout.ArrayLength(field)), values.Length).CopyTo(values);
        }

        for (int i = 0; typeof(T) == typeof(bool) && i < values.Length; i++)
        {
            values[i] = Plain(values[i]);
        }
    }

    public void Text(Field field, ref string value) => value = Marshal.PtrToStringUTF8(*Next<nint>()) ?? "";

    public void Texts(Field field, ref string[] values)
    {
        Sequence sequence = NextSequence(field);
        Cdr.CheckItems(field, _items += sequence.Length);
        values = new string[sequence.Length];
        for (int i = 0; i < values.Length; i++)
        {
            values[i] = Marshal.PtrToStringUTF8(((nint*)sequence.Items)[i]) ?? "";
        }
    }

    public void Message<T>(Field field, ref T value)
        where T : class, IMessage => value.Visit(this);

    public void Messages<T>(Field field, ref T[] values)
        where T : class, IMessage
    {
        Sequence sequence = NextSequence(field);
        Cdr.CheckItems(field, _items += sequence.Length);
        values = new T[sequence.Length];
        byte* parent = _structure;
        int parentOffset = _offset, size = NativeLayout.Of(field.Nested!).Size;
        for (int i = 0; i < values.Length; i++)
        {
            _structure = sequence.Items + ((long)i * size);
            _offset = 0;
            values[i] = (T)field.Nested!.Create();
            values[i].Visit(this);
        }

        _structure = parent;
        _offset = parentOffset;
    }

    /// <summary>A bool travels as any byte, and .NET's must be 0 or 1.</summary>
    private static T Plain<T>(T value)
        where T : unmanaged => typeof(T) == typeof(bool) ? (T)(object)(*(byte*)&value != 0) : value;

    private Sequence NextSequence(Field field)
    {
        Sequence sequence = *Next<Sequence>();
        field.CheckLength(sequence.Length);
        return sequence;
    }

    private T* Next<T>(int count = 1)
        where T : unmanaged => (T*)(_structure + NativeLayout.Place(ref _offset, sizeof(T), count));
}
