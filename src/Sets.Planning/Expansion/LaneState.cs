namespace Sets.Planning.Expansion;

/// <summary>Where the branches in the lanes stand, as an expansion sees it.</summary>
internal sealed unsafe class LaneState<T>(Workspace<T> workspace, Matrix<T> state, int inputCount)
    where T : unmanaged, ILane<T>
{
    public readonly Matrix<T> State = state;

    /// <summary>The guess at this step, in the lanes that follow it.</summary>
    public readonly Matrix<T> GuessState = workspace.Vector(state.Rows), GuessInput = workspace.Vector(inputCount);

    /// <summary>The mask of the lanes that follow the guess.</summary>
    public T FollowsGuess;

    /// <summary>Applies a feedback. The guess is the set point of the lanes that follow it.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public T* Track(Feedback<T> feedback, ReadOnlySpan<int> used)
    {
        if (Lane.Any(FollowsGuess))
        {
            Lanewise.Blend(FollowsGuess, GuessState.Span, feedback.SetPoint.Span);
        }

        return feedback.Apply(State.Data, used);
    }
}
