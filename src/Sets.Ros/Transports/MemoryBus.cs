namespace Sets.Ros;

/// <summary>
/// A ROS network inside one process. Nothing arrives until the caller calls <see cref="Deliver"/>, and then in the order of
/// publishing, so a run is exactly repeatable. Messages travel as CDR, so they are the ones that a bag of the run gives back.
/// </summary>
internal sealed class MemoryBus
{
    private readonly Lock gate = new();
    private readonly Lock delivering = new();
    private readonly List<Publisher> publishers = [];
    private readonly List<Subscription> subscriptions = [];
    private readonly List<Service> services = [];
    private readonly Queue<(Subscription To, byte[] Bytes)> queue = new();

    public SteppedClock Clock { get; } = new();

    /// <summary>The transport for one more node. Disposing it takes that node's endpoints off the bus.</summary>
    public ITransport Connect() => new Connection(this);

    /// <summary>Runs callbacks on this thread until no message waits, those that the callbacks publish included.</summary>
    public void Deliver()
    {
        lock (delivering)
        {
            while (TakeNext() is ({ } to, { } bytes))
            {
                to.Receive(Cdr.Deserialize(to.Type, bytes));
            }
        }
    }

    /// <summary>Calls a service at once, on this thread.</summary>
    public IMessage Call(string service, IMessage request)
    {
        lock (delivering)
        {
            Service? server;
            lock (gate)
            {
                server = services.Find(s => s.Name == service && s.Request == request.MessageType);
            }

            return server?.Answer(request) ?? throw new BadInputException($"No node serves {request.MessageType} on {service}");
        }
    }

    private (Subscription? To, byte[]? Bytes) TakeNext()
    {
        lock (gate)
        {
            while (queue.TryDequeue(out var next))
            {
                if (!next.To.Owner.IsClosed)
                {
                    return next;
                }
            }

            return default;
        }
    }

    private sealed record Subscription(Connection Owner, string Topic, MessageType Type, Qos Qos, Action<IMessage> Receive)
    {
        public bool Hears(Publisher publisher) => publisher.Topic == Topic && publisher.Type == Type && Qos.Hears(publisher.Qos);
    }

    private sealed record Service(Connection Owner, string Name, MessageType Request, Func<IMessage, IMessage> Answer);

    private sealed record Publisher(MemoryBus Bus, Connection Owner, string Topic, MessageType Type, Qos Qos) : IPublisher
    {
        public Queue<byte[]> Latched { get; } = new();

        public int SubscriberCount
        {
            get
            {
                lock (Bus.gate)
                {
                    return Bus.subscriptions.Count(subscription => subscription.Hears(this));
                }
            }
        }

        public void Publish(IMessage message)
        {
            byte[] bytes = Cdr.Serialize(message);
            lock (Bus.gate)
            {
                foreach (Subscription subscription in Bus.subscriptions.Where(s => !Owner.IsClosed && s.Hears(this)))
                {
                    Bus.queue.Enqueue((subscription, bytes));
                }

                Latched.Enqueue(bytes);
                if (Latched.Count > (Qos.Durability == Durability.Volatile ? 0 : Qos.Depth))
                {
                    Latched.Dequeue();
                }
            }
        }
    }

    private sealed class Connection(MemoryBus bus) : ITransport
    {
        public bool IsClosed { get; private set; }

        public IClock Clock => bus.Clock;

        public IPublisher Advertise(string topic, MessageType type, Qos qos)
        {
            lock (bus.gate)
            {
                bus.publishers.Add(new Publisher(bus, this, topic, type, qos));
                return bus.publishers[^1];
            }
        }

        public void Subscribe(string topic, MessageType type, Qos qos, Action<IMessage> receive)
        {
            var subscription = new Subscription(this, topic, type, qos, receive);
            lock (bus.gate)
            {
                bus.subscriptions.Add(subscription);
                foreach (Publisher publisher in bus.publishers.Where(p => qos.Durability != Durability.Volatile && subscription.Hears(p)))
                {
                    foreach (byte[] bytes in publisher.Latched.TakeLast(qos.Depth))
                    {
                        bus.queue.Enqueue((subscription, bytes));
                    }
                }
            }
        }

        public void Serve(string service, MessageType request, MessageType response, Func<IMessage, IMessage> answer)
        {
            lock (bus.gate)
            {
                bus.services.Add(new Service(this, service, request, answer));
            }
        }

        public IReadOnlyList<PublisherInfo> PublishersOf(string topic)
        {
            lock (bus.gate)
            {
                return [.. bus.publishers.Where(p => p.Topic == topic).Select(p => new PublisherInfo(p.Type.Name, p.Qos))];
            }
        }

        public void Dispose()
        {
            lock (bus.delivering)
            {
                lock (bus.gate)
                {
                    IsClosed = true;
                    bus.publishers.RemoveAll(publisher => publisher.Owner == this);
                    bus.subscriptions.RemoveAll(subscription => subscription.Owner == this);
                    bus.services.RemoveAll(service => service.Owner == this);
                }
            }
        }
    }
}
