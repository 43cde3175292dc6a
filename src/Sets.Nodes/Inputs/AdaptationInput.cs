using Sets.Nodes.Loop;
using Sets.Ros;
using Sets.Ros.SetsMsgs;

namespace Sets.Nodes.Inputs;

/// <summary>One of a model's constants that <c>adaptation</c> may set.</summary>
internal sealed record Adaptable(string Name, double Nominal, double Min, double Max);

/// <summary>The <c>adaptation</c> topic. A constant that a message leaves out keeps its value.</summary>
internal sealed class AdaptationInput
{
    private readonly NodeInputs _inputs;
    private readonly Adaptable[] _constants;
    private readonly double[] _nominal;
    private readonly Input<double[]> _input;

    public AdaptationInput(NodeInputs inputs, params Adaptable[] constants)
    {
        (_inputs, _constants, _nominal) = (inputs, constants, [.. constants.Select(constant => constant.Nominal)]);
        _input = inputs.Lasting<Adaptation, double[]>("adaptation", message => message.Header.Stamp, Convert);
    }

    /// <summary>
    /// The values, in the order of the constants. A stale estimate is kept, with a warning: it is likelier than the nominal one.
    /// </summary>
    public IReadOnlyList<double> Read(RosTime now, Faults faults) =>
        _input.Optional(now, faults, _inputs.Robot.Inputs.AdaptationTimeout, stopsWhenStale: false)?.Value ?? _nominal;

    private double[] Convert(Adaptation message, double[]? last)
    {
        double[] values = [.. last ?? _nominal];
        NamedValues.CopyTo(message.Names, message.Values, [.. _constants.Select(constant => constant.Name)], values);
        foreach ((Adaptable constant, double value) in _constants.Zip(values))
        {
            if (value < constant.Min || value > constant.Max)
            {
                throw new BadInputException($"values: {constant.Name} must be from {constant.Min} to {constant.Max}");
            }
        }

        return values;
    }
}
