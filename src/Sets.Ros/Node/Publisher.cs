namespace Sets.Ros;

/// <summary>A node's end of a topic that it writes.</summary>
internal sealed class Publisher<T>(string topic, IPublisher inner)
    where T : IMessage
{
    /// <summary>Absolute and remapped.</summary>
    public string Topic => topic;

    /// <summary>Whether anybody listens, so that a costly message is worth building.</summary>
    public bool HasSubscribers => inner.SubscriberCount > 0;

    public void Publish(T message) => inner.Publish(message);
}
