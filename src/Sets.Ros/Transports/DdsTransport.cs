using System.Runtime.InteropServices;
using Serilog;
using Sets.Ros.Dds;

namespace Sets.Ros;

/// <summary>ROS 2's wire conventions over Eclipse Cyclone DDS, which is a library in this process. It needs no ROS installed.</summary>
internal sealed class DdsTransport : ITransport
{
    private readonly Lock _gate = new();
    private readonly Participant _participant;
    private readonly Dispatcher _dispatcher;
    private readonly List<DdsSubscription> _subscriptions = [];
    private readonly Dictionary<ulong, (string Topic, PublisherInfo Info)> _publications = [];
    private readonly UnservedClients _clients;
    private int _isDisposed;

    /// <param name="loopbackOnly">Stay on 127.0.0.1 with no multicast, whatever the environment says.</param>
    /// <param name="domainId">In place of <c>ROS_DOMAIN_ID</c>.</param>
    public DdsTransport(NodeName node, ILogger log, bool loopbackOnly, int? domainId = null)
    {
        _participant = new Participant(node, DomainConfig.From(Environment.GetEnvironmentVariable, loopbackOnly, domainId));
        _clients = new UnservedClients(log);
        _dispatcher = new Dispatcher(_participant.Handle, log);
        int discoveries =
            Cyclone.Check(Cyclone.dds_create_reader(_participant.Handle, Cyclone.PublicationsTopic, 0, 0), "watch for publishers");
        _dispatcher.Watch(discoveries, "DDS's list of publishers", OnPublication);
    }

    public IClock Clock => WallClock.System;

    public string? Problem
    {
        get
        {
            lock (_gate)
            {
                return _clients.Problem;
            }
        }
    }

    public IPublisher Advertise(string topic, MessageType type, Qos qos) =>
        _participant.CreateWriter(WireNames.Topic(topic), NativeLayout.Of(type), qos);

    public void Subscribe(string topic, MessageType type, Qos qos, Action<IMessage> receive)
    {
        lock (_gate)
        {
            var subscription = new DdsSubscription(_participant, _dispatcher, topic, type, qos, receive);
            _subscriptions.Add(subscription);
            foreach (PublisherInfo publisher in PublishersOf(topic).Prepend(new PublisherInfo(type.Name, Qos.Default)))
            {
                subscription.Suit(publisher);
            }
        }
    }

    public void Serve(string service, ServiceType type, ServiceHandler handle)
    {
        lock (_gate)
        {
            _clients.Serve(service, type);
        }

        DdsService.Open(_participant, _dispatcher, service, type, handle);
    }

    public IReadOnlyList<PublisherInfo> PublishersOf(string topic)
    {
        string name = WireNames.Topic(topic);
        lock (_gate)
        {
            return [.. _publications.Values.Where(publication => publication.Topic == name).Select(publication => publication.Info)];
        }
    }

    public void Dispose()
    {
        if (Interlocked.Exchange(ref _isDisposed, 1) == 0)
        {
            _dispatcher.Dispose();
            _participant.Dispose();
        }
    }

    private unsafe void OnPublication(nint sample, SampleInfo info)
    {
        lock (_gate)
        {
            if (info.InstanceState != Cyclone.AliveInstance)
            {
                _publications.Remove(info.Instance);
                _clients.Forget(info.Instance);
                _subscriptions.ForEach(subscription => subscription.Forget(info.Instance));
            }
            else if (info.HasData != 0)
            {
                var writer = (Endpoint*)sample;
                string topic = Marshal.PtrToStringUTF8(writer->TopicName)!;
                string type = WireNames.ToRosType(Marshal.PtrToStringUTF8(writer->TypeName)!);
                var publisher = new PublisherInfo(type, DdsQos.Read(writer->Qos));
                _publications[info.Instance] = (topic, publisher);
                _clients.Meet(info.Instance, topic, writer->Vendor, DdsQos.ReadUserData(writer->Qos));
                _subscriptions.FindAll(each => WireNames.Topic(each.Topic) == topic).ForEach(each => each.Suit(publisher));
            }
        }
    }
}
