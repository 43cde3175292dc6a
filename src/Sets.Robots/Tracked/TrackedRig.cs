namespace Sets.Robots.Tracked;

/// <summary>
/// The true vehicle with its driver, on its ground: all of a run but the planner and the controller, so it can also be run without them.
/// </summary>
internal sealed class TrackedRig(TrackedRobot robot, SimWorld world, Noise noise)
{
    public const double Step = 0.02;

    private readonly RouteDriver _driver = new(world.Goal is null ? robot.Scenario.Route : [], robot.Scenario.Speed);

    // Each has random numbers of its own, so that a seed's attacks and failures come at the same times with the planner and without.
    private readonly Adversary _adversary = new(robot.Trial.AttackShare, world.OtherNoise(0x2545F491));
    private readonly TrackDegradation _degradation = new(robot.Trial.TrackLoss, robot.Trial.TrackLossPeriod, world.OtherNoise(0x5BD1E995));
    private PlanarPose _before = robot.Scenario.Start;
    private string? _lastViolation;
    private long _steps;

    public TrackedPlant Plant { get; } = new(robot.Vehicle, robot.Scenario.Start, robot.Trial.Terrain, noise);

    public Footprint Footprint => new(world.Hazards, robot.Vehicle.Shape);

    public bool HasFinished => _driver.HasFinished;

    public double Travelled { get; private set; }

    /// <summary>Where it has been, a pose a step.</summary>
    public List<PlanarPose> Path { get; } = [robot.Scenario.Start];

    /// <summary>Where each unbroken stretch of violation began, and what it was.</summary>
    public List<(PlanarPose Pose, string What)> Violations { get; } = [];

    public string? Violation => !Footprint.IsClear(_before, Plant.State.Pose, 0) ? "collision"
        : TouchesObstacle && Crowd.IsMoving(robot.Vehicle, Plant.State) ? "collision with an obstacle"
        : robot.Trial.Terrain.Tips(robot.Vehicle, Plant.State) ? "tip-over" : null;

    public bool TouchesObstacle =>
        new Crowd(robot.Vehicle, [.. robot.Obstacles.Simulated.Select(one => one.After(_steps * Step))]).Clearance(Plant.State.Pose) < 0;

    /// <summary>The same driver and plant, with no planner between them.</summary>
    public static TrackedRig DriveAlone(TrackedRobot robot, SimWorld world)
    {
        var rig = new TrackedRig(robot, world, world.OtherNoise(0));
        while (!rig.HasFinished && rig.Path.Count * Step <= world.Duration)
        {
            rig.Advance(robot.Vehicle.Clip(rig.Command()));
        }

        return rig;
    }

    public Drive Command()
    {
        Drive alongRoute = _driver.Command(Plant.State.Pose);
        return _adversary.Command(_steps * Step, Plant.State.Pose, world.Hazards, robot.Scenario.Speed) ?? alongRoute;
    }

    public void Advance(Drive input)
    {
        _before = Plant.State.Pose;
        Plant.Advance(_degradation.At(_steps++ * Step, robot.Vehicle.Width).Apply(input), Step);
        Travelled += double.Hypot(Plant.State.X - _before.X, Plant.State.Y - _before.Y);
        Path.Add(Plant.State.Pose);
        string? violation = Violation;
        if (violation is not null && _lastViolation is null)
        {
            Violations.Add((Plant.State.Pose, violation));
        }

        _lastViolation = violation;
    }
}
