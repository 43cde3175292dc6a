namespace Sets.Workbench;

/// <summary>Judges each published plan against the world that the node knew when it published it.</summary>
internal sealed class ReplayAudit
{
    private readonly PlannerNode _node;
    private readonly List<(RosTime Time, string What)> _violations = [];
    private (Robot Robot, Gate Checker)? _judge;

    public ReplayAudit(PlannerNode node)
    {
        _node = node;
        node.Cycled += Judge;
    }

    public IReadOnlyList<(RosTime Time, string What)> Violations => _violations;

    /// <summary>
    /// Stops that could not keep the margins. They are no violation: the recorded robot does not heed the plans before them.
    /// </summary>
    public long LateStops { get; private set; }

    /// <summary>The reason that the node gave most often, of the first few that it gave.</summary>
    public string CommonestReason => Reasons.Count == 0 ? "" : Reasons.MaxBy(reason => reason.Value).Key;

    private Dictionary<string, long> Reasons { get; } = [];

    /// <summary>
    /// Whether a body goes from free ground onto a hazard of the map. This goes by the map alone, and trusts nothing of the model's.
    /// </summary>
    public static bool EntersHazard(Trajectory plan, Robot robot, HazardMap map) => Enumerable.Range(0, robot.Bodies.Count).Any(body =>
        Enumerable.Range(0, plan.PlannedSteps + 1)
            .Select(step => robot.Touches(map, plan.State(step), body))
            .SkipWhile(isOnHazard => isOnHazard)
            .Contains(true));

    private void Judge(Cycle cycle)
    {
        const int MostReasons = 100;
        if (cycle.Reason.Length > 0 && (Reasons.Count < MostReasons || Reasons.ContainsKey(cycle.Reason)))
        {
            Reasons[cycle.Reason] = Reasons.GetValueOrDefault(cycle.Reason) + 1;
        }

        LateStops += cycle.IsSafe ? 0 : 1;
        if (cycle is not { Trajectory: { PlannedSteps: > 0 } plan, World: { } world })
        {
            return;
        }

        Robot robot = _node.Robot;
        _judge = _judge?.Robot == robot ? _judge : (robot, new Gate(robot));
        string? violation = EntersHazard(plan, robot, world.Hazards) ? "the plan enters a hazard of the map"
            : _judge!.Value.Checker.IsSafe(plan, plan.Start, world) ? null : "the plan has an unsafe state";
        if (violation is not null)
        {
            _violations.Add((cycle.Time, violation));
            _node.Node.Log.Warning("violation: {What:l}", violation);
        }
    }
}
