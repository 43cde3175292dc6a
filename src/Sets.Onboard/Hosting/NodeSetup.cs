using Serilog;
using Serilog.Core;
using Serilog.Events;

namespace Sets.Onboard;

/// <summary>Everything that a command line says about a node: its robot, its checked parameters, its log and its transport.</summary>
internal sealed class NodeSetup : IDisposable
{
    private readonly RosoutSink _rosout = new();
    private readonly ConsoleLog _console;
    private readonly Logger _log;
    private readonly string _transport;

    /// <param name="kind">The robot.</param>
    /// <param name="arguments">The ROS part of the command line.</param>
    /// <param name="logLevel">The level, unless the arguments give one.</param>
    /// <param name="name">The node's default name, if it is not the robot's.</param>
    /// <exception cref="BadInputException">A parameter cannot be meant.</exception>
    public NodeSetup(RobotKind kind, RosArguments arguments, LogEventLevel logLevel = LogEventLevel.Information, string? name = null)
    {
        Kind = kind;
        Arguments = arguments;
        Parameters = new ParameterSet(arguments.NameOf(name ?? kind.Name), [.. kind.Defaults, .. arguments.Parameters]);
        _console = new ConsoleLog(CreateConsole(Parameters.Node));
        _log = CreateLog(arguments.LogLevelOf(Parameters.Node) ?? logLevel);
        _transport = Parameters.Choice("transport", "How the node reaches ROS.", ["dds", "rcl"], readOnly: true).Value;
        StartsActive = Parameters.Flag("autostart", "Start active, without waiting for a lifecycle manager.", readOnly: true).Value;
        UsesSimTime = Parameters.Flag("use_sim_time", "Take the time from /clock.", readOnly: true).Value;
        IsInLockStep = Parameters.Flag("loop.lock_step", "/clock waits for the node, so no search is cut short.", readOnly: true).Value;
        BadInputException.ThrowIf(
            IsInLockStep && !UsesSimTime, "loop.lock_step needs use_sim_time: the wall clock does not wait for a search");
        Robot = kind.Create(Parameters);
        Parameters.Require(() => Problem(kind.Create(Parameters)));
    }

    public RobotKind Kind { get; }

    public RosArguments Arguments { get; }

    public ParameterSet Parameters { get; }

    /// <summary>The robot under the parameters that the node starts with.</summary>
    public Robot Robot { get; }

    public ILogger Log => _log;

    public LogClock LogClock { get; } = new();

    public bool StartsActive { get; init; }

    public bool UsesSimTime { get; }

    /// <summary>Whether a simulator holds the clock while the node works, so that the wall clock need not bound a search.</summary>
    public bool IsInLockStep { get; }

    /// <summary>A domain on loopback alone, in place of the network that the environment names.</summary>
    public int? PrivateDomain { get; set; }

    /// <summary>Wraps the planner node's transport, whichever it is: for a recorder, or to inject faults.</summary>
    public Func<ITransport, ITransport> Wrap { get; set; } = transport => transport;

    /// <inheritdoc cref="RosNode.Replayed"/>
    public IReadOnlyCollection<string> Replayed { get; set; } = [];

    /// <summary>Joins the network that the <c>transport</c> parameter names.</summary>
    public ITransport Connect(NodeName name)
    {
        _console.NeverBlock();
        return _transport == "dds" ? new DdsTransport(name, Log, PrivateDomain is not null, PrivateDomain)
            : PrivateDomain is null ? RclPlugin.Connect(name, Log)
            : throw new BadInputException("transport must be dds here: rcl cannot be kept on loopback");
    }

    /// <summary>The planner's ROS node, whose log also goes to <c>/rosout</c>.</summary>
    public RosNode CreateNode(ITransport transport)
    {
        var node = new RosNode(Parameters, Arguments.Remaps, Wrap(transport), Log) { RefusesLoops = true, Replayed = Replayed };
        if (Arguments.LogsToRosout)
        {
            _rosout.Attach(node);
        }

        return node;
    }

    /// <summary>
    /// For a command that starts no planner node. The topics' own parameters are declared first, on a bus that nobody else is on.
    /// </summary>
    public void RefuseUnknownParameters()
    {
        using var node = new RosNode(Parameters, Arguments.Remaps, new MemoryBus().Connect(), Log);
        _ = new Wiring(new NodeInputs(node, Robot, realTime: false));
        _ = new PlanPublisher(node);
        _ = new StatusPublisher(node);
        Parameters.RefuseUnknown(Log);
    }

    public void Dispose()
    {
        _log.Dispose();
        _console.Dispose();
    }

    private static Logger CreateConsole(NodeName node) => new LoggerConfiguration().WriteTo.Console(
        outputTemplate: $"[{{Level:u4}}] [{{Clock:l}}] [{node.LoggerName}]: {{Message}}{{NewLine}}{{Exception}}",
        formatProvider: System.Globalization.CultureInfo.InvariantCulture,
        standardErrorFromLevel: LogEventLevel.Verbose).CreateLogger();

    /// <summary>Topics are joined once, so a change must leave them as they are.</summary>
    private string? Problem(Robot changed) =>
        changed.Declared.Ports.Select(port => port.Topic).SequenceEqual(Robot.Declared.Ports.Select(port => port.Topic))
            ? PlannerParameters.Problem(changed)
            : "that would change the node's topics, so it can only be set at the start";

    private Logger CreateLog(LogEventLevel level)
    {
        LoggerConfiguration log =
            new LoggerConfiguration().MinimumLevel.Is(level).Enrich.With(LogClock, new PrintableLog()).WriteTo.Sink(_rosout);
        return (Arguments.LogsToConsole ? log.WriteTo.Sink(_console) : log).CreateLogger();
    }
}
