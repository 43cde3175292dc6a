namespace Sets.Planning.Expansion;

/// <summary>Turns each lane's choice of branch into inputs, one segment at a time.</summary>
internal interface IExpansion<T>
    where T : unmanaged, ILane<T>
{
    /// <summary>Prepares the segment that starts at the lanes' states. Returns the mask of the lanes whose branch does not exist.</summary>
    T BeginSegment(ReadOnlySpan<Simulation> simulations, LaneState<T> lanes);

    /// <summary>Writes the unclipped input for step <paramref name="k"/> of the segment. Steps come in order.</summary>
    void Input(int k, LaneState<T> lanes, Span<T> input);
}
