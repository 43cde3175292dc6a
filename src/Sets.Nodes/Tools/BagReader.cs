using Sets.Ros.Bags;
using Sets.Ros.NavMsgs;

namespace Sets.Nodes;

/// <summary>
/// Hands a bag's messages to a tool, under the user's remaps. Say what to take, and then call <see cref="Next"/> until it is false. A
/// message whose taker throws <see cref="BadInputException"/> is skipped, with one warning for them all.
/// </summary>
public sealed class BagReader : IDisposable
{
    private readonly Bag _bag;
    private readonly NodeSetup _setup;
    private readonly Dictionary<BagTopic, Action<IMessage, RosTime>> _takers = [];
    private IEnumerator<BagMessage>? _messages;
    private (long Count, string LastReason) _skipped = (0, "");

    internal BagReader(string path, NodeSetup setup)
    {
        _bag = Bag.Open(path, setup.Log);
        _setup = setup;
    }

    public string Path => _bag.Path;

    /// <summary>When its first message was recorded.</summary>
    public RosTime Start => _bag.Span.Start;

    /// <summary>When the message in hand was recorded.</summary>
    public RosTime Now { get; private set; }

    /// <summary>Takes a topic's messages, each with its stamp, or its time of recording if stamps are not used.</summary>
    /// <exception cref="BadInputException">The bag has no such topic.</exception>
    public void On<T>(string topic, Action<T, RosTime> take)
        where T : IMessage, new()
    {
        string name = RemapRule.Resolve(_setup.Arguments.Remaps, _setup.Parameters.Node, RemapTarget.Topic, topic);
        BagTopic[] ofType = [.. _bag.Topics.Where(candidate => candidate.Type == MessageType.Of<T>() && candidate.Count > 0)];
        BagTopic found = Array.Find(ofType, candidate => candidate.Name == name) ?? throw new BadInputException(
            $"{Path} has no {MessageType.Of<T>().Name} on {name}"
            + (ofType.Length > 0 ? $"; it has {string.Join(", ", ofType.Select(other => other.Name))}: use -r {topic}:=NAME" : ""));
        _takers[found] = (message, stamp) => take((T)message, stamp);
    }

    /// <summary>The same for odometry, which is checked, and left in its own frame.</summary>
    public void OnOdometry(string topic, Action<Measurement> take) => On<Odometry>(topic, (message, stamp) =>
        take(new Measurement(stamp, message.Header.FrameId, OdometryInput.Convert(message, _setup.Robot.Inputs.TwistFrame).Value)));

    /// <summary>Hands over one message, if there is one left.</summary>
    public bool Next()
    {
        _messages ??= _bag.Read(_takers.Keys).GetEnumerator();
        if (!_messages.MoveNext())
        {
            return false;
        }

        BagMessage recorded = _messages.Current;
        Now = recorded.Time;
        try
        {
            IMessage message = recorded.Decode();
            _takers[recorded.Topic](message, message.Stamp != default && _setup.Robot.Inputs.UsesStamps ? message.Stamp : Now);
        }
        catch (BadInputException refusal)
        {
            _skipped = (_skipped.Count + 1, $"{recorded.Topic.Name}: {refusal.Message}");
        }

        return true;
    }

    public void Dispose()
    {
        if (_skipped.Count > 0)
        {
            _setup.Log.Warning("{Path:l}: skipped {Count} messages, the last on {Reason:l}", Path, _skipped.Count, _skipped.LastReason);
        }

        _messages?.Dispose();
        _bag.Dispose();
    }
}
