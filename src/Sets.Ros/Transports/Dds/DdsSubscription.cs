namespace Sets.Ros.Dds;

/// <summary>
/// One subscription. DDS has no reader that both hears a volatile writer and gets a latched writer's history, nor one that is
/// reliable only where it can be. So a "best available" subscription opens a further reader for each kind of writer that appears,
/// and passes each message on once.
/// </summary>
internal sealed class DdsSubscription(
    Participant participant, Dispatcher dispatcher, string topic, MessageType type, Qos qos, Action<IMessage> receive)
{
    private readonly NativeLayout _layout = NativeLayout.Of(type);
    private readonly HashSet<Qos> _opened = [];
    private readonly Dictionary<ulong, (int Reader, long Timestamp)> _newest = [];

    public string Topic => topic;

    /// <summary>Opens the reader that suits a publisher, unless it is open already.</summary>
    public void Suit(PublisherInfo publisher)
    {
        Qos wanted = qos with
        {
            Reliability = qos.Reliability == Reliability.BestAvailable ? publisher.Qos.Reliability : qos.Reliability,
            Durability = qos.Durability == Durability.BestAvailable ? publisher.Qos.Durability : qos.Durability,
        };
        if (publisher.TypeName == type.Name && _opened.Add(wanted))
        {
            int reader = participant.CreateReader(WireNames.Topic(topic), _layout, wanted);
            dispatcher.Watch(reader, topic, (sample, info) =>
            {
                if (info.HasData != 0 && IsNew(reader, info))
                {
                    receive(SampleReader.Read(_layout, sample).Message);
                }
            });
        }
    }

    /// <summary>Call on the dispatcher's thread when a writer has left.</summary>
    public void Forget(ulong publication) => _newest.Remove(publication);

    /// <summary>One reader's samples come in order, whatever their writer's clock does. Another's count only if they are later.</summary>
    private bool IsNew(int reader, SampleInfo info)
    {
        if (_newest.TryGetValue(info.Publication, out var last) && last.Reader != reader && info.SourceTimestamp <= last.Timestamp)
        {
            return false;
        }

        _newest[info.Publication] = (reader, info.SourceTimestamp);
        return true;
    }
}
