using static Sets.Robots.Aircraft.RigidBody;

namespace Sets.Robots.Glider;

/// <summary>The paper's glider, which keeps watch on targets and climbs in thermals.</summary>
internal sealed class GliderRobot : Robot<GliderModel, GliderSnapshot>, ISimulated
{
    /// <summary>
    /// The roll is the fastest motion. Its Euler step is stable while the speed times the step is below this many metres.
    /// </summary>
    private const double LongestStep = 1.5;

    /// <summary>Seconds by which the true and the planned time of a sighting may differ.</summary>
    private const double SightingTolerance = 5;

    /// <summary>Radians by which the true and the planned attitude may differ.</summary>
    private const double AttitudeTolerance = 0.6;

    /// <summary>The share of the margin that the watchdog insists on.</summary>
    private const double WatchedShare = 0.9;

    /// <summary>
    /// A change of this many metres in the airspace, m/s in its wind, or this share in the airframe, is worth a new plan at once.
    /// </summary>
    private const double Moved = 15, Blown = 0.5, Adapted = 0.05;

    /// <summary>What a simulation has for each <c>world.*</c> list that is unset. A node hears of it only from the simulator.</summary>
    private static readonly Airspace Demo = new([Ned.FromEnu(400, 400, 250)], [], [new(North: -400, East: -400, Radius: 200, Speed: 6)]);

    private readonly Input<Measurement> _odometry;
    private readonly Input<IReadOnlyList<double>> _adaptation;
    private readonly double _joinDistance;

    public GliderRobot(Declarations p)
        : base(p)
    {
        _odometry = p.Odometry(Mobility.Space);
        p.Hazards(isRequired: false);
        Rules = new FlightRules(p);
        Settings = GliderSettings.OfMission(p, Rules);
        World = new AirspaceSettings(p, Settings.MostTargets, Demo);
        _adaptation = p.Adaptation(
            ("drag_factor", 1, 0.1, 10), ("lift_factor", 1, 0.5, 2),
            ("elevator_effectiveness", 1, 0, 2), ("aileron_effectiveness", 1, 0, 2), ("rudder_effectiveness", 1, 0, 2));
        _joinDistance = p.Real("robot.join_distance", "Metres off its plan at which the glider gets a new one early.", new(0, 1e5));
        double[] start = p.Reals("sim.start", "x, y, z, yaw.", length: 4, range: WorldLists.Coordinates, readOnly: true);
        double speed = Rules.Speed.Cruise;
        (double alpha, double descent) = Settings.Airframe.Trim(Rules.Speed.Cruise);
        Start =
        [
            start[1], start[0], -start[2], speed * Math.Cos(alpha), 0, speed * Math.Sin(alpha), 0, alpha - descent,
            (Math.PI / 2) - start[3], 0, 0, 0,
        ];
        Ned size = Rules.ArenaMax - Rules.ArenaMin;
        BadInputException.ThrowIf(
            Math.Min(Math.Min(size.North, size.East), size.Down) <= 2 * Rules.Margin,
            "world.arena must span over two margins along each axis");
        BadInputException.ThrowIf(
            !Array.TrueForAll(World.Given.Targets, IsInReach), "world.targets has a target that cannot be seen from inside world.arena");
        BadInputException.ThrowIf(
            speed <= Rules.Speed.Least || speed >= Rules.Speed.Most,
            "robot.cruise_speed must lie between robot.min_speed and robot.max_speed");
        BadInputException.ThrowIf(
            Rules.Speed.Most * Settings.TimeStep > LongestStep, $"robot.time_step times robot.max_speed must be at most {LongestStep} m");
    }

    public static RobotKind Kind { get; } = new("glider", Defaults.Of("glider"), p => new GliderRobot(p));

    public FlightRules Rules { get; }

    public AirspaceSettings World { get; }

    public GliderSettings Settings { get; }

    /// <summary>Where a simulation starts, in a steady glide.</summary>
    public double[] Start { get; }

    public override double PointSeconds => 0.2;

    public override int Swerves => Autopilot.SwerveCount;

    public override IEnumerable<Chart> Charts => GliderSnapshot.Charts(Settings);

    public override GliderModel CreateModel() => new(Settings);

    /// <summary>A plan that grazes its margin of an obstacle stands, though the obstacle's next report may be a little off.</summary>
    public override GliderModel CreateGateModel() => new(Settings with { Rules = Rules with { Margin = WatchedShare * Rules.Margin } });

