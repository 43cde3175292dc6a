namespace Sets.Planning;

/// <summary>
/// A model whose inputs have limits that move: with a driver's command, with the ground, or with the input before. A search passes each
/// input through it, so no branch is spent on what the robot may not be given. Such a robot may be told to stop at any moment, so the
/// first steps of its plans must each leave a safe stop.
/// </summary>
public interface IGovernor
{
    /// <summary>One step is under way until the next plan starts. The second is for a plan that comes late.</summary>
    internal const int StopSteps = 2;

    /// <summary>
    /// Polishing takes a plan no nearer to a hazard than it was, or than this many metres of its clearances. A plan that grazes its margins
    /// leaves a base that brakes gently no safe stop at the next measurement. It is 0 where the reward itself pays for room.
    /// </summary>
    double Berth => 0;

    /// <summary>Moves an input that is within the fixed limits to the nearest that is allowed.</summary>
    /// <param name="state">Where the step starts.</param>
    /// <param name="lastInput">The input before.</param>
    /// <param name="seconds">For how long that has been in force.</param>
    /// <param name="input">The wish, and then the result.</param>
    void Govern<T>(ReadOnlySpan<T> state, ReadOnlySpan<T> lastInput, double seconds, Span<T> input)
        where T : unmanaged, ILane<T>;

    /// <summary>A mask: would a stop be safe, from a state that an input has just reached? A time of NaN asks nothing.</summary>
    T CanStop<T>(ReadOnlySpan<T> state, ReadOnlySpan<T> input, T time)
        where T : unmanaged, ILane<T>;

    /// <summary>Whether even a stop from the start would touch a hazard. Then a plan may swerve where it cannot stop.</summary>
    bool IsPastStopping(ReadOnlySpan<double> start, ReadOnlySpan<double> lastInput);
}

/// <summary>A governor in plain doubles. A model that has none is left alone.</summary>
internal static class Governors
{
    extension(Model model)
    {
        /// <summary>The steps, from a start, that must each leave a safe stop.</summary>
        public int CountStopSteps(ReadOnlySpan<double> start, ReadOnlySpan<double> lastInput) =>
            model is IGovernor governor && !governor.IsPastStopping(start, lastInput) ? IGovernor.StopSteps : 0;

        public void Govern(ReadOnlySpan<double> state, ReadOnlySpan<double> lastInput, double seconds, Span<double> input) =>
            (model as IGovernor)?.Govern(Scalar.Of(state), Scalar.Of(lastInput), seconds, Scalar.Of(input));

        public bool CanStop(ReadOnlySpan<double> state, ReadOnlySpan<double> input, double time) =>
            model is not IGovernor governor || Lane.Any(governor.CanStop<Scalar>(Scalar.Of(state), Scalar.Of(input), time));
    }
}
