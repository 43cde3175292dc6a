namespace Sets.Planning.Search;

/// <summary>
/// Decides where each simulation starts, and learns from it. One thread calls it at a time, with many simulations under way.
/// </summary>
internal interface ISearchStrategy
{
    /// <summary>Whether there is nothing left to try.</summary>
    bool IsExhausted { get; }

    /// <summary>Whether each rollout is one simulation of the budget, whatever its length.</summary>
    bool CountsRollouts => true;

    /// <summary>Its tree, if it keeps one.</summary>
    NodePool? Nodes => null;

    void Reset();

    Outset Begin(Simulation simulation, ref SplitMix random);

    /// <summary>
    /// Does what it can of <see cref="End"/> beforehand. Any thread may call it at any time, for a simulation of its own.
    /// </summary>
    void Appraise(Simulation simulation)
    {
    }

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
