using static Sets.Robots.Aircraft.Ned;

namespace Sets.Robots.Quadrotor;

/// <summary>The quadrotor, which tours targets among obstacles and columns of wind.</summary>
internal sealed class QuadrotorRobot : Robot<QuadrotorModel, QuadrotorSnapshot>, ISimulated
{
    private const double SearchShare = 0.78;

    public const string WrenchTopic = "wrench";

    /// <summary>The m/s by which the velocity may be off its plan, for each metre that the position may be.</summary>
    private const double DriftPerMetre = 5;

    /// <summary>A change of more than this, in m/s of wind or m/s² of trim, is worth a new plan at once.</summary>
    private const double NotableWind = 0.5, NotableTrim = 0.3;

    private const double LargestBias = 1e4;

    /// <summary>What a simulation has for each <c>world.*</c> list that is unset. A node hears of it only from the simulator.</summary>
    private static readonly Airspace Demo = new(
        [FromEnu(0.9, -0.8, 2.6), FromEnu(0.85, 0.9, 2.85), FromEnu(-0.9, 0.85, 2.55), FromEnu(-0.1, 0.1, 2.8)],
        [new(FromEnu(-0.1, -0.8, 2.7), 0.3), new(FromEnu(0.9, 0.05, 2.7), 0.3), new(FromEnu(-0.95, -0.05, 2.6), 0.25)],
        [new(North: -0.45, East: 0.4, Radius: 0.35, Speed: 6), new(North: 0.85, East: 0, Radius: 0.4, Speed: 8)]);

    private readonly Input<Errand?> _errand;
    private readonly Input<Measurement> _odometry;
    private readonly Input<IReadOnlyList<double>> _trim;
    private readonly Input<WindModel> _wind;
    private readonly double _joinDistance;
    private readonly bool _usesWind;

    public QuadrotorRobot(Declarations p)
        : base(p)
    {
        Settings = new QuadrotorSettings(p);
        BadInputException.ThrowIf(
            Settings.Airframe.MaxThrust <= Settings.Airframe.Weight, "robot.max_thrust is too little to lift robot.mass");
        BadInputException.ThrowIf(
            Settings.WallClearances(Settings.ArenaMax).Take(3).Min() <= 2 * Settings.Margin,
            "world.arena_max must exceed world.arena_min by more than twice robot.margin, along every axis");
        BadInputException.ThrowIf(
            Settings.SensingRadius - Settings.KeepOutRadius <= 2 * Settings.Margin,
            "mission.sensing_radius must exceed mission.keep_out_radius by more than twice robot.margin");
        _usesWind = p.Flag("wind.enabled", "False plans as if in a vacuum.");
        _joinDistance =
            p.Real("robot.join_distance", "Further than this many metres from its plan, the quadrotor gets a new one.", new(0, 1000));
        Bandwidth = p.Real("controller.bandwidth", "Of the simulated tracking controller, in rad/s.", new(0.1, 20), readOnly: true);
        double[] start = p.Reals(
            "sim.start", "x, y, z of the hover that a run begins in.", 3, range: WorldLists.Coordinates, readOnly: true);
        Start = FromEnu(start[0], start[1], start[2]);

        _wind = p.File("wind.model", "A file from sets train-wind; empty is the built-in one.", WindFile.Load);
        _odometry = p.Odometry(Mobility.Space);
        p.Hazards(isRequired: false);
        World = new AirspaceSettings(p, Settings.MostTargets, Demo);
        _errand = p.Goal(new(Tolerance: 0.2) { IsRequired = false });
        _trim = p.Adaptation(
            [("thrust_effectiveness", 1, 0, 2), .. "xyz".Select(axis => ($"force_bias_{axis}", 0.0, -LargestBias, LargestBias))]);

        // The loop has no use for the applied input. It is heard so that a recording holds all that train-wind needs.
        p.Record<WrenchStamped>(WrenchTopic);
    }

    public static RobotKind Kind { get; } = new("quadrotor", Defaults.Of("quadrotor"), p => new QuadrotorRobot(p));

    public QuadrotorSettings Settings { get; }

    public AirspaceSettings World { get; }

    public double Bandwidth { get; }

    public Ned Start { get; }

    public override double BodyRadius => Math.Max(Settings.Radius, Settings.Margin);

    public override int Swerves => QuadrotorStops.SwerveCount;

    public override IEnumerable<Chart> Charts =>
    [
        new("Distance to each target", "m", "target*_distance") { Level = ("seen within", Settings.SensingRadius) },
        new("Clearance", "m", "clearance") { Level = ("margin", Settings.Margin) },
        new("Targets seen", "targets", "targets_seen"),
    ];

    /// <summary>An input along ROS's body axes: forward, left and up.</summary>
    public static Wrench ToWrench(double[] input) => new(new Vector3(0, 0, input[0]), new Vector3(input[1], -input[2], -input[3]));

    public static double[] ToInput(Wrench wrench) => [wrench.Force.Z, wrench.Torque.X, -wrench.Torque.Y, -wrench.Torque.Z];

