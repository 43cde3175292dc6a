namespace Sets.Planning.Expansion;

/// <summary>Where the branches in the lanes stand, as an expansion sees it.</summary>
internal sealed class LaneState<T>(Workspace<T> workspace, Matrix<T> state, int inputCount)
    where T : unmanaged, ILane<T>
{
    public readonly Matrix<T> State = state;

    /// <summary>The last input of the parent branch.</summary>
    public readonly Matrix<T> ParentInput = workspace.Vector(inputCount);

    /// <summary>The guess at this step, in the lanes that follow it.</summary>
    public readonly Matrix<T> GuessState = workspace.Vector(state.Rows), GuessInput = workspace.Vector(inputCount);

    /// <summary>The mask of the lanes that follow the guess.</summary>
    public T FollowsGuess;

    /// <summary>The time at the segment's start.</summary>
    public T Time;
}
