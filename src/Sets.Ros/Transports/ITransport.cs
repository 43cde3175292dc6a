namespace Sets.Ros;

/// <summary>
/// One node's connection to the others. Names are absolute and already remapped. Any thread may call it. Its callbacks run one at
/// a time, so they should only store what arrives. Endpoints last until the transport is disposed, and no callback runs after that.
/// </summary>
internal interface ITransport : IDisposable
{
    /// <summary>The wall clock on a network; the caller's <see cref="SteppedClock"/> in memory.</summary>
    IClock Clock { get; }

    IPublisher Advertise(string topic, MessageType type, Qos qos);

    /// <summary>The message that <paramref name="receive"/> gets is its own, to keep or change.</summary>
    void Subscribe(string topic, MessageType type, Qos qos, Action<IMessage> receive);

    void Serve(string service, MessageType request, MessageType response, Func<IMessage, IMessage> answer);

    /// <summary>The publishers seen on a topic, whether or not their type and QoS let us hear them.</summary>
    IReadOnlyList<PublisherInfo> PublishersOf(string topic);
}

internal interface IPublisher
{
    /// <summary>The subscriptions that hear this publisher.</summary>
    int SubscriberCount { get; }

    /// <summary>Sends a copy, so the caller may reuse the message.</summary>
    void Publish(IMessage message);
}

/// <param name="TypeName">Such as <c>nav_msgs/msg/Odometry</c>.</param>
internal sealed record PublisherInfo(string TypeName, Qos Qos);
