namespace Sets.Planning.Search;

/// <summary>
/// Decides where each simulation starts, and learns from it. One thread calls it at a time, with many simulations under way.
/// </summary>
internal interface ISearchStrategy
{
    /// <summary>Whether there is nothing left to try.</summary>
    bool IsExhausted { get; }

    void Reset();

    /// <summary>Makes simulation number <paramref name="index"/>.</summary>
    Outset Begin(Simulation simulation, long index, ref SplitMix random);

    /// <summary>Takes in a simulation that is over.</summary>
    void End(Simulation simulation, bool isBest);
}

internal enum Outset
{
    /// <summary>The simulation is ready to roll out.</summary>
    Begun,

    /// <summary>It led to a known leaf, and has been counted with nothing to roll out.</summary>
    Known,

    /// <summary>Nothing can start until another simulation ends.</summary>
    Blocked,
}
