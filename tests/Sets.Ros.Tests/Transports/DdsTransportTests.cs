using System.Collections.Concurrent;
using Serilog.Core;
using Sets.Ros.Dds;
using Sets.Ros.GeometryMsgs;
using Sets.Ros.RmwDdsCommon;

namespace Sets.Ros.Tests;

/// <summary>Each node has its own sockets on loopback, so these messages cross real UDP.</summary>
public sealed class DdsTransportTests : TransportContract
{
    private readonly int _domainId = Random.Shared.Next(1, 100);

    [Fact]
    public void A_node_announces_its_name_and_endpoints_to_one_that_comes_later()
    {
        string name = $"n{Guid.NewGuid():N}";
        using ITransport node = Connect(new NodeName(name, "/fleet"));
        node.Advertise("/fleet/out", Point.MessageType, Qos.Default);
        node.Subscribe("/fleet/in", Point.MessageType, Qos.Default, _ => { });

        using var observer = new DdsProbe(_domainId);
        var heard =
            observer.Listen("ros_discovery_info", NativeLayout.Of(ParticipantEntitiesInfo.MessageType), Qos.Latched with { Depth = 100 });
        ParticipantEntitiesInfo? Ours() => heard.Select(sample => (ParticipantEntitiesInfo)sample.Message)
            .FirstOrDefault(info => info.NodeEntitiesInfoSeq.Any(entities => entities.NodeName == name));
        Wait.Until(() => Ours() is not null);

        NodeEntitiesInfo entities = Assert.Single(Ours()!.NodeEntitiesInfoSeq);
        Assert.Equal("/fleet", entities.NodeNamespace);
        Assert.All([Assert.Single(entities.ReaderGidSeq), Assert.Single(entities.WriterGidSeq)],
            gid => Assert.Equal(Ours()!.Gid.Data[..12], gid.Data[..12]));
    }

    [Fact]
    public void A_callback_that_throws_loses_only_its_own_message()
    {
        string topic = $"/t{Guid.NewGuid():N}";
        IPublisher publisher = Join().Advertise(topic, Point.MessageType, Qos.Latched with { Depth = 2 });
        publisher.Publish(new Point(1, 0, 0));
        publisher.Publish(new Point(2, 0, 0));

        var heard = new ConcurrentQueue<double>();
        Join().Subscribe(topic, Point.MessageType, Qos.Latched with { Depth = 2 }, message =>
            heard.Enqueue(message is Point { X: 2 } ? 2 : throw new InvalidOperationException("a bug")));
        Wait.Until(() => !heard.IsEmpty);
        Assert.Equal([2], heard);
    }

    private protected override ITransport Connect(NodeName name) => new DdsTransport(name, Logger.None, loopbackOnly: true, _domainId);

    private protected override Func<IMessage?> Call(string service, IMessage request, MessageType response) =>
        Client(_domainId).Call(service, request, response);
}
