using Serilog;
using Serilog.Core;
using Sets.Ros.DiagnosticMsgs;
using Sets.Ros.GeometryMsgs;
using Sets.Ros.LifecycleMsgs;

namespace Sets.Ros.Tests;

public sealed class RosNodeTests
{
    private readonly MemoryBus _bus = new();

    [Fact]
    public void A_qos_override_names_the_remapped_topic()
    {
        using RosNode node = Start("-r", "odom:=/wheel", "-p", "qos_overrides./wheel.subscription.reliability:=best_effort");
        int heard = 0;
        Subscription subscription = node.Subscribe<Point>("odom", Qos.Default, _ => heard++);
        _bus.Connect().Advertise("/wheel", Point.MessageType, Qos.SensorData).Publish(new Point());
        _bus.Deliver();

        Assert.Equal((1, null), (heard, subscription.Problem()));
        Assert.Contains("reliability: best_effort", node.Parameters.ToYaml());
        Assert.DoesNotContain("durability", node.Parameters.ToYaml());
    }

    [Fact]
    public async Task Sim_time_follows_clock_through_a_pause_and_a_jump_back()
    {
        int domainId = Random.Shared.Next(1, 100);
        string topic = $"/t{Guid.NewGuid():N}";
        var name = new NodeName("planner");
        var arguments = RosArguments.Parse("-p", "use_sim_time:=true", "-r", $"/clock:={topic}");
        using var node = new RosNode(
            new ParameterSet(name, arguments.Parameters), arguments.Remaps,
            new DdsTransport(name, Logger.None, true, domainId), Logger.None);
        using var player = new DdsTransport(new NodeName("player"), Logger.None, true, domainId);
        IPublisher clock = player.Advertise(topic, RosgraphMsgs.Clock.MessageType, Qos.SensorData);
        bool Play(double seconds)
        {
            clock.Publish(new RosgraphMsgs.Clock(RosTime.FromSeconds(seconds)));
            return node.Clock.Now.Seconds == seconds;
        }

        Assert.Equal(default, node.Clock.Now);
        Task<bool> reached = Task.Run(() => node.Clock.WaitUntil(RosTime.FromSeconds(100), CancellationToken.None));
        Wait.Until(() => Play(99));
        Assert.False(reached.IsCompleted);
        Wait.Until(() => Play(100));
        Assert.True(await reached);

        Task<bool> cut = Task.Run(() => node.Clock.WaitUntil(RosTime.FromSeconds(200), CancellationToken.None));
        int steps = 0;

        // The wait may begin after any one jump, so the clock goes on jumping until the wait has seen one.
        Wait.Until(() =>
        {
            Play(99 - (++steps * 1e-3));
            return cut.IsCompleted;
        });
        Assert.False(await cut);
        Assert.True(node.Clock.Epoch > 0);
    }

    [Fact]
    public void Log_lines_reach_rosout_even_from_before_the_node_began()
    {
        var sink = new RosoutSink();
        using Logger log = new LoggerConfiguration().WriteTo.Sink(sink).CreateLogger();
        log.Information("Loaded {File}", "a.yaml");
        using RosNode node = Start("-r", "__ns:=/fleet");
        sink.Attach(node);
        log.Warning("Slow by {Seconds} s", 0.5);

        var lines = Listen<RclInterfaces.Log>("/rosout", Qos.Latched with { Depth = 10 });
        _bus.Deliver();
        Assert.Equal([(20, "fleet.planner", "Loaded a.yaml"), (30, "fleet.planner", "Slow by 0.5 s")],
            lines.Select(l => ((int)l.Level, l.Name, l.Msg)));
    }

    [Fact]
    public void Diagnostics_go_out_once_a_second_and_at_once_when_the_level_changes()
    {
        using RosNode node = Start();
        var heard = Listen<DiagnosticArray>("/diagnostics", Qos.Default);
        var diagnostics = new Diagnostics(node);
        foreach ((double seconds, byte level) in new (double, byte)[] { (5, 0), (5.5, 0), (5.6, 2), (6.5, 2), (6.6, 2), (1, 2) })
        {
            _bus.Clock.Set(RosTime.FromSeconds(seconds));
            diagnostics.Publish(level, "why", ("at", seconds));
        }

        _bus.Deliver();
        Assert.Equal(["5", "5.6", "6.6", "1"], heard.Select(message => message.Status.Single().Values.Single().Value));
    }

    [Fact]
    public void A_managed_node_goes_only_along_the_standard_transitions()
    {
        using RosNode node = Start();
        var lifecycle = new Lifecycle(node, active: true);
        var events = Listen<TransitionEvent>("/planner/transition_event", Qos.Default);
        List<bool> activeWhenTold = [];
        lifecycle.Deactivating += () => activeWhenTold.Add(lifecycle.IsActive);
        bool Change(byte id, string label = "") =>
            ((ChangeStateResponse)_bus.Call("/planner/change_state", new ChangeStateRequest(new(id, label)))).Success;
        string State() => ((GetStateResponse)_bus.Call("/planner/get_state", new GetStateRequest())).CurrentState.Label;

        var available =
            (GetAvailableTransitionsResponse)_bus.Call("/planner/get_available_transitions", new GetAvailableTransitionsRequest());
        Assert.Equal(["deactivate", "shutdown"], available.AvailableTransitions.Select(step => step.Transition.Label));
        Assert.Equal((false, "active"), (Change(Transition.TRANSITION_CLEANUP), State()));
        Assert.Equal((true, "inactive", false), (Change(Transition.TRANSITION_DEACTIVATE), State(), lifecycle.IsActive));
        Assert.Equal((true, true), (Change(0, "activate"), lifecycle.IsActive));
        Assert.Equal((true, "finalized"), (Change(0, "shutdown"), State()));
        Assert.False(Change(0, "activate"));

        _bus.Deliver();
        Assert.Equal([false, false], activeWhenTold);
        Assert.Equal(
            ["deactivating", "inactive", "activating", "active", "shuttingdown", "finalized"], events.Select(e => e.GoalState.Label));
    }

    private RosNode Start(params string[] line)
    {
        var arguments = RosArguments.Parse(line);
        var parameters = new ParameterSet(arguments.NameOf("planner"), arguments.Parameters);
        return new RosNode(parameters, arguments.Remaps, _bus.Connect(), Logger.None);
    }

    private List<T> Listen<T>(string topic, Qos qos)
        where T : IMessage, new()
    {
        List<T> heard = [];
        _bus.Connect().Subscribe(topic, MessageType.Of<T>(), qos, message => heard.Add((T)message));
        return heard;
    }
}
