namespace Sets.Ros;

/// <summary>A ROS message. The records that implement this are generated from <c>msg/</c>, one namespace a package.</summary>
public interface IMessage
{
    internal MessageType MessageType { get; }

    /// <summary>Its header's; zero if it has none.</summary>
    internal RosTime Stamp { get; }

    /// <summary>Shows the visitor each field, in the order of the definition.</summary>
    internal void Visit(IFieldVisitor visitor);
}

/// <summary>Reads or fills the fields of any message. Every encoding of messages is one of these.</summary>
internal interface IFieldVisitor
{
    void Value<T>(Field field, ref T value)
        where T : unmanaged;

    void Values<T>(Field field, ref T[] values)
        where T : unmanaged;

    void Text(Field field, ref string value);

    void Texts(Field field, ref string[] values);

    void Message<T>(Field field, ref T value)
        where T : class, IMessage;

    void Messages<T>(Field field, ref T[] values)
        where T : class, IMessage;
}
