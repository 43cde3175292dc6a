using Sets.Ros.SetsMsgs;
using Adaptable = (string Name, double Nominal, double Min, double Max);

namespace Sets.Onboard;

/// <summary>The <c>adaptation</c> topic. A constant that a message leaves out keeps its value.</summary>
internal sealed class AdaptationInput(NodeInputs inputs, Adaptable[] constants)
{
    private readonly double[] _nominal = [.. constants.Select(constant => constant.Nominal)];
    private readonly Feed<double[]> _input =
        inputs.Lasting<Adaptation, double[]>("adaptation", (message, last) => Convert(message, last, constants));

    /// <summary>
    /// The values, in the order of the constants. A stale estimate is kept, with a warning: it is likelier than the nominal one.
    /// </summary>
    public IReadOnlyList<double> Read(RosTime now, Faults faults) =>
        _input.Optional(now, faults, inputs.Robot.Inputs.AdaptationTimeout, stopsWhenStale: false)?.Value ?? _nominal;

    private static double[] Convert(Adaptation message, double[]? last, Adaptable[] constants)
    {
        double[] values = [.. last ?? constants.Select(constant => constant.Nominal)];
        NamedValues.CopyTo(message.Names, message.Values, [.. constants.Select(constant => constant.Name)], values);
        foreach ((Adaptable constant, double value) in constants.Zip(values))
        {
            if (value < constant.Min || value > constant.Max)
            {
                throw new BadInputException($"values: {constant.Name} must be from {constant.Min} to {constant.Max}");
            }
        }

        return values;
    }
}
