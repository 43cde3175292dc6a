using ROS2;

namespace Sets.Ros.Rcl;

/// <summary>
/// One of our subscriptions. rcl fixes a subscription's QoS when it is made, so taking the best available needs one rcl subscription
/// for each kind of publisher that appears.
/// </summary>
internal sealed class Listener(Node node, string topic, MessageType type, Qos wanted, Action<byte[]> receive)
{
    private readonly Binding binding = Binding.For(type);
    private readonly HashSet<Qos> open = [];
    private readonly HashSet<Qos> needed = [];
    private readonly HashSet<Qos> broughtLast = [];
    private byte[] last = [];

    private bool Adapts => wanted.Reliability == Reliability.BestAvailable || wanted.Durability == Durability.BestAvailable;

    /// <summary>Opens whatever subscriptions the publishers now on the topic call for.</summary>
    public void Update()
    {
        ReadGraph();

        // The commonest kind is always open, so that the topic shows in the graph and a short-lived publisher finds it at once.
        foreach (Qos qos in needed.Prepend(Matching(Qos.Default)).Where(open.Add))
        {
            binding.Subscribe(node, topic, qos, cdr => Receive(qos, cdr));
        }
    }

    private void ReadGraph()
    {
        if (Adapts)
        {
            needed.UnionWith(Graph.PublishersOf(node, topic).Where(p => p.TypeName == type.Name && wanted.Hears(p.Qos)).Select(p => Matching(p.Qos)));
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

    /// <summary>Whether every publisher has a better subscription than this, which brings the same messages after the latched ones.</summary>
    private bool IsSpare(Qos subscription)
    {
        if (!needed.Contains(subscription))
        {
            ReadGraph();
        }

        return needed.Count > 0 && !needed.Contains(subscription);
    }

    /// <summary>
    /// Whether this is the last message again, through another subscription. rcldotnet does not tell who sent a message, so it is known
    /// by its content. The same content twice through one subscription is two messages.
    /// </summary>
    private bool IsCopy(Qos subscription, byte[] cdr)
    {
        if (!broughtLast.Contains(subscription) && cdr.AsSpan().SequenceEqual(last))
        {
            broughtLast.Add(subscription);
            return true;
        }

        last = cdr;
        broughtLast.Clear();
        broughtLast.Add(subscription);
        return false;
    }
}
