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

    public CloudInput? Clouds { get; set; }

    /// <summary>Null unless the robot takes goals.</summary>
    public ErrandInput? Errands { get; set; }

    /// <summary>Whether a recording feeds the node.</summary>
    public bool IsReplay { get; init; } = node.Replayed.Count > 0;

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
    /// <param name="stampOf">In place of its header's stamp; zero for none.</param>
    public Feed<T> Lasting<TMessage, T>(string topic, Func<TMessage, T?, T> convert, Func<TMessage, RosTime>? stampOf = null)
        where TMessage : IMessage, new()
        where T : class
    {
        var input = new Feed<T>(this) { IsLasting = true };
        input.Subscription = node.Subscribe<TMessage>(topic, Qos.BestAvailable, message =>
            input.Offer(stampOf?.Invoke(message) ?? message.Stamp, () => convert(message, input.Last)));
        return input;
    }

    /// <summary>Slow work. In real time it has a thread of its own, and skips what is overtaken. Otherwise it is done at once.</summary>
    public Action<T> Beside<T>(Action<T> work) => realTime ? new NewestOnly<T>(work).Post : work;
}
