namespace Sets.Ros.Bags;

/// <summary>Records what a node hears and says, at the transport's time. Under <c>use_sim_time</c> that includes <c>/clock</c>.</summary>
internal sealed class RecordingTransport(ITransport inner, Recorder recorder) : ForwardingTransport(inner)
{
    public override IPublisher Advertise(string topic, MessageType type, Qos qos)
    {
        // As in rosbag2, an action's own topics are left out: they mean nothing without its services.
        if (topic.Contains("/_action/", StringComparison.Ordinal))
        {
            return base.Advertise(topic, type, qos);
        }

        var recorded = new RecordedTopic(topic, type, [qos]);
        return new Tap(base.Advertise(topic, type, qos), message => Record(recorded, message));
    }

    public override void Subscribe(string topic, MessageType type, Qos qos, Action<IMessage> receive)
    {
        RecordedTopic? recorded = null;
        base.Subscribe(topic, type, qos, message =>
        {
            Record(recorded ??= new RecordedTopic(topic, type, Offered(topic, type, qos)), message);
            receive(message);
        });
    }

    /// <summary>What the topic's publishers offer; where they are not known, what the node asks for. Not all tell their depth.</summary>
    private Qos[] Offered(string topic, MessageType type, Qos asked) =>
    [
        .. PublishersOf(topic).Where(publisher => publisher.TypeName == type.Name)
            .Select(publisher => publisher.Qos with { Depth = Math.Max(publisher.Qos.Depth, asked.Depth) })
            .Distinct()
            .DefaultIfEmpty(asked),
    ];

    private void Record(RecordedTopic topic, IMessage message) => recorder.Add(topic, Clock.Now, message, mayWait: Clock is SteppedClock);

    private sealed class Tap(IPublisher inner, Action<IMessage> record) : IPublisher
    {
        public int SubscriberCount => inner.SubscriberCount;

        public void Publish(IMessage message)
        {
            inner.Publish(message);
            record(message);
        }
    }
}
