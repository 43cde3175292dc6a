using Serilog;

namespace Sets.Ros;

/// <summary>
/// A ROS node on any transport: names are resolved and remapped, QoS can be overridden, and the clock follows <c>use_sim_time</c>.
/// </summary>
internal sealed class RosNode : IDisposable
{
    private readonly IReadOnlyList<RemapRule> _remaps;

    /// <summary>The name that the node asked for each topic by, before remapping.</summary>
    private readonly Dictionary<string, string> _read = [], _written = [];

    /// <param name="transport">The node owns it.</param>
    public RosNode(ParameterSet parameters, IReadOnlyList<RemapRule> remaps, ITransport transport, ILogger log)
    {
        _remaps = remaps;
        Parameters = parameters;
        Transport = transport;
        Log = log;
        Clock = transport.Clock;

        // In memory the time is the caller's already, and no /clock need be published.
        bool usesSimTime = parameters.Flag("use_sim_time", "Take the time from /clock.", fallback: false, readOnly: true).Value;
        if (usesSimTime && Clock is not SteppedClock)
        {
            var simulated = new SteppedClock();
            Clock = simulated;
            Subscribe<RosgraphMsgs.Clock>("/clock", Qos.SensorData with { Depth = 1 }, message => simulated.Set(message.ClockValue));
        }
    }

    public NodeName Name => Parameters.Node;

    public ParameterSet Parameters { get; }

    public ITransport Transport { get; }

    public IClock Clock { get; }

    public ILogger Log { get; }

    /// <summary>Whether it is an error to read a topic that the node writes, as a careless remap makes it.</summary>
    public bool RefusesLoops { get; init; }

    /// <summary>Topics that a recording feeds. The node writes none of them: such an output goes under <c>/replayed</c>.</summary>
    public IReadOnlyCollection<string> Replayed { get; init; } = [];

    /// <summary>The name under which the node writes a topic.</summary>
    public string ResolveOutput(string topic) => Resolve(topic) is var name && Replayed.Contains(name) ? $"/replayed{name}" : name;

    /// <summary>The absolute, remapped name of a topic such as <c>odom</c> or <c>~/plan</c>.</summary>
    public string Resolve(string topic) => RemapRule.Resolve(_remaps, Name, RemapTarget.Topic, topic);

    /// <summary>The same for an action. A rule that is for topics alone, or for services alone, does not move one.</summary>
    public string ResolveAction(string action) => RemapRule.Resolve(_remaps, Name, RemapTarget.TopicOrService, action);

    /// <param name="isQosFixed">Declare no QoS overrides: for ROS's own topics, which not every command opens.</param>
    public Publisher<T> Advertise<T>(string topic, Qos qos, bool isQosFixed = false)
        where T : IMessage, new()
    {
        qos = isQosFixed ? qos : Overridden(Resolve(topic), "publisher", qos);
        topic = Claim(_written, ResolveOutput(topic), topic);
        return new Publisher<T>(topic, Transport.Advertise(topic, MessageType.Of<T>(), qos));
    }

    public Subscription Subscribe<T>(string topic, Qos qos, Action<T> receive)
        where T : IMessage, new()
    {
        topic = Claim(_read, Resolve(topic), topic);
        var subscription = new Subscription(Transport, topic, MessageType.Of<T>(), Overridden(topic, "subscription", qos));
        Transport.Subscribe(topic, subscription.Type, subscription.Qos, message => receive((T)message));
        return subscription;
    }

    public void Serve<TRequest, TResponse>(string service, Func<TRequest, TResponse> answer)
        where TRequest : IMessage, new()
        where TResponse : IMessage, new() =>
        Serve(service, new(MessageType.Of<TRequest>(), MessageType.Of<TResponse>()), (request, reply) => reply(answer((TRequest)request)));

    /// <summary>For a service that may answer later.</summary>
    public void Serve(string service, ServiceType type, ServiceHandler handle) =>
        Transport.Serve(RemapRule.Resolve(_remaps, Name, RemapTarget.Service, service), type, handle);

    public void Dispose() => Transport.Dispose();

    /// <exception cref="BadInputException">It closes a loop.</exception>
    private string Claim(Dictionary<string, string> ends, string topic, string asked)
    {
        ends[topic] = asked;
        return RefusesLoops && _read.TryGetValue(topic, out string? input) && _written.TryGetValue(topic, out string? output)
            ? throw new BadInputException(
                $"the input {input} and the output {output} are both {topic}, so the node would obey itself, in a loop. "
                + $"Remap one of them to another topic, as in -r {output}:={topic}_out")
            : topic;
    }

    /// <summary>Declares the parameters by which rclcpp lets a user change an endpoint's QoS.</summary>
    private Qos Overridden(string topic, string end, Qos qos)
    {
        const int MaxDepth = 100_000;
        string prefix = $"{ParameterSet.QosOverrides}{topic}.{end}.";
        Parameters.Choice(prefix + "history", "Which messages are kept.", ["keep_last"], "keep_last", readOnly: true);
        return new Qos(
            Parameters.Choice<Reliability>(
                prefix + "reliability", "Whether lost messages are sent again.", qos.Reliability, readOnly: true).Value,
            Parameters.Choice<Durability>(prefix + "durability", "Whether messages are latched.", qos.Durability, readOnly: true).Value,
            Parameters.Integer(prefix + "depth", "How many messages are kept.", new(1, MaxDepth), qos.Depth, readOnly: true).Value);
    }
}
