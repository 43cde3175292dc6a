namespace Sets.Planning.Search;

/// <summary>What every part of a search reads, and none changes while it runs.</summary>
internal sealed class Problem
{
    public Problem(Model model, PlannerOptions options)
    {
        Model = model;
        Options = options;
        StateCount = model.States.Count;
        IsSpectral = options.Method is PlannerMethod.Sets or PlannerMethod.SePs;
        Start = new double[StateCount + model.Inputs.Count];
        Guess = new Plan(model, options.Horizon);
        Menu = new BranchMenu(this);
    }

    public Model Model { get; }

    public PlannerOptions Options { get; }

    public int StateCount { get; }

    public bool IsSpectral { get; }

    /// <summary>A point, as a node stores it: a state, and then the input that led to it.</summary>
    public double[] Start { get; }

    /// <summary>The first steps, which must each leave a safe stop. See <see cref="IGovernor"/>.</summary>
    public int StopSteps { get; set; }

    /// <summary>What is left of an earlier plan. It has no steps if there is none.</summary>
    public Plan Guess { get; }

    public BranchMenu Menu { get; }
}