    /// <summary>
    /// A polished plan swings its inputs from limit to limit, and a controller with lagging rotors falls behind it. So a search has only
    /// part of what the reserve leaves, and a stop has it all.
    /// </summary>
    public override QuadrotorModel CreateModel() => new(Settings with { Reserve = 1 - (SearchShare * (1 - Settings.Reserve)) });

    /// <summary>
    /// The best plans graze their margins, so the noise in an obstacle's position would otherwise void one after another. A stop gets all
    /// of the thrust: in a wind too strong for any plan, a hover within the reserve would be blown out of the arena.
    /// </summary>
    public override QuadrotorModel CreateGateModel() => new(Settings with { Margin = 0.6 * Settings.Margin, IsForGate = true });

    public override QuadrotorSnapshot Observe(Moment now)
    {
        double[] body = AircraftState.From(now.Read(_odometry).Body);
        Airspace airspace = World.Read(now);
        IReadOnlyList<double> trim = now.Read(_trim);
        double[] counters = now.Recall(() => new Sightings()).Update(Settings, airspace.Targets, PositionOf(body), now.Stamp);
        var world = new QuadrotorSnapshot(now, [.. body, .. counters], this)
        {
            Airspace = airspace,
            Errand = Allowed(now.Read(_errand), airspace, now),
            Trim = new Trim(trim[0], FromEnu(trim[1], trim[2], trim[3])),
            Wind = _usesWind ? now.Read(_wind) : null,
        };
        if (now.IsBetweenGoals && airspace.Targets.Length == 0)
        {
            now.Rest("waiting for a goal, or for targets");
        }
        else if (world.Errand is null && World.AwaitedTargets(now) is { } topic)
        {
            now.Stop($"waiting for targets, on {topic} or in world.targets");
        }
        else if (world.Errand is null && airspace.Targets.Length == 0 && !QuadrotorSafety.IsAloftInArena(Settings, PositionOf(body)))
        {
            now.Stop($"waiting for a target, on {World.TargetsTopic(now)} or in world.targets, before it takes off or enters the arena");
        }
        else
        {
            // Half of the margin is there to be used by the tracking error.
            now.CheckClearance(world.Clearance, Settings.Margin / 2);
        }

        if (world.Wind?.FanRange is var (min, max) && Array.Exists(airspace.Columns, column => column.Speed < min || column.Speed > max))
        {
            now.Warn($"the wind model knows fan speeds from {min} to {max} m/s: faster air is avoided");
        }

        return world;
    }

    public override void Apply(QuadrotorModel model, QuadrotorSnapshot world, RosTime start, ReadOnlySpan<double> state)
    {
        var dynamics = new QuadrotorDynamics(Settings.Airframe, world.Trim, world.Wind, new FanArray(world.Airspace.Columns));
        model.Update(world.Airspace.After(start - world.Stamp), world.Hazards, dynamics, state, world.Solids);
        if (world.Destination is { } place)
        {
            model.SendTo(place, world.Errand!.Tolerance);
        }
    }

    public override void Brake(QuadrotorModel model, ReadOnlySpan<double> state, double time, Span<double> input) =>
        new QuadrotorStops(model).Hover(state, input);

    public override void Swerve(QuadrotorModel model, int index, ReadOnlySpan<double> state, double time, Span<double> input) =>
        new QuadrotorStops(model).Swerve(index, state, time, input);

    public override bool Outdates(QuadrotorSnapshot world, QuadrotorSnapshot plannedIn) =>
        world.Airspace.DiffersFrom(plannedIn.Airspace.After(world.Stamp - plannedIn.Stamp), Settings.Margin + 0.01, NotableWind)
        || (world.Errand is null) != (plannedIn.Errand is null)
        || (world.Destination - plannedIn.Destination)?.Length > world.Errand?.Tolerance / 2
        || Math.Abs(world.Trim.ThrustEffectiveness - plannedIn.Trim.ThrustEffectiveness) * Airframe.Gravity > NotableTrim
        || (world.Trim.ForceBias - plannedIn.Trim.ForceBias).Length / Settings.Airframe.Mass > NotableTrim;

    public override bool Joins(ReadOnlySpan<double> measured, ReadOnlySpan<double> planned) =>
        (PositionOf(measured) - PositionOf(planned)).Length <= _joinDistance
        && (Autopilot.VelocityOf(measured) - Autopilot.VelocityOf(planned)).Length <= _joinDistance * DriftPerMetre;

    public override BodyState Describe(int body, ReadOnlySpan<double> state) => AircraftState.Describe(state);

    public SimulatedRobot Simulate(SimWorld world) => new SimulatedQuadrotor(this, world);

    /// <summary>An obstacle that moves may have gone by the time that it gets there.</summary>
    private Errand? Allowed(Errand? errand, Airspace airspace, Moment now)
    {
        Airspace lasting = airspace with { Obstacles = Array.FindAll(airspace.Obstacles, obstacle => obstacle.Velocity == default) };
        if (errand?.Goal.Position is { } goal
            && QuadrotorSafety.Clearance(Settings, lasting, now.Hazards, AircraftState.ToNed(goal), now.Solids) < 0)
        {
            errand.Refuse($"({goal.X:F2}, {goal.Y:F2}, {goal.Z:F2}) is in a hazard, or outside the arena");
            return null;
        }

        return errand;
    }
}
