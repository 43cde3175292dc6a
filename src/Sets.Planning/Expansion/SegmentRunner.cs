namespace Sets.Planning.Expansion;

/// <summary>
/// Advances simulations by one segment, as many at once as there are lanes. It keeps nothing from one segment to the next.
/// </summary>
internal abstract class SegmentRunner
{
    /// <param name="simulations">Running simulations.</param>
    /// <param name="record">If given, receives the inputs of their safe steps.</param>
    public abstract void Advance(ReadOnlySpan<Simulation> simulations, Plan? record = null);
}
