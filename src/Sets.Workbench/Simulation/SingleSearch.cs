namespace Sets.Workbench;

/// <summary>One search from <c>sim.start</c>, in the world as the node hears of it from a perfect simulated robot.</summary>
internal sealed class SingleSearch
{
    /// <exception cref="BadInputException">The node could not plan from this scene.</exception>
    public SingleSearch(NodeSetup setup)
    {
        using var run = new LockStep(setup, isIdeal: true);
        run.Simulator.Sense(LockStep.Origin);
        run.Bus.Deliver();
        var faults = new Faults();
        Snapshot? world = run.Planner.Observe(LockStep.Origin, faults);
        World = world is not null && !faults.MustStop ? world : throw new BadInputException($"there is nothing to plan from: {faults}");
        Robot = setup.Robot;
        Model = Robot.NewModel();
        Start = [.. world.State];
        Simulator = run.Simulator;
        world.Amend(Start, null);
        Robot.Prepare(Model, world, LockStep.Origin, Start);
    }

    public Robot Robot { get; }

    public Snapshot World { get; }

    /// <summary>Ready for any planner.</summary>
    public Model Model { get; }

    public double[] Start { get; }

    /// <summary>The simulated robot at its start, which can draw the scene.</summary>
    public Simulator Simulator { get; }

    /// <summary>A planner for <see cref="Model"/>, warmed up.</summary>
    public Planner CreatePlanner(PlannerOptions options)
    {
        if (options is { TimeBudget: 0, MaxSimulations: 0 })
        {
            throw new BadInputException("planner.time_budget and planner.max_simulations are both 0, so the search would never end");
        }

        var planner = new Planner(Model, options);
        planner.WarmUp(Start);
        return planner;
    }
}
