using System.Collections.Concurrent;
using Serilog.Core;
using Sets.Ros.Dds;

namespace Sets.Ros.Tests;

/// <summary>
/// A participant on loopback for the ends that the product does not have: a service's client, and a reader of any DDS topic.
/// </summary>
internal sealed class DdsProbe : IDisposable
{
    private readonly Participant _participant;
    private readonly Dispatcher _dispatcher;

    public DdsProbe(int domainId)
    {
        _participant = new Participant(new NodeName("probe"), DomainConfig.From(_ => null, loopbackOnly: true, domainId));
        _dispatcher = new Dispatcher(_participant.Handle, Logger.None);
    }

    public ConcurrentQueue<(IMessage Message, RequestId Id)> Listen(string ddsTopic, NativeLayout layout, Qos qos, string userData = "")
    {
        var heard = new ConcurrentQueue<(IMessage, RequestId)>();
        _dispatcher.Watch(_participant.CreateReader(ddsTopic, layout, qos, userData), ddsTopic, (sample, info) =>
        {
            if (info.HasData != 0)
            {
                heard.Enqueue(SampleReader.Read(layout, sample));
            }
        });
        return heard;
    }

    /// <summary>Opens its reader only after it has asked, which is the worst order in which a server can discover a client.</summary>
    public Func<IMessage?> Call(string service, IMessage request, MessageType response)
    {
        var id = new RequestId((ulong)Random.Shared.NextInt64(), 7);
        string userData = $"clientid={id.Client};";
        DdsWriter requests =
            _participant.CreateWriter(WireNames.Requests(service), NativeLayout.Of(request.MessageType, true), Qos.Default, userData);
        Wait.Until(() => requests.SubscriberCount > 0);
        requests.Write(request, id);

        var replies = Listen(WireNames.Replies(service), NativeLayout.Of(response, true), Qos.Default, userData);
        return () => replies.SingleOrDefault(reply => reply.Id == id).Message;
    }

    public void Dispose()
    {
        _dispatcher.Dispose();
        _participant.Dispose();
    }
}
