using System.Text.Json.Nodes;
using Sets.Nodes.Loop;
using Sets.Nodes.Simulation;
using Sets.Planning;
using Sets.Planning.Lanes;
using Sets.Ros;
using Sets.Ros.SetsMsgs;

namespace Sets.Nodes.Generic;

/// <summary>The plant of a <see cref="ModelRobot"/>: the model itself, measured exactly and given each plan's inputs as they are.</summary>
internal sealed class SimulatedModel(ModelRobot robot, SimWorld world) : SimulatedRobot
{
    private readonly Model _model = robot.CreateModel();
    private readonly Action<State> _send = world.Advertise<State>(ModelMapping.Topic, Qos.Default);
    private double[] _state = [.. robot.Start], _input = [];
    private double _reward;
    private bool _isSafe = true;

    public override double Step => _model.TimeStep;

    public override IReadOnlyList<string> Columns => RunTable.ColumnsOf(_model);

    public override string? Violation => _isSafe ? null : "an unsafe state";

    public override bool IsOver => !_isSafe;

    public override bool HasSucceeded => _isSafe;

    public override void Sense() => _send(new State(world.Header, [.. _model.States.Select(state => state.Name)], _state));

    public override void Control(Trajectory? plan)
    {
        _input = new double[_model.Inputs.Count];
        if (plan is not null && world.Now < plan.End)
        {
            plan.InputAt(world.Now).CopyTo(_input);
        }
        else
        {
            Gate.StopInput(robot, _model, _state, 0, _input);
        }
    }

    public override double[] Row() => [.. _state[.._model.DynamicStateCount], .. _input];

    public override void Advance()
    {
        var after = new double[_state.Length];
        _isSafe = _model.TryStep(_state, _input, 0, after);
        _reward += _isSafe ? _model.Reward<Scalar>(Model.AsLanes(after), Model.AsLanes(_input), Step).Value : 0;
        _state = after;
    }

    public override void Summarize(JsonObject summary) => summary["mean_reward"] = _reward * Step / Math.Max(world.Elapsed, Step);

    public override void Draw(Scene scene, RunTable run) => scene.Line(ShapeRole.Path, "robot", run.Rows
        .Select(row => robot.Describe(0, [.. row[1..(_model.DynamicStateCount + 1)], .. _state[_model.DynamicStateCount..]]).Planar)
        .Select(pose => (pose.X, pose.Y)));
}