    public override GliderSnapshot Observe(Moment now)
    {
        Airspace airspace = World.Read(now);
        StrongBox<GliderSnapshot?> memory = now.Recall(() => new StrongBox<GliderSnapshot?>());
        GliderSnapshot? last = memory.Value;

        // The heading is kept continuous, as it is in a plan, so that the last plan can guide the next.
        double[] body = AircraftState.From(now.Read(_odometry).Body);
        body[Psi] = last is null ? body[Psi] : last.State[Psi] + Math.IEEERemainder(body[Psi] - last.State[Psi], Math.Tau);
        double height = Rules.Ground - body[Down];
        now.CheckClearance(new GliderSafety(Rules, airspace.Obstacles, now.Hazards).Clearance(Ned.PositionOf(body)), Rules.Margin);
        bool waits = World.AwaitedTargets(now) is not null && World.AwaitedWind(now) is not null;
        if (waits)
        {
            now.Stop($"waiting for targets or thermals, on {World.AwaitedTargets(now)} or {World.AwaitedWind(now)}, "
                + "or in world.targets or world.wind_columns");
        }

        if (height <= 0)
        {
            now.Stop("the glider is on the ground");
        }
        else if (!Array.Exists(airspace.Columns, column => column.Speed > 0))
        {
            now.Warn("no thermal is known, so the glider will have to land");
        }

        IReadOnlyList<double> a = now.Read(_adaptation);
        (double Since, double Farthest)[] looks =
            [.. Enumerable.Range(0, Settings.MostTargets).Select(i => Look(i, airspace, body, now.Stamp, last))];
        double[] state = [.. body, .. looks.Select(look => look.Since), height, .. looks.Select(look => look.Farthest)];
        return memory.Value = new GliderSnapshot(now, state, Settings)
        {
            Airspace = airspace,
            Airframe = Settings.Airframe with { DragFactor = a[0], LiftFactor = a[1], Effectiveness = (a[2], a[3], a[4]) },
            Waits = waits,
        };
    }

    public override void Apply(GliderModel model, GliderSnapshot world, RosTime start, ReadOnlySpan<double> state) =>
        model.Update(world.Airframe, world.Airspace.After(start - world.Stamp), world.Hazards, Ned.PositionOf(state), world.Waits);

    public override void Brake(GliderModel model, ReadOnlySpan<double> state, double time, Span<double> input) =>
        model.Steer(GliderModel.LevelBranch, Scalar.Of(state), time, Scalar.Of(input));

    public override void Swerve(GliderModel model, int index, ReadOnlySpan<double> state, double time, Span<double> input) =>
        model.Swerve(index, Scalar.Of(state), time, Scalar.Of(input));

    public override bool Outdates(GliderSnapshot world, GliderSnapshot plannedIn) =>
        world.Airspace.DiffersFrom(plannedIn.Airspace.After(world.Stamp - plannedIn.Stamp), Moved, Blown)
        || world.Factors.Zip(plannedIn.Factors).Any(pair => Math.Abs(pair.First - pair.Second) > Adapted);

    public override BodyState Describe(int body, ReadOnlySpan<double> state) => AircraftState.Describe(state);

    public SimulatedRobot Simulate(SimWorld world) => new SimulatedGlider(this, world);

    /// <summary>
    /// A glider has also left its plan if it has missed a sighting that the plan counts on, or made one that it does not.
    /// </summary>
    public override bool Joins(ReadOnlySpan<double> measured, ReadOnlySpan<double> planned)
    {
        double tolerance = SightingTolerance / Settings.TimeStep;
        for (int i = GliderModel.SinceSeen; i < GliderModel.SinceSeen + Settings.MostTargets; i++)
        {
            double real = Math.Min(measured[i], Settings.MemorySteps), meant = Math.Min(planned[i], Settings.MemorySteps);
            if (Math.Min(real, meant) > tolerance && Math.Abs(real - meant) > tolerance)
            {
                return false;
            }
        }

        double turned = Math.Abs(Math.IEEERemainder(measured[Psi] - planned[Psi], Math.Tau));
        return (Ned.PositionOf(measured) - Ned.PositionOf(planned)).Length <= _joinDistance
            && Math.Max(turned, Math.Max(Math.Abs(measured[Phi] - planned[Phi]), Math.Abs(measured[Theta] - planned[Theta])))
                <= AttitudeTolerance;
    }

    /// <summary>Whether a target can be seen from inside the arena.</summary>
    public bool IsInReach(Ned target)
    {
        Ned below = Rules.ArenaMin - target, above = target - Rules.ArenaMax;
        return new[] { below.North, below.East, below.Down, above.North, above.East, above.Down }.Max() < Settings.ConeLength;
    }

    /// <summary>
    /// A target's two counters, from the measured flight. It is known by where it is, not by its place in the list: one that jumps is a
    /// new one.
    /// </summary>
    private (double Since, double Farthest) Look(int index, Airspace airspace, double[] body, RosTime time, GliderSnapshot? last)
    {
        (double since, double farthest) = (GliderModel.NeverSeen, GliderModel.NeverSeen);
        if (index >= airspace.Targets.Length)
        {
            return (since, farthest);
        }

        Ned target = airspace.Targets[index];
        int known = Array.FindIndex(last?.Airspace.Targets ?? [], old => (old - target).Length < Settings.ConeLength / 10);
        if (last is not null && known >= 0)
        {
            since = last.State[GliderModel.SinceSeen + known];
            farthest = last.State[GliderModel.SinceSeen + Settings.MostTargets + 1 + known];
        }

        return (farthest >= Settings.RevisitRange || since == 0) && new Camera(Settings.ConeLength, Settings.ConeAngle).Sees(body, target)
            ? (0, 0)
            : (since + (Math.Max(time - last?.Stamp ?? 0, 0) / Settings.TimeStep),
                Math.Max(farthest, (target - Ned.PositionOf(body)).Length));
    }
}
