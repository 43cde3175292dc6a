using System.Runtime.InteropServices;

namespace Sets.Ros.Tests;

/// <summary>Fills every field of any message with seeded noise.</summary>
internal sealed class RandomMessage(Random random) : IFieldVisitor
{
    public static IMessage Of(MessageType type, Random random)
    {
        IMessage message = type.Create();
        message.Visit(new RandomMessage(random));
        return message;
    }

    public void Value<T>(Field field, ref T value)
        where T : unmanaged
    {
        Span<byte> bytes = MemoryMarshal.AsBytes(new Span<T>(ref value));
        random.NextBytes(bytes);
        bytes[0] &= typeof(T) == typeof(bool) ? (byte)1 : byte.MaxValue;
    }

    public void Values<T>(Field field, ref T[] values)
        where T : unmanaged
    {
        values = new T[Length(field)];
        foreach (ref T value in values.AsSpan())
        {
            Value(field, ref value);
        }
    }

    public void Text(Field field, ref string value) => value = random.GetString("abz/_ é中", random.Next(9));

    public void Texts(Field field, ref string[] values)
    {
        values = new string[Length(field)];
        foreach (ref string value in values.AsSpan())
        {
            Text(field, ref value);
        }
    }

    public void Message<T>(Field field, ref T value)
        where T : class, IMessage => value.Visit(this);

    public void Messages<T>(Field field, ref T[] values)
        where T : class, IMessage => values = [.. Enumerable.Range(0, Length(field)).Select(_ => (T)Of(field.Nested!, random))];

    private int Length(Field field) => field.Shape switch
    {
        FieldShape.Array => field.Capacity,
        FieldShape.BoundedSequence => random.Next(field.Capacity + 1),
        _ => random.Next(4),
    };
}
