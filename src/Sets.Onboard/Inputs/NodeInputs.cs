namespace Sets.Onboard;

/// <summary>What a node's inputs share: the node, the settings in force, the frames, and the count of dropped messages.</summary>
internal sealed class NodeInputs(RosNode node, Robot robot, bool realTime)
{
    private volatile Robot _robot = robot;
    private long _dropped;

    public RosNode Node => node;

    /// <summary>The robot under the parameters in force. The loop replaces it between two searches.</summary>
    public Robot Robot
    {
        get => _robot;
        set => _robot = value;
    }

    public Frames Frames { get; } = new(node, robot.Inputs.TransformTimeout);

    /// <summary>The lidar, if it is a source of hazards.</summary>
    public ScanInput? Scans { get; set; }

    public long Dropped => Interlocked.Read(ref _dropped) + Frames.Dropped;

    public void CountDropped() => Interlocked.Increment(ref _dropped);

    /// <summary>A stream, such as odometry, of which only a fresh sample is any use. It hears best-effort publishers too.</summary>
    /// <param name="topic">Before remapping.</param>
    /// <param name="convert">Checks a message, and throws <see cref="BadInputException"/> naming the field.</param>
    /// <param name="stampOf">In place of its header's stamp; zero for none.</param>
    public Feed<T> Stream<TMessage, T>(string topic, Func<TMessage, T> convert, Func<TMessage, RosTime>? stampOf = null)
        where TMessage : IMessage, new()
        where T : class
    {
        var input = new Feed<T>(this);
        input.Subscription = node.Subscribe<TMessage>(
            topic, Qos.SensorData, message => input.Offer(stampOf?.Invoke(message) ?? message.Stamp, () => convert(message)));
        return input;
    }

    /// <summary>A description, such as a map or the targets, that may be latched once or sent again and again.</summary>
    /// <param name="topic">Before remapping.</param>
    /// <param name="convert">Checks a message, given the last good value, and throws <see cref="BadInputException"/> naming the
    /// field.</param>
    /// <param name="finish">Slow work on a value once it is in force. With it, messages are handled on a thread of their own.</param>
    /// <param name="stampOf">In place of its header's stamp; zero for none.</param>
    public Feed<T> Lasting<TMessage, T>(
        string topic, Func<TMessage, T?, T> convert, Action<T>? finish = null, Func<TMessage, RosTime>? stampOf = null)
        where TMessage : IMessage, new()
        where T : class
    {
        var input = new Feed<T>(this) { IsLasting = true };
        bool isBeside = finish is not null && realTime;

        // The slow work has a queue of its own, so that the next value does not wait for it.
        finish = isBeside ? new NewestOnly<T>(finish!).Post : finish;
        input.Subscription =
            node.Subscribe<TMessage>(topic, Qos.BestAvailable, isBeside ? new NewestOnly<TMessage>(Receive).Post : Receive);
        return input;

        void Receive(TMessage message)
        {
            input.Offer(stampOf?.Invoke(message) ?? message.Stamp, () => convert(message, input.Last));
            if (input.Last is { } value)
            {
                finish?.Invoke(value);
            }
        }
    }
}
