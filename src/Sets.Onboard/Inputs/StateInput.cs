using Sets.Ros.SetsMsgs;

namespace Sets.Onboard;

/// <summary>The <c>state</c> topic: every state of a model, by name.</summary>
internal sealed class StateInput(NodeInputs inputs, Model model)
{
    public const string Topic = "state";

    private readonly Feed<Framed<double[]>> _feed = inputs.Stream<State, Framed<double[]>>(
        Topic, message => new(message.Header.FrameId, InOrder(message, [.. model.States.Select(state => state.Name)])));

    public double[]? Read(Moment now)
    {
        Sample<Framed<double[]>>? sample = now.Needs(_feed.Require(now.Time, now.Faults, inputs.Robot.Inputs.OdometryTimeout));
        now.Frame = sample?.Value.Frame;
        now.Stamp = sample?.Time ?? default;
        return sample?.Value.Value;
    }

    private static double[] InOrder(State message, string[] names)
    {
        var state = new double[names.Length];
        NamedValues.CopyTo(message.Names, message.Values, names, state);
        return names.Except(message.Names).FirstOrDefault() is { } missing
            ? throw new BadInputException($"names: '{missing}' is missing")
            : state;
    }
}
