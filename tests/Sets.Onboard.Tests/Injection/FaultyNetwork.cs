using Sets.Ros;

namespace Sets.Onboard.Tests.Injection;

internal enum Fault
{
    Dropped,
    Late,
    Reordered,
    Repeated,

    /// <summary>The publisher has hung, and sends its last message again and again.</summary>
    Frozen,
    NotANumber,

    /// <summary>The publisher leaves the network, and another takes its place afterwards.</summary>
    Killed,
    ClockJump,
}

/// <summary>One fault, on one topic or on all. Times are true ones, which never jump.</summary>
/// <param name="Size">A probability, or the seconds of a delay or a jump.</param>
internal sealed record Episode(Fault Fault, string? Topic, RosTime From, RosTime To, double Size);

/// <summary>A message as the node got it.</summary>
/// <param name="Sent">The true time.</param>
/// <param name="IsSpoilt">Whether one of its numbers was replaced.</param>
internal sealed record Delivery(string Topic, IMessage Message, RosTime Sent, bool IsSpoilt);

/// <summary>
/// The way from a simulated robot to the node's bus. The robot lives in true time; its stamps are moved to the bus's clock, which jumps.
/// </summary>
internal sealed class FaultyNetwork(MemoryBus bus, Random random) : ForwardingTransport(bus.Connect())
{
    private readonly Dictionary<string, Outlet> _outlets = [];
    private readonly List<(RosTime Due, Delivery Delivery)> _inFlight = [];
    private RosTime _now;

    public event Action<Delivery>? Delivered;

    public List<Episode> Episodes { get; } = [];

    /// <summary>How often each fault has struck a message, a publisher or the clock.</summary>
    public Dictionary<Fault, long> Counts { get; } = [];

    /// <summary>The seconds by which the bus's clock is ahead of the true time.</summary>
    public double Offset { get; private set; }

    public IEnumerable<string> Topics => _outlets.Keys;

    /// <summary>Only the first to advertise a topic is heard, so a test can stand in for a part of the simulated robot.</summary>
    public override IPublisher Advertise(string topic, MessageType type, Qos qos) =>
        _outlets.ContainsKey(topic) ? base.Advertise($"/unheard{topic}", type, qos) : _outlets[topic] = new Outlet(this, topic, type, qos);

    /// <summary>Moves to a true time, and returns the jump that the bus's clock has made there.</summary>
    public double Begin(RosTime now)
    {
        Episode? jump = Episodes.Find(episode => episode.Fault == Fault.ClockJump && episode.From > _now && episode.From <= now);
        _now = now;
        if (jump is null)
        {
            return 0;
        }

        // Stamps cannot order a description from before a jump against one from after it, so those on their way arrive first.
        Deliver(flight => _outlets[flight.Delivery.Topic].Qos == Qos.Latched);
        _outlets.Values.ToList().ForEach(outlet => outlet.Last = null);
        Count(Fault.ClockJump);
        Offset += jump.Size;

        // Half of the jumps ahead are a step of the date, which the clock reports. The rest are a /clock that skips, which it cannot.
        bus.Clock.Set(bus.Clock.Now - (random.Next(2) == 0 ? 1e-9 : 0));
        bus.Clock.Set(now + Offset);
        return jump.Size;
    }

    /// <summary>Kills and restarts publishers, and hands the node what is due.</summary>
    public void Flush()
    {
        foreach ((string topic, Outlet outlet) in _outlets)
        {
            bool isDead = Active(topic).Any(episode => episode.Fault == Fault.Killed);
            if (isDead && outlet.Process is { } process)
            {
                process.Transport.Dispose();
                outlet.Process = null;
                _inFlight.RemoveAll(flight => flight.Delivery.Topic == topic);
                Count(Fault.Killed);
            }
            else if (!isDead && outlet.Process is null)
            {
                ITransport transport = bus.Connect();
                outlet.Process = (transport, transport.Advertise(topic, outlet.Type, outlet.Qos));
            }
        }

        Deliver(flight => flight.Due <= _now);
    }

    private void Deliver(Predicate<(RosTime Due, Delivery Delivery)> isDue)
    {
        var due = _inFlight.FindAll(isDue);
        _inFlight.RemoveAll(isDue);
        foreach ((_, Delivery delivery) in due.OrderBy(flight => flight.Due))
        {
            if (_outlets[delivery.Topic].Process is { } process)
            {
                process.Publisher.Publish(delivery.Message);
                Delivered?.Invoke(delivery);
            }
        }

        bus.Deliver();
    }

    private IEnumerable<Episode> Active(string topic) =>
        Episodes.Where(episode => (episode.Topic ?? topic) == topic && episode.From <= _now && _now < episode.To);

    private void Count(Fault fault) => Counts[fault] = Counts.GetValueOrDefault(fault) + 1;

    private void Send(string topic, Outlet outlet, IMessage original)
    {
        var delivery = new Delivery(topic, Fields.Copy(original), _now, IsSpoilt: false);
        Fields.EachHeader(delivery.Message, header => header.Stamp = (RosTime)header.Stamp + Offset);
        outlet.Last = Active(topic).Any(episode => episode.Fault == Fault.Frozen) ? outlet.Last ?? delivery : delivery;
        delivery = outlet.Last;
        List<double> delays = [0];
        foreach (Episode episode in Active(topic).Where(episode => episode.Fault != Fault.Killed))
        {
            if (episode.Fault is Fault.Dropped or Fault.NotANumber && random.NextDouble() > episode.Size)
            {
                continue;
            }

            Count(episode.Fault);
            delays = episode.Fault switch
            {
                Fault.Dropped => [],
                Fault.Late => [.. delays.Select(delay => delay + episode.Size)],
                Fault.Reordered => [.. delays.Select(delay => delay + (episode.Size * random.NextDouble()))],
                Fault.Repeated => [.. delays, 0, episode.Size * random.NextDouble()],
                _ => delays,
            };
            if (episode.Fault == Fault.NotANumber)
            {
                delivery = delivery with { Message = Fields.Copy(delivery.Message), IsSpoilt = true };
                Fields.Spoil(delivery.Message, random, random.GetItems([double.NaN, double.NaN, double.PositiveInfinity, -1e300], 1)[0]);
            }
        }

        _inFlight.AddRange(delays.Select(delay => (_now + delay, delivery)));
    }

    private sealed record Outlet(FaultyNetwork Network, string Topic, MessageType Type, Qos Qos) : IPublisher
    {
        /// <summary>Null while it is dead.</summary>
        public (ITransport Transport, IPublisher Publisher)? Process { get; set; }

        public Delivery? Last { get; set; }

        public int SubscriberCount => 1;

        public void Publish(IMessage message) => Network.Send(Topic, this, message);
    }
}
