using System.Collections.Concurrent;
using Sets.Ros.SetsMsgs;

namespace Sets.Workbench;

/// <summary>A simulated robot as a ROS node of its own. It knows the planner only by its messages, in lock step or live.</summary>
internal sealed class Simulator : IDisposable
{
    private readonly ConcurrentQueue<Trajectory> _received = new();
    private readonly NodeSetup _setup;
    private readonly List<(double Time, string What)> _violations = [];
    private volatile Status _status = new() { State = Status.STATE_WAITING };
    private volatile bool _hasHeardPlan;
    private Timeline _plans = Timeline.Empty;
    private double _longestSearch;
    private bool _isViolating;

    /// <param name="setup">The robot and its parameters.</param>
    /// <param name="name">This node's name.</param>
    /// <param name="planner">The name of the node whose plans it follows.</param>
    /// <param name="transport">The simulator owns it.</param>
    /// <param name="isIdeal">No noise, no latency and no error in the plant.</param>
    public Simulator(NodeSetup setup, NodeName name, string planner, ITransport transport, bool isIdeal = false)
    {
        _setup = setup;
        var node = new RosNode(new ParameterSet(name), setup.Arguments.Remaps, transport, setup.Log);
        World = new SimWorld(node, setup.Robot, isIdeal);
        Robot = World.CreateRobot();
        Run = new RunTable(Robot.Columns);
        Model model = setup.Robot.Layout;
        node.Subscribe<Ros.SetsMsgs.Plan>($"{planner}/plan", Qos.Default, message =>
        {
            if (
                PlanMessages.FromPlan(message) is { } plan
                && (plan.StateCount, plan.InputCount) == (model.States.Count, model.Inputs.Count))
            {
                _received.Enqueue(plan);
                _hasHeardPlan = true;
            }
        });
        node.Subscribe<Status>($"{planner}/status", Qos.Default, status =>
            (_status, _longestSearch) = (status, Math.Max(_longestSearch, status.SearchSeconds)));
    }

    public SimWorld World { get; }

    public SimulatedRobot Robot { get; }

    public RunTable Run { get; }

    /// <summary>The planner's last word.</summary>
    public Status Status => _status;

    /// <summary>Whether a trajectory has arrived, be it only a stop.</summary>
    public bool HasHeardPlan => _hasHeardPlan;

    public bool IsOver { get; private set; }

    /// <summary>When each violation began, and what it was.</summary>
    public IReadOnlyList<(double Time, string What)> Violations => _violations;

    public bool HasSucceeded => IsOver && _violations.Count == 0 && Robot.HasSucceeded;

    /// <summary>Publishes the sensors, and moves nothing.</summary>
    public void Sense(RosTime now)
    {
        World.Now = now;
        while (_received.TryDequeue(out Trajectory? plan))
        {
            World.Delay(() => _plans = _plans.With(plan));
        }

        Robot.Sense();
        World.Flush();
    }

    /// <summary>
    /// After <see cref="Sense"/>: chooses the input, writes a row, and moves the plant on by one step unless the run is over.
    /// </summary>
    public void Act()
    {
        Robot.Control(_plans.At(World.Now));
        Run.Add(World.Elapsed, Robot.Row());
        string? violation = Robot.Violation;
        if (violation is not null && !_isViolating)
        {
            _violations.Add((World.Elapsed, violation));
            _setup.Log.Warning("violation at {Time:F2} s: {What:l}", World.Elapsed, violation);
        }

        _isViolating = violation is not null;
        IsOver = Run.Rows.Count > 1 && (Robot.IsOver || World.Elapsed >= _setup.Robot.Sim.Duration - 1e-9);
        if (!IsOver)
        {
            Robot.Advance();
            World.Elapsed = RosTime.FromSeconds(Run.Rows.Count * Robot.Step).Seconds;
        }
    }

    public JsonObject Summarize()
    {
        Status status = _status;
        var summary = new JsonObject
        {
            ["robot"] = _setup.Kind.Name,
            ["finished"] = IsOver && Robot.HasSucceeded,
            ["time"] = World.Elapsed,
            ["violations"] = _violations.Count,
            ["plans"] = status.Plans,
            ["missed_deadlines"] = status.MissedDeadlines,
            ["stops"] = status.Stops,
            ["dropped_messages"] = status.DroppedMessages,
            ["longest_search_seconds"] = _longestSearch,
        };
        Robot.Summarize(summary);
        return summary;
    }

    public Scene Draw()
    {
        var scene = new Scene();
        scene.Add(World.Hazards);
        Robot.Draw(scene, Run);
        return scene;
    }

    public void Dispose() => World.Node.Dispose();
}
