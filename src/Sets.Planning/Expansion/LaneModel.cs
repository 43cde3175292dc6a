namespace Sets.Planning.Expansion;

/// <summary>A model's methods at one lane type. Binding them once avoids a generic virtual lookup at every step.</summary>
internal sealed class LaneModel<T>(Model model)
    where T : unmanaged, ILane<T>
{
    public readonly Action<ReadOnlySpan<T>, ReadOnlySpan<T>, T, Span<T>> Advance = model.Advance;
    public readonly Func<ReadOnlySpan<T>, ReadOnlySpan<T>, T, T> Reward = model.Reward, IsSafe = model.IsSafe;
    public readonly Func<ReadOnlySpan<T>, T, T> CanEnd = model.CanEnd, TerminalReward = model.TerminalReward;
    public readonly Action<Span<T>, T> UpdateCounters = model.UpdateCounters;
    public readonly Action<ReadOnlySpan<T>, ReadOnlySpan<T>, Span<T>> NominalInput = model.NominalInput;
    public readonly Action<int, ReadOnlySpan<T>, T, Span<T>> Steer = model.Steer;

    /// <summary>Null unless the model is an <see cref="IGovernor"/>.</summary>
    public readonly Action<ReadOnlySpan<T>, ReadOnlySpan<T>, double, Span<T>>? Govern = model is IGovernor rules ? rules.Govern : null;
    public readonly Func<ReadOnlySpan<T>, ReadOnlySpan<T>, T, T>? CanStop = model is IGovernor rules ? rules.CanStop : null;

    public readonly int StateCount = model.States.Count, DynamicCount = model.DynamicStateCount, InputCount = model.Inputs.Count;
    public readonly double TimeStep = model.TimeStep;
    public readonly double[] InputMin = [.. model.Inputs.Select(input => input.Min)],
        InputMax = [.. model.Inputs.Select(input => input.Max)];
    public readonly double[] HalfRange = [.. model.Inputs.Select(input => (input.Max - input.Min) / 2)];

    public Model Model => model;

    /// <summary>Clips an input to its limits. NaN stays NaN, on every processor, and so ends its branch.</summary>
    public void Clip(Span<T> input)
    {
        for (int j = 0; j < input.Length; j++)
        {
            T value = input[j], min = InputMin[j], max = InputMax[j];
            input[j] = T.Select(value < min, min, T.Select(value > max, max, value));
        }
    }
}
