using Sets.Nodes.Inputs;
using Sets.Nodes.Loop;
using Sets.Planning;
using Sets.Ros;
using Sets.Ros.SetsMsgs;

namespace Sets.Nodes.Generic;

/// <summary>The one input of a <see cref="ModelRobot"/>: every state, by name.</summary>
internal sealed class ModelMapping(NodeInputs inputs, string[] names) : RobotMapping
{
    public const string Topic = "state";

    private readonly Input<Framed<double[]>> _state = inputs.Stream<State, Framed<double[]>>(
        Topic, message => message.Header.Stamp, message => new(message.Header.FrameId, InOrder(message, names)));

    public override Snapshot? Observe(RosTime now, Faults faults)
    {
        if (inputs.Robot is ModelRobot { KnownStop: null })
        {
            faults.Warn("the model has no stop: nothing that was tried brings it to rest, so it would coast on its nominal input; "
                + "give it a branch that is safe to follow, and set loop.stop_branch");
        }

        return _state.Require(now, faults, inputs.Robot.Inputs.OdometryTimeout) is { } sample
            ? new FixedWorld(sample.Time, sample.Value.Frame, sample.Value.Value)
            : null;
    }

    private static double[] InOrder(State message, string[] names)
    {
        var state = new double[names.Length];
        NamedValues.CopyTo(message.Names, message.Values, names, state);
        return names.Except(message.Names).FirstOrDefault() is { } missing
            ? throw new BadInputException($"names: '{missing}' is missing")
            : state;
    }

    /// <summary>The model knows its own world, which no message changes.</summary>
    private sealed record FixedWorld(RosTime Stamp, string Frame, double[] State) : Snapshot(Stamp, Frame, State)
    {
        public override void Apply(Model model, RosTime start, ReadOnlySpan<double> state)
        {
        }
    }
}
