namespace Sets.Planning.Search;

/// <summary>Random paths from the root, of which the best is kept (Howell et al., 2022, as the paper uses it).</summary>
internal sealed class PredictiveSampling(Problem problem) : ISearchStrategy
{
    private int _opened;

    public bool IsExhausted => false;

    public void Reset() => _opened = 0;

    public Outset Begin(Simulation simulation, ref SplitMix random)
    {
        if (_opened < problem.Menu.OpeningCount)
        {
            simulation.BeginOpening(_opened++, random.NextInt64());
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
