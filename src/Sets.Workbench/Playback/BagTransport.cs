namespace Sets.Workbench;

/// <summary>A node's end of a memory bus, whose subscriptions a replay feeds directly, so that a large map is decoded only once.</summary>
/// <param name="inner">Carries what the node publishes.</param>
/// <param name="fed">The inputs that will get messages.</param>
internal sealed class BagTransport(ITransport inner, IReadOnlyList<NodeInput> fed) : ForwardingTransport(inner)
{
    public List<(string Topic, MessageType Type, Qos Qos, Action<IMessage> Receive)> Subscriptions { get; } = [];

    public override void Subscribe(string topic, MessageType type, Qos qos, Action<IMessage> receive)
    {
        // A silent publisher, for the node to find when it asks why a message is late.
        if (fed.Any(input => input.Topic == topic && input.Type == type))
        {
            Advertise(topic, type, qos.Durability == Durability.Volatile ? Qos.Default : Qos.Latched);
        }

        Subscriptions.Add((topic, type, qos, receive));
    }

    public void Deliver(NodeInput input, IMessage message)
    {
        foreach ((string topic, MessageType type, _, Action<IMessage> receive) in Subscriptions)
        {
            if (topic == input.Topic && type == input.Type)
            {
                receive(input.Convert(message));
            }
        }
    }
}
