namespace Sets.Planning.Expansion;

/// <summary>Turns each lane's choice of branch into inputs, one segment at a time.</summary>
internal interface IExpansion<T>
    where T : unmanaged, ILane<T>
{
    /// <summary>How many simulations it prepares at once. They are then run in parts, of as many as there are lanes.</summary>
    int Width => T.Count;

    /// <summary>Prepares their next segments. Returns a bit for each whose branch does not exist.</summary>
    uint Prepare(ReadOnlySpan<Simulation> simulations);

    /// <summary>Writes one part's unclipped input for step <paramref name="k"/> of the segment. Steps come in order.</summary>
    void Input(int part, int k, LaneState<T> lanes, Span<T> input);
}
