using Sets.Ros.GeometryMsgs;

namespace Sets.Ros.Tests;

public sealed class MemoryBusTests : TransportContract
{
    private readonly MemoryBus _bus = new();

    [Fact]
    public void Nothing_arrives_until_delivery_and_then_in_the_order_of_publishing()
    {
        ITransport node = Join();
        IPublisher first = node.Advertise("/a", Point.MessageType, Qos.Default);
        IPublisher second = node.Advertise("/b", Point.MessageType, Qos.Default);
        List<double> heard = [];
        node.Subscribe("/b", Point.MessageType, Qos.Default, message => heard.Add(((Point)message).X));
        node.Subscribe("/a", Point.MessageType, Qos.Default, message =>
        {
            heard.Add(((Point)message).X);
            second.Publish(new Point(3, 0, 0));
        });

        first.Publish(new Point(1, 0, 0));
        second.Publish(new Point(2, 0, 0));
        Assert.Empty(heard);
        _bus.Deliver();
        Assert.Equal([1, 2, 3], heard);
    }

    private protected override ITransport Connect(NodeName name) => _bus.Connect();

    private protected override Func<IMessage?> Call(string service, IMessage request, MessageType response)
    {
        IMessage? answer = null;
        _bus.Call(service, request, reply => answer = reply);
        return () => answer;
    }

    private protected override void Deliver() => _bus.Deliver();
}
