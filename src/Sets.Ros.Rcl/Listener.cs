using ROS2;

namespace Sets.Ros.Rcl;

/// <summary>
/// One of our subscriptions. rcl fixes a subscription's QoS when it is made, so taking the best available needs one rcl subscription
/// for each kind of publisher that appears.
/// </summary>
internal sealed class Listener(Node node, string topic, MessageType type, Qos wanted, Action<byte[]> receive)
{
    private readonly Binding _binding = Binding.For(type);
    private readonly HashSet<Qos> _open = [];
    private readonly HashSet<Qos> _needed = [];
    private readonly HashSet<Qos> _broughtLast = [];
    private byte[] _last = [];

    private bool Adapts => wanted.Reliability == Reliability.BestAvailable || wanted.Durability == Durability.BestAvailable;

    /// <summary>Opens whatever subscriptions the publishers now on the topic call for.</summary>
    public void Update()
    {
        ReadGraph();

        // The commonest kind is always open, so that the topic shows in the graph and a short-lived publisher finds it at once.
        foreach (Qos qos in _needed.Prepend(Matching(Qos.Default)).Where(_open.Add))
        {
            _binding.Subscribe(node, topic, qos, cdr => Receive(qos, cdr));
        }
    }

    private void ReadGraph()
    {
        if (Adapts)
        {
            _needed.UnionWith(Graph.PublishersOf(node, topic)
                .Where(publisher => publisher.TypeName == type.Name && wanted.Hears(publisher.Qos))
                .Select(publisher => Matching(publisher.Qos)));
        }
    }

    private Qos Matching(Qos offer) => wanted with
    {
        Reliability = wanted.Reliability == Reliability.BestAvailable ? offer.Reliability : wanted.Reliability,
        Durability = wanted.Durability == Durability.BestAvailable ? offer.Durability : wanted.Durability,
    };

    private void Receive(Qos subscription, byte[] cdr)
    {
        if (!Adapts || !(IsSpare(subscription) || IsCopy(subscription, cdr)))
        {
            receive(cdr);
        }
    }

    /// <summary>Whether every publisher has a better subscription than this, which brings the same messages and more.</summary>
    private bool IsSpare(Qos subscription)
    {
        if (!_needed.Contains(subscription))
        {
            ReadGraph();
        }

        return _needed.Count > 0 && !_needed.Contains(subscription);
    }

    /// <summary>
    /// Whether this is the last message again, through another subscription. rcldotnet does not tell who sent a message, so it is known
    /// by its content. The same content twice through one subscription is two messages.
    /// </summary>
    private bool IsCopy(Qos subscription, byte[] cdr)
    {
        if (!_broughtLast.Contains(subscription) && cdr.AsSpan().SequenceEqual(_last))
        {
            _broughtLast.Add(subscription);
            return true;
        }

        _last = cdr;
        _broughtLast.Clear();
        _broughtLast.Add(subscription);
        return false;
    }
}
