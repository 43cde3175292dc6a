namespace Sets.Ros;

/// <summary>
/// One node's connection to the others. Names are absolute and already remapped. Any thread may call it. Its callbacks run one at
/// a time, so they should only store what arrives. Endpoints last until the transport is disposed, and no callback runs after that.
/// </summary>
internal interface ITransport : IDisposable
{
    /// <summary>The wall clock on a network; the caller's <see cref="SteppedClock"/> in memory.</summary>
    IClock Clock { get; }

    /// <summary>Why a peer that is there, or just was, cannot be served, and what to do about it; null if all can.</summary>
    string? Problem => null;

    IPublisher Advertise(string topic, MessageType type, Qos qos);

    /// <summary>The message that <paramref name="receive"/> gets is its own, to keep or change.</summary>
    void Subscribe(string topic, MessageType type, Qos qos, Action<IMessage> receive);

    void Serve(string service, ServiceType type, ServiceHandler handle);

    /// <summary>The publishers seen on a topic, whether or not their type and QoS let us hear them.</summary>
    IReadOnlyList<PublisherInfo> PublishersOf(string topic);
}

/// <param name="reply">Sends the response. Call it once: now, or later from any thread. After the transport's end it does nothing.</param>
internal delegate void ServiceHandler(IMessage request, Action<IMessage> reply);

internal sealed record ServiceType(MessageType Request, MessageType Response);

internal interface IPublisher
{
    /// <summary>The subscriptions that hear this publisher.</summary>
    int SubscriberCount { get; }

    /// <summary>Sends a copy, so the caller may reuse the message.</summary>
    void Publish(IMessage message);
}

/// <param name="TypeName">Such as <c>nav_msgs/msg/Odometry</c>.</param>
internal sealed record PublisherInfo(string TypeName, Qos Qos);
