namespace Sets.Workbench;

/// <summary>One search, as a study sees it. The planner is valid only until the next search.</summary>
/// <param name="Value">The plan's value, or 0 if the robot's node would not publish it.</param>
/// <param name="IsComplete">Whether the plan reaches the horizon.</param>
/// <param name="Statistics">The planner's own.</param>
/// <param name="Planner">For its tree and its history.</param>
/// <param name="Allocated">The bytes that the search allocated on the calling thread.</param>
internal readonly record struct Attempt(double Value, bool IsComplete, SearchStatistics Statistics, Planner Planner, long Allocated);

/// <summary>The problems that a study sets every planner: the robot's start, or moments spread over its own simulated run.</summary>
internal sealed class Proving
{
    private readonly SingleSearch _search;
    private readonly (Snapshot World, RosTime Time, double[] State)[] _starts;

    public Proving(NodeSetup setup, int starts)
    {
        _search = new SingleSearch(setup);
        Name = setup.Kind.Name;
        IsBenchmark = setup.Kind.IsBenchmark;
        List<(Snapshot, RosTime, double[])> moments = [(_search.World, LockStep.Origin, _search.Start)];
        if (starts > 1)
        {
            using var run = new LockStep(setup);
            run.Planner.Cycled += cycle =>
            {
                if (cycle is { Plans: > 1, Search.Plan: { } plan, World: { } world })
                {
                    moments.Add((world, plan.Start, plan.State(0).ToArray()));
                }
            };
            run.Run();
        }

        starts = Math.Min(starts, moments.Count);
        _starts = [.. Enumerable.Range(0, starts).Select(index => moments[index * moments.Count / starts])];
    }

    public string Name { get; }

    public bool IsBenchmark { get; }

    public int Starts => _starts.Length;

    public Model Model => _search.Model;

    /// <summary>The robot's own settings.</summary>
    public PlannerOptions Options => _search.Robot.Planner;

    /// <summary>The seconds that the robot's node gives a search.</summary>
    public double SearchSeconds => Options.TimeBudget > 0 ? Options.TimeBudget : LoopSettings.SearchShare * _search.Robot.Loop.LeadTime;

    public double Period => _search.Robot.Loop.Period;

    /// <summary>Searches from each start in turn, <paramref name="rounds"/> times over, with no guess.</summary>
    public IEnumerable<Attempt> Run(PlannerOptions options, int rounds = 1)
    {
        using Planner planner = _search.CreatePlanner(options);
        var plan = new Plan(Model, options.Horizon);
        GC.Collect();
        for (int index = 0; index < rounds * Starts; index++)
        {
            (Snapshot world, RosTime time, double[] state) = _starts[index % Starts];
            _search.Robot.Prepare(Model, world, time, state);
            long before = GC.GetAllocatedBytesForCurrentThread();
            SearchStatistics statistics = planner.Search(state, plan);
            long allocated = GC.GetAllocatedBytesForCurrentThread() - before;
            bool isUsable = (plan.IsComplete || _search.Robot.Loop.AcceptsPartialPlans) && double.IsFinite(plan.Value);
            yield return new Attempt(isUsable ? plan.Value : 0, plan.IsComplete, statistics, planner, allocated);
        }
    }
}
