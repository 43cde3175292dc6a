using Sets.Ros.SetsMsgs;

namespace Sets.Workbench;

/// <summary>
/// The plant of a robot that has none: its model, measured exactly and given each plan's inputs within its limits. It publishes whatever
/// the robot has declared of a state, odometry, a scan and a goal.
/// </summary>
internal sealed class SimulatedModel(Robot robot, SimWorld world) : SimulatedRobot
{
    private readonly Model _model = robot.NewModel();
    private readonly Action<State>? _sendState =
        robot.Declared.HasTopic(StateInput.Topic) ? world.Advertise<State>(StateInput.Topic) : null;
    private readonly Action<BodyState>[] _sendOdometry =
    [
        .. robot.Declared.Ports.Where(port => port.Topic.EndsWith("odom", StringComparison.Ordinal))
            .Zip(robot.Bodies, (port, body) => world.AdvertiseOdometry(port.Topic, body)),
    ];

    private double[] _state = [.. robot.Sim.Start], _input = [];
    private double _reward;

    public override double Step => _model.TimeStep;

    public override IReadOnlyList<string> Columns => RunTable.ColumnsOf(_model);

    public override string? Violation => Fault ?? (robot.Touches(world.Hazards, _state) ? "collision" : null);

    public override bool IsOver => Violation is not null || HasArrived;

    public override bool HasSucceeded => Violation is null && (world.Goal is null || HasArrived);

    private string? Fault { get; set; }

    private bool HasArrived => world.Goal?.IsReached == true;

    public override void Sense()
    {
        _sendState?.Invoke(new State(world.Header, [.. _model.States.Select(state => state.Name)], _state));
        foreach ((int body, Action<BodyState> send) in _sendOdometry.Index())
        {
            send(robot.Describe(body, _state));
        }

        world.Look(robot.Describe(0, _state));
    }

    public override void Control(Trajectory? plan)
    {
        _input = new double[_model.Inputs.Count];
        if (plan is not null && world.Now < plan.End)
        {
            plan.InputAt(world.Now).CopyTo(_input);
            Gate.Clip(_model, _input);
        }
        else
        {
            robot.StopInput(_model, _state, 0, _input);
        }
    }

    public override double[] Row() => [.. _state[.._model.DynamicStateCount], .. _input];

    public override void Advance()
    {
        var after = new double[_state.Length];
        Fault = _model.TryStep(_state, _input, 0, after) ? null : "an unsafe state";
        _reward += Fault is null ? _model.Reward<Scalar>(Scalar.Of(after), Scalar.Of(_input), Step).Value : 0;
        _state = after;
    }

    /// <summary>The plant's model knows of no goal, so its reward means nothing to a robot that takes one.</summary>
    public override void Summarize(JsonObject summary)
    {
        if (robot.Declared.Goals is null)
        {
            summary["mean_reward"] = _reward * Step / Math.Max(world.Elapsed, Step);
        }
    }

    public override void Draw(Scene scene, RunTable run)
    {
        int counters = _model.DynamicStateCount;
        scene.Line(ShapeRole.Path, "robot", run.Rows.Select(row => robot.Place(0, [.. row[1..(counters + 1)], .. _state[counters..]])));
        robot.Draw(scene, _state, world.Goal?.Place);
    }
}
