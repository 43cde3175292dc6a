namespace Sets.Planning.Search;

/// <summary>What every part of a search reads, and none changes while it runs.</summary>
internal sealed class Problem
{
    public Problem(Model model, PlannerOptions options)
    {
        Model = model;
        Options = options;
        StateCount = model.States.Count;
        BranchLength = options.BranchLength;
        StepsPerSegment = options.StepsPerSegment;
        IsSpectral = options.Method is PlannerMethod.Sets or PlannerMethod.SePs;
        Start = new double[StateCount + model.Inputs.Count];
        Guess = new Plan(model, options.Horizon);
        Guide = new Guide(model, options);
        Menu = new BranchMenu(this);
        int size = model.DynamicStateCount + model.Inputs.Count;
        int systems = options.Linearization == Linearization.TimeVarying ? options.StepsPerSegment : 1;
        SpectralCost = 2 + (((systems * size) + (size * size / 2)) / options.StepsPerSegment);
    }

    public Model Model { get; }

    public PlannerOptions Options { get; }

    public int StateCount { get; }

    /// <summary>The options' own, which take some working out.</summary>
    public int BranchLength { get; }

    public int StepsPerSegment { get; }

    public bool IsSpectral { get; }

    /// <summary>A point, as a node stores it: a state, and then the input that led to it.</summary>
    public double[] Start { get; }

    /// <summary>The first steps, which must each leave a safe stop. See <see cref="IGovernor"/>.</summary>
    public int StopSteps { get; set; }

    /// <summary>What is left of an earlier plan. It has no steps if there is none.</summary>
    public Plan Guess { get; }

    public BranchMenu Menu { get; }

    public Guide Guide { get; }

    /// <summary>About how many plain steps one of a spectral branch costs.</summary>
    public int SpectralCost { get; }

    /// <summary>The most that a plan can earn from a step on, if the discount there is 1.</summary>
    public double MostFrom(int step) => Options.Discount == 1 ? Options.Horizon - step
        : Options.Discount * (1 - Math.Pow(Options.Discount, Options.Horizon - step)) / (1 - Options.Discount);

    /// <summary>Rolls the first of a plan's inputs out from the start, in scalar doubles, and adds its progress to its value.</summary>
    public Standing RollOut(Plan plan, int steps)
    {
        Start.AsSpan(0, StateCount).CopyTo(plan.State(0));
        plan.RollOut(Model, steps, Options.Discount);
        AddProgress(plan);
        return new Standing(plan.Value * plan.Horizon, plan.Steps, plan.IsComplete, plan.HasArrived);
    }

    public void AddProgress(Plan plan) => plan.Value += plan.IsComplete ? Guide.Compass.Progress(plan.State(plan.Steps)) / plan.Horizon : 0;
}
