namespace Sets.Onboard;

/// <summary>The <c>goal.*</c> parameters, and the <c>sim.*</c> ones that send a goal.</summary>
internal sealed class GoalSettings
{
    public GoalSettings(Declarations p, GoalUse use, bool isInSpace)
    {
        Use = use;
        IsInSpace = isInSpace;
        Tolerance = p.Real("goal.xy_tolerance", "Metres from a goal within which it is reached.", new(0.01, 1000), use.Tolerance);
        HeadingTolerance = p.Real("goal.yaw_tolerance", "Radians from its heading; 3.15 is any.", new(0.01, 7), use.HeadingTolerance);
        Patience = p.Real("goal.patience", "Seconds without progress before a goal is given up.", Interval.Positive, 20);
        CostWeight = use.Speed > 0 ? p.Real("goal.cost_weight", "The metres that a metre at cost 100 adds to a route.", new(0, 20), 3) : 0;

        string form = isInSpace ? "x, y, z" : "x, y, or x, y, yaw";
        Simulated = p.Reals("sim.goal", $"{form}; empty for none.", range: new(-1e7, 1e7), fallback: [], readOnly: true);
        double within = p.Real("sim.goal_tolerance", "Metres from it at which a run ends; 0 is the node's.", new(0), 0, readOnly: true);
        SimulatedTolerance = within > 0 ? within : Tolerance;
        BadInputException.ThrowIf(
            Simulated.Length is not (0 or 3) && (isInSpace || Simulated.Length != 2),
            $"sim.goal must be {form}, but has {Simulated.Length} values");
    }

    public GoalUse Use { get; }

    /// <summary>Whether a goal's height counts.</summary>
    public bool IsInSpace { get; }

    public double Tolerance { get; }

    public double HeadingTolerance { get; }

    public double Patience { get; }

    public double CostWeight { get; }

    public double[] Simulated { get; }

    public double SimulatedTolerance { get; }

    /// <summary>How far a pose is from a goal, in metres and in radians.</summary>
    public (double Distance, double Turn) Offset(Pose pose, Pose goal) => (
        pose.Position.DistanceTo(IsInSpace ? goal.Position : goal.Position with { Z = pose.Position.Z }),
        Math.Abs(PlanarPose.Wrap(Poses.YawOf(pose.Orientation) - Poses.YawOf(goal.Orientation))));
}
