namespace Sets.Ros;

/// <summary>A node's end of a topic that it reads.</summary>
internal sealed class Subscription(ITransport transport, string topic, MessageType type, Qos qos)
{
    /// <summary>Absolute and remapped.</summary>
    public string Topic => topic;

    public MessageType Type => type;

    public Qos Qos => qos;

    /// <summary>
    /// Why nothing can arrive: no publisher, one of another type, or one whose QoS is too weak. Null if a publisher is heard.
    /// </summary>
    public string? Problem()
    {
        IReadOnlyList<PublisherInfo> publishers = transport.PublishersOf(topic);
        PublisherInfo[] ofOurType = [.. publishers.Where(publisher => publisher.TypeName == type.Name)];
        return ofOurType.Any(publisher => qos.Hears(publisher.Qos)) ? null
            : ofOurType.Length > 0 ? $"{topic} is published {Describe(ofOurType[0].Qos)}, but this node asks for {Describe(qos)}"
            : publishers.Count > 0 ? $"{topic} is published as {publishers[0].TypeName}, but this node expects {type.Name}"
            : $"nobody publishes {topic}";
    }

    private static string Describe(Qos qos) =>
        $"{ParameterDeclarations.Spelling(qos.Reliability)} and {ParameterDeclarations.Spelling(qos.Durability)}";
}
