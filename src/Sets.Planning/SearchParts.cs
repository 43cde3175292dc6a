namespace Sets.Planning;

/// <summary>What <see cref="PlannerMethod.Sets"/> adds to the paper's search. docs/search.md explains each.</summary>
[Flags]
public enum SearchParts
{
    None = 0,

    /// <summary>The Gramian's spectrum and the feedback weights are in units of the limits.</summary>
    Units = 1 << 0,

    /// <summary>A tree grows where it has seldom been.</summary>
    Coverage = 1 << 1,

    /// <summary>It also grows from the most promising nodes of each depth in turn.</summary>
    Sweep = 1 << 2,

    /// <summary>The kinds of branch that have paid are drawn more often.</summary>
    Bandit = 1 << 3,

    /// <summary>The paper's branches and mixtures of them. Without them its tree tries only the own branches and the guess.</summary>
    Modes = 1 << 4,

    /// <summary>Branches of least energy toward a point a little ahead.</summary>
    Aimed = 1 << 5,

    /// <summary>Branches that hold a steady motion under LQR.</summary>
    Cruise = 1 << 6,

    /// <summary>Branches that hold an input.</summary>
    Held = 1 << 7,

    /// <summary>A goal is as far as the way round the hazards, and not as the straight line.</summary>
    Wavefront = 1 << 8,

    /// <summary>An optimiser takes the tree's paths the rest of the way to a goal, and shortens them.</summary>
    Optimiser = 1 << 9,

    /// <summary>Small random changes improve the best plan.</summary>
    Polish = 1 << 10,

    All = (1 << 11) - 1,
}
