using Sets.Ros.RmwDdsCommon;
using static Sets.Ros.Dds.Cyclone;

namespace Sets.Ros.Dds;

/// <summary>A DDS participant that is one ROS node: it makes readers and writers, and announces them in ROS's graph.</summary>
internal sealed class Participant : IDisposable
{
    private readonly Lock _gate = new();
    private readonly int _domain;
    private readonly NodeEntitiesInfo _entities;
    private readonly DdsWriter _announcements;

    public Participant(NodeName node, DomainConfig config)
    {
        Load();
        _domain = dds_create_domain(config.LocalId, config.Xml);
        if (_domain < 0)
        {
            throw new BadInputException(
                "Cyclone DDS could not start; its reason is above. Check CYCLONEDDS_URI, ROS_DOMAIN_ID and that a network interface is up");
        }

        using var qos = new DdsQos("enclave=/;");
        Handle = Check(dds_create_participant(config.LocalId, qos.Handle, 0), "create a participant");
        _entities = new NodeEntitiesInfo { NodeNamespace = node.Namespace, NodeName = node.Name };
        NativeLayout layout = NativeLayout.Of(ParticipantEntitiesInfo.MessageType);
        _announcements = new DdsWriter(Create("ros_discovery_info", layout, Qos.Latched, "", isWriter: true), layout);
        Announce();
    }

    public int Handle { get; }

    /// <param name="userData">Pairs to go before the type hash.</param>
    public DdsWriter CreateWriter(string topic, NativeLayout layout, Qos qos, string userData = "")
    {
        lock (_gate)
        {
            int writer = Create(topic, layout, qos, userData, isWriter: true);
            _entities.WriterGidSeq = [.. _entities.WriterGidSeq, GidOf(writer)];
            Announce();
            return new DdsWriter(writer, layout);
        }
    }

    /// <param name="userData">Pairs to go before the type hash.</param>
    public int CreateReader(string topic, NativeLayout layout, Qos qos, string userData = "")
    {
        lock (_gate)
        {
            int reader = Create(topic, layout, qos, userData, isWriter: false);
            _entities.ReaderGidSeq = [.. _entities.ReaderGidSeq, GidOf(reader)];
            Announce();
            return reader;
        }
    }

    /// <summary>Deleting the domain deletes, and frees, everything in it.</summary>
    public void Dispose() => Check(dds_delete(_domain), "leave the domain");

    private static unsafe Gid GidOf(int entity)
    {
        var gid = new Gid();
        fixed (byte* data = gid.Data)
        {
            Check(dds_get_guid(entity, data), "identify an endpoint");
        }

        return gid;
    }

    private int Create(string name, NativeLayout layout, Qos qos, string userData, bool isWriter)
    {
        int topic = layout.CreateTopic(Handle, name);
        using var native = new DdsQos(qos, $"{userData}typehash={layout.Type.Hash};", isWriter);
        int endpoint = isWriter ? dds_create_writer(Handle, topic, native.Handle, 0) : dds_create_reader(Handle, topic, native.Handle, 0);
        return Check(endpoint, $"open {name}");
    }

    private void Announce() => _announcements.Publish(new ParticipantEntitiesInfo(GidOf(Handle), [_entities]));
}
