namespace Sets.Ros;

/// <summary>A transport around another, which it owns. A recorder or a fault injector overrides the ends that it watches.</summary>
internal abstract class ForwardingTransport(ITransport inner) : ITransport
{
    public IClock Clock => inner.Clock;

    public string? Problem => inner.Problem;

    public virtual IPublisher Advertise(string topic, MessageType type, Qos qos) => inner.Advertise(topic, type, qos);

    public virtual void Subscribe(string topic, MessageType type, Qos qos, Action<IMessage> receive) =>
        inner.Subscribe(topic, type, qos, receive);

    public void Serve(string service, ServiceType type, ServiceHandler handle) => inner.Serve(service, type, handle);

    public IReadOnlyList<PublisherInfo> PublishersOf(string topic) => inner.PublishersOf(topic);

    public virtual void Dispose() => inner.Dispose();
}
