namespace Sets.Planning.Search;

/// <summary>Random paths from the root, of which the best is kept (Howell et al., 2022, as the paper uses it).</summary>
internal sealed class PredictiveSampling(Problem problem) : ISearchStrategy
{
    public bool IsExhausted => false;

    public void Reset()
    {
    }

    public Outset Begin(Simulation simulation, long index, ref SplitMix random)
    {
        if (index < problem.Menu.OpeningCount)
        {
            simulation.BeginOpening((int)index, random.NextInt64());
        }
        else
        {
            simulation.BeginAtRoot(0, random.NextInt64());
        }

        return Outset.Begun;
    }

    public void End(Simulation simulation, bool isBest)
    {
    }
}
