using ROS2;

namespace Sets.Ros.Rcl;

/// <summary>Makes rcldotnet's endpoints, which are generic, for a message type that is known only at run time. They carry CDR.</summary>
internal abstract class Binding
{
    /// <exception cref="BadInputException">The type's package is not installed.</exception>
    public static Binding For(MessageType type)
    {
        var binding = (Binding)Activator.CreateInstance(typeof(Typed<>).MakeGenericType(type.Create().GetType()))!;
        binding.Load();
        return binding;
    }

    public abstract (Publisher Publisher, Action<byte[]> Publish) Advertise(Node node, string topic, Qos qos);

    public abstract void Subscribe(Node node, string topic, Qos qos, Action<byte[]> receive);

    /// <summary>rcldotnet would swallow the error of a missing library, so it is provoked here first.</summary>
    protected abstract void Load();

    /// <summary>A publisher's best is reliable and latched. A subscription's has been settled by <see cref="Listener"/>.</summary>
    private static QosProfile Profile(Qos qos) => QosProfile.KeepLast(qos.Depth)
        .WithReliability(qos.Reliability == Reliability.BestEffort ? QosReliabilityPolicy.BestEffort : QosReliabilityPolicy.Reliable)
        .WithDurability(qos.Durability == Durability.Volatile ? QosDurabilityPolicy.Volatile : QosDurabilityPolicy.TransientLocal);

    private sealed class Typed<T> : Binding
        where T : IMessage, new()
    {
        public override (Publisher Publisher, Action<byte[]> Publish) Advertise(Node node, string topic, Qos qos)
        {
            var publisher = node.CreatePublisher<Envelope<T>>(topic, Profile(qos));
            return (publisher, cdr => publisher.Publish(new Envelope<T> { Cdr = cdr }));
        }

        public override void Subscribe(Node node, string topic, Qos qos, Action<byte[]> receive) =>
            node.CreateSubscription<Envelope<T>>(topic, envelope => receive(envelope.Cdr), Profile(qos));

        protected override void Load() => _ = Envelope<T>.Type;
    }
}
