using static Sets.Robots.Spacecraft.Formation;

namespace Sets.Robots.Spacecraft;

/// <summary>Two tethered spacecraft that redirect a third.</summary>
internal sealed class SpacecraftRobot : Robot<SpacecraftModel, SpacecraftSnapshot>, ISimulated
{
    private const int MostSubsteps = 200;

    private readonly double[] _herdingSpeeds;
    private readonly Input<Measurement>[] _odometry;
    private readonly Input<IReadOnlyList<double>> _adaptation;

    public SpacecraftRobot(Declarations p)
        : base(p)
    {
        _odometry = [.. Measured.Select(body => p.Odometry(Mobility.Plane, TopicOf(body)))];
        p.Hazards(isRequired: false);

        // The target's mass is NaN until a message gives it, so that the parameter holds, and may change, until then.
        _adaptation =
            p.Adaptation(("craft0_effectiveness", 1, 0, 2), ("craft1_effectiveness", 1, 0, 2), ("target_mass", double.NaN, 0.1, 1e5));
        Pair = new SpacecraftPair(p);
        Mission = new Redirection(p);
        _herdingSpeeds = p.Reals(
            "branches.herding_speeds", "One branch herds towards each, in multiples of mission.speed.", range: new(0, 100));
        Start = [.. p.Reals("sim.craft", "x, y of craft0, then of craft1.", length: 4, range: SpacecraftPair.Coordinate, readOnly: true)
            .Chunk(2).SelectMany(at => (double[])[at[0], at[1], 0, 0]), .. new double[(Target - FirstNode) * BodySize],
            .. p.Reals("sim.start", "The target's x, y, vx, vy.", length: 4, range: SpacecraftPair.Coordinate, readOnly: true)];
        LayNetStraight(Start);
        BadInputException.ThrowIf(
            Pair.Arena.Max - Pair.Arena.Min <= 2 * Pair.Margin, "world.arena must be a least and a greatest value, over two margins apart");
        BadInputException.ThrowIf(Pair.PlannedSpeed <= 0, "robot.speed_margin must be below robot.max_speed");
        BadInputException.ThrowIf(Mission.Speed < Mission.LeastSpeed, "mission.speed must not be below mission.least_speed");
        BadInputException.ThrowIf(
            Pair.Segment.Length >= 2 * Pair.TargetRadius,
            "tether.segment_length must be below the target's diameter, or it slips between the nodes");
        BadInputException.ThrowIf(
            Pair.TimeStep > MostSubsteps * new TetherDynamics(Pair).StableStep,
            "the tether is too stiff for tether.node_mass and robot.time_step");
    }

    public static RobotKind Kind { get; } = new("spacecraft", Defaults.Of("spacecraft"), p => new SpacecraftRobot(p));

    public SpacecraftPair Pair { get; }

    public Redirection Mission { get; }

    /// <summary>Where a simulation starts.</summary>
    public double[] Start { get; }

    public override IReadOnlyList<string> Bodies => [BodyNames[Craft0], BodyNames[Craft1]];

    public override int Swerves => Herding.SwerveCount;

    public override IEnumerable<Chart> Charts =>
    [
        new("The target's direction", "degrees", "target_direction") { Level = ("mission", double.RadiansToDegrees(Mission.Direction)) },
        new("The target's speed", "m/s", "target_speed") { Level = ("least", Mission.LeastSpeed) },
        new("Time on course", "s", "seconds_on_course"),
    ];

    public static string TopicOf(int body) => $"{BodyNames[body]}/odom";

    public override SpacecraftModel CreateModel() => new(Pair, Mission, _herdingSpeeds);

    /// <summary>The net is estimated from the three odometries.</summary>
    public override SpacecraftSnapshot? Observe(Moment now)
    {
        IReadOnlyList<double> adapted = now.Read(_adaptation);
        SpacecraftPair pair = Pair with
        {
            Effectiveness = (adapted[0], adapted[1]),
            TargetMass = double.IsNaN(adapted[2]) ? Pair.TargetMass : adapted[2],
        };
        NetEstimator estimator = now.Recall(() => new NetEstimator());
        StrongBox<SpacecraftSnapshot?> memory = now.Recall(() => new StrongBox<SpacecraftSnapshot?>());
        SpacecraftSnapshot? last = memory.Value?.Frame == now.Frame ? memory.Value : null;
        if (last is null)
        {
            estimator.Reset();
        }

        double seconds = last is null ? 0 : now.Stamp - last.Stamp;
        double[] state = estimator.Update(new TetherDynamics(pair), Gather([.. _odometry.Select(now.Read)], now.Stamp), seconds);
        double held = Mission.Held(state, last?.State[SpacecraftModel.Held] ?? 0, Math.Max(seconds, 0));
        now.CheckClearance(new SpacecraftSafety(pair, now.Hazards).Clearance(state), pair.Margin);
        if (Distance(state, Craft0, Craft1) > 1.5 * Segments * pair.Segment.Length)
        {
            now.Stop("the craft are farther apart than their tether allows; check tether.segment_length and their frames");
            return memory.Value = null;
        }

        return memory.Value = new SpacecraftSnapshot(now, [.. state, held]) { Pair = pair, Mission = Mission };
    }

    public override void Apply(SpacecraftModel model, SpacecraftSnapshot world, RosTime start, ReadOnlySpan<double> state) =>
        model.Update(world.Pair, world.Hazards, state);

    public override void Brake(SpacecraftModel model, ReadOnlySpan<double> state, double time, Span<double> input) =>
        model.Steer(SpacecraftModel.BrakeBranch, Scalar.Of(state), time, Scalar.Of(input));

    public override void Swerve(SpacecraftModel model, int index, ReadOnlySpan<double> state, double time, Span<double> input) =>
        model.Swerve(index, Scalar.Of(state), Scalar.Of(input));

    public override void Predict(SpacecraftModel model, Span<double> state, ReadOnlySpan<double> input, double time, double seconds) =>
        model.Dynamics.Advance(state, input, seconds);

    public override BodyState Describe(int body, ReadOnlySpan<double> state)
    {
        ReadOnlySpan<double> x = state.Slice(body * BodySize, BodySize);
        return new(new Pose(new Point(x[X], x[Y], 0), new Quaternion(0, 0, 0, 1)), new Vector3(x[Vx], x[Vy], 0), new Vector3());
    }

    public SimulatedRobot Simulate(SimWorld world) => new SimulatedSpacecraft(this, world);

    /// <summary>The measured bodies, each carried forward to one instant.</summary>
    private static double[] Gather(Measurement[] bodies, RosTime stamp)
    {
        var state = new double[StateCount];
        foreach ((int body, Measurement measurement) in Measured.Zip(bodies))
        {
            var at = measurement.Body.Pose.Position;
            var velocity = measurement.Body.Velocity;
            double age = stamp - measurement.Time;
            ReadOnlySpan<double> values = [at.X + (age * velocity.X), at.Y + (age * velocity.Y), velocity.X, velocity.Y];
            values.CopyTo(Body(state, body));
        }

        return state;
    }
}
