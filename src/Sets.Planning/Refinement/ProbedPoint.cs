namespace Sets.Planning.Refinement;

/// <summary>
/// A state and an input that finite differences move about. Its coordinates are the states but the counters, then the inputs in half
/// ranges.
/// </summary>
internal sealed class ProbedPoint(LaneModel<Scalar> model)
{
    private readonly double[] _centre = new double[model.StateCount + model.InputCount];
    private readonly double[] _moved = new double[model.StateCount + model.InputCount];

    public ReadOnlySpan<Scalar> State => Scalar.Of(_moved.AsSpan(0, model.StateCount));

    public ReadOnlySpan<Scalar> Input => Scalar.Of(_moved.AsSpan(model.StateCount));

    public void Set(ReadOnlySpan<double> state, ReadOnlySpan<double> input)
    {
        state.CopyTo(_centre);
        input.CopyTo(_centre.AsSpan(state.Length));
        _centre.CopyTo(_moved, 0);
    }

    /// <summary>Puts a coordinate at an offset from where it was set.</summary>
    /// <returns>The offset after rounding, which far from the origin is not the one asked for.</returns>
    public double Shift(int coordinate, double offset)
    {
        int input = coordinate - model.DynamicCount, at = input < 0 ? coordinate : model.StateCount + input;
        _moved[at] = _centre[at] + (input < 0 ? offset : offset * model.HalfRange[input]);
        return input < 0 ? _moved[at] - _centre[at] : offset;
    }
}
