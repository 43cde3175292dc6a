namespace Sets.Robots.Quadrotor;

/// <summary>The quadrotor's world.</summary>
internal sealed record QuadrotorSnapshot : Snapshot
{
    public QuadrotorSnapshot(Moment now, double[] state, QuadrotorRobot robot)
        : base(now, state) => (Robot, Solids) = (robot, now.Solids);

    public QuadrotorRobot Robot { get; }

    public Solids Solids { get; }

    /// <summary>At the stamp.</summary>
    public required Airspace Airspace { get; init; }

    public required Trim Trim { get; init; }

    public required WindModel? Wind { get; init; }

    /// <summary>The goal in force, which comes before the targets.</summary>
    public Errand? Errand { get; init; }

    public Ned? Destination => Errand is null ? null : AircraftState.ToNed(Errand.Goal.Position);

    public double Clearance => QuadrotorSafety.Clearance(Robot.Settings, Airspace, Hazards, Ned.PositionOf(State), Solids);

    public override IEnumerable<(string Name, double Value)> Figures =>
    [
        ("clearance", Clearance),
        ("targets_seen", State.Skip(RigidBody.StateCount).Count(since => since < Robot.Settings.Memory)),
        .. Airspace.Targets.Select((target, i) => ($"target{i}_distance", (target - Ned.PositionOf(State)).Length)),
        .. Errand is null ? [] : ((string, double)[])[("goal_distance", Errand.Remaining)],
    ];

    public override QuadrotorSnapshot After(double seconds) => this with { Airspace = Airspace.After(seconds) };

    public override void Draw(Scene scene)
    {
        scene.Box(ShapeRole.Boundary, "arena", Robot.Settings.ArenaMin, Robot.Settings.ArenaMax);
        scene.Add(Airspace);
        Array.ForEach(
            Airspace.Targets, target => scene.Circle(ShapeRole.Target, "target's keep-out", target, Robot.Settings.KeepOutRadius));
    }

    /// <summary>
    /// What was seen is taken from the odometry, not from the last plan, which may have missed a target or had other targets. Only a
    /// sighting still to come before the new plan starts is taken on trust.
    /// </summary>
    public override void Amend(Span<double> start, double[]? expected)
    {
        double ahead = Robot.ReactionSeconds, speed = Math.Max(Robot.Settings.CruiseSpeed, Autopilot.VelocityOf(start).Length);
        for (int i = 0, counter = RigidBody.StateCount; counter < start.Length; i++, counter++)
        {
            bool isToCome = i < Airspace.Targets.Length && start[counter] <= ahead
                && (Airspace.Targets[i] - Ned.PositionOf(start)).Length <= Robot.Settings.SensingRadius + (start[counter] * speed);
            start[counter] = isToCome ? start[counter] : State[counter];
        }
    }
}
