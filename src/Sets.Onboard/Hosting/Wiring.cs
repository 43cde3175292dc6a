namespace Sets.Onboard;

/// <summary>One declared topic: how to make its link to a node, and how to read that.</summary>
internal sealed record Port(string Topic, Func<NodeInputs, object> Connect, Func<object, Moment, object?>? Read = null);

/// <summary>
/// A robot's declared topics, joined to a node, and its memory. It outlasts changes of parameters. Only the loop uses it.
/// </summary>
internal sealed class Wiring(NodeInputs inputs, Declarations first)
{
    private readonly object[] _links = [.. first.Ports.Select(port => port.Connect(inputs))];
    private readonly Dictionary<Type, object> _memory = [];
    private bool _awaitsFreshState;

    /// <summary>The topics of the robot that the inputs have.</summary>
    public Wiring(NodeInputs inputs)
        : this(inputs, inputs.Robot.Declared)
    {
    }

    /// <summary>The world as last heard of. Null, with a reason in the faults, if not even a stop can be planned from it.</summary>
    public Snapshot? Observe(RosTime time, Faults faults)
    {
        Robot robot = inputs.Robot;
        var now = new Moment(this, time, faults);
        Read(robot.Declared, now);

        // Nothing is to be worked out from a state that was measured before the clock jumped.
        if (_awaitsFreshState)
        {
            _memory.Clear();
            _awaitsFreshState = faults.IsBlind || !now.IsComplete;
        }

        return now.IsComplete ? robot.NewSnapshot(now) : null;
    }

    public void Read(Declarations declared, Moment now) =>
        now.Values.AddRange(declared.Ports.Select((port, index) => port.Read?.Invoke(_links[index], now)));

    public T Link<T>(int index) => (T)_links[index];

    public string Resolve(string topic) => inputs.Node.Resolve(topic);

    public T Recall<T>(Func<T> create)
        where T : class => (T)(_memory.GetValueOrDefault(typeof(T)) ?? (_memory[typeof(T)] = create()));

    /// <summary>For a jump of the clock. The inputs forget by themselves.</summary>
    public void Forget()
    {
        _memory.Clear();
        _awaitsFreshState = true;
    }
}
