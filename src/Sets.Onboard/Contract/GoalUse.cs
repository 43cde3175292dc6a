namespace Sets.Onboard;

/// <summary>
/// How a robot takes goals. The two tolerances are the defaults of <c>goal.xy_tolerance</c> and <c>goal.yaw_tolerance</c>.
/// </summary>
/// <param name="Tolerance">Metres from a goal within which it has arrived.</param>
/// <param name="HeadingTolerance">Radians from the goal's heading; π or more is any.</param>
public sealed record GoalUse(double Tolerance = 0.5, double HeadingTolerance = 3.15)
{
    /// <summary>Whether it is stopped while it has no goal.</summary>
    public bool IsRequired { get; init; } = true;

    /// <summary>
    /// The fastest that it drives, in m/s. A robot that gives this, and has an <see cref="Robot.Outline"/>, gets an
    /// <see cref="Errand.Way"/> over maps of any size, and serves Nav2's actions.
    /// </summary>
    public double Speed { get; init; }
}

/// <summary>The goal in force at one moment. The node says when it has been reached, or must be given up.</summary>
public sealed class Errand
{
    private readonly ErrandInput _owner;

    internal Errand(ErrandInput owner, Pose goal, GoalSettings settings)
    {
        _owner = owner;
        Goal = goal;
        Tolerance = settings.Tolerance;
        HeadingTolerance = settings.HeadingTolerance;
    }

    /// <summary>In the frame of the plan.</summary>
    public Pose Goal { get; }

    public PlanarPose Planar => new(Goal.Position.X, Goal.Position.Y, Poses.YawOf(Goal.Orientation));

    public double Tolerance { get; }

    public double HeadingTolerance { get; }

    /// <summary>Null while none is known, and for a robot that gave no <see cref="GoalUse.Speed"/>.</summary>
    public Way? Way { get; internal init; }

    /// <summary>Metres of the route, or else of the straight line.</summary>
    public double Remaining { get; internal init; }

    /// <summary>Says that the robot is doing something else for now, which must not count against <c>goal.patience</c>.</summary>
    public void Pause() => _owner.Pause();

    /// <summary>Ends it, because the goal is where the robot may not be.</summary>
    public void Refuse(string cause) => _owner.End(Ending.InHazard, cause);
}
