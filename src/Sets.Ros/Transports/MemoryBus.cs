namespace Sets.Ros;

/// <summary>
/// A ROS network inside one process. Nothing arrives until the caller calls <see cref="Deliver"/>, and then in the order of
/// publishing, so a run is exactly repeatable. Messages travel as CDR, so they are the ones that a bag of the run gives back.
/// </summary>
internal sealed class MemoryBus
{
    private readonly Lock _gate = new();
    private readonly Lock _delivering = new();
    private readonly List<Publisher> _publishers = [];
    private readonly List<Subscription> _subscriptions = [];
    private readonly List<Service> _services = [];
    private readonly Queue<(Subscription To, byte[] Bytes)> _queue = new();

    public SteppedClock Clock { get; } = new();

    /// <summary>The transport for one more node. Disposing it takes that node's endpoints off the bus.</summary>
    public ITransport Connect() => new Connection(this);

    /// <summary>Runs callbacks on this thread until no message waits, those that the callbacks publish included.</summary>
    public void Deliver()
    {
        lock (_delivering)
        {
            while (TakeNext() is ({ } to, { } bytes))
            {
                to.Receive(Cdr.Deserialize(to.Type, bytes));
            }
        }
    }

    /// <summary>Calls a service that answers at once, on this thread.</summary>
    public IMessage Call(string service, IMessage request)
    {
        IMessage? response = null;
        Call(service, request, reply => response = reply);
        return response ?? throw new InvalidOperationException($"{service} did not answer at once");
    }

    /// <summary>Hands a service its request, on this thread. The response comes on whichever thread the server answers from.</summary>
    public void Call(string service, IMessage request, Action<IMessage> receive)
    {
        lock (_delivering)
        {
            Service? server;
            lock (_gate)
            {
                server = _services.Find(s => s.Name == service && s.Request == request.MessageType);
            }

            if (server is null)
            {
                throw new BadInputException($"No node serves {request.MessageType} on {service}");
            }

            server.Handle(request, response =>
            {
                if (!server.Owner.IsClosed)
                {
                    receive(response);
                }
            });
        }
    }

    private (Subscription? To, byte[]? Bytes) TakeNext()
    {
        lock (_gate)
        {
            while (_queue.TryDequeue(out var next))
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

    private sealed record Service(Connection Owner, string Name, MessageType Request, ServiceHandler Handle);

    private sealed record Publisher(MemoryBus Bus, Connection Owner, string Topic, MessageType Type, Qos Qos) : IPublisher
    {
        public Queue<byte[]> Latched { get; } = new();

        public int SubscriberCount
        {
            get
            {
                lock (Bus._gate)
                {
                    return Bus._subscriptions.Count(subscription => subscription.Hears(this));
                }
            }
        }

        public void Publish(IMessage message)
        {
            byte[] bytes = Cdr.Serialize(message);
            lock (Bus._gate)
            {
                foreach (Subscription subscription in Bus._subscriptions.Where(s => !Owner.IsClosed && s.Hears(this)))
                {
                    Bus._queue.Enqueue((subscription, bytes));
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
            lock (bus._gate)
            {
                bus._publishers.Add(new Publisher(bus, this, topic, type, qos));
                return bus._publishers[^1];
            }
        }

        public void Subscribe(string topic, MessageType type, Qos qos, Action<IMessage> receive)
        {
            var subscription = new Subscription(this, topic, type, qos, receive);
            lock (bus._gate)
            {
                bus._subscriptions.Add(subscription);
                foreach (Publisher publisher in bus._publishers.Where(p => qos.Durability != Durability.Volatile && subscription.Hears(p)))
                {
                    foreach (byte[] bytes in publisher.Latched.TakeLast(qos.Depth))
                    {
                        bus._queue.Enqueue((subscription, bytes));
                    }
                }
            }
        }

        public void Serve(string service, ServiceType type, ServiceHandler handle)
        {
            lock (bus._gate)
            {
                bus._services.Add(new Service(this, service, type.Request, handle));
            }
        }

        public IReadOnlyList<PublisherInfo> PublishersOf(string topic)
        {
            lock (bus._gate)
            {
                return [.. bus._publishers.Where(p => p.Topic == topic).Select(p => new PublisherInfo(p.Type.Name, p.Qos))];
            }
        }

        public void Dispose()
        {
            lock (bus._delivering)
            {
                lock (bus._gate)
                {
                    IsClosed = true;
                    bus._publishers.RemoveAll(publisher => publisher.Owner == this);
                    bus._subscriptions.RemoveAll(subscription => subscription.Owner == this);
                    bus._services.RemoveAll(service => service.Owner == this);
                }
            }
        }
    }
}
