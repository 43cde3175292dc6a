using Sets.Nodes.Inputs;
using Sets.Nodes.Simulation;
using Sets.Nodes.Views;
using Sets.Planning;
using Sets.Robots.Spacecraft;
using Sets.Ros;
using Sets.Ros.GeometryMsgs;
using static Sets.Robots.Spacecraft.Formation;

namespace Sets.Nodes.Spacecraft;

/// <summary>Two tethered spacecraft that redirect a third.</summary>
internal sealed class SpacecraftRobot : Robot
{
    private const int MostSubsteps = 200;

    private static readonly Interval Mass = new(0.01, 1e5), Size = new(0.01, 100), Coefficient = new(0, 1e6), Coordinate = new(-1e6, 1e6);

    private readonly double[] _herdingSpeeds;

    public SpacecraftRobot(ParameterSet p)
        : base(p)
    {
        (Pair, Mission) = (ReadPair(p), ReadMission(p));
        _herdingSpeeds = p.Reals(
            "branches.herding_speeds", "One branch herds towards each, in multiples of mission.speed.", range: new(0, 100)).Value;
        Start = [.. p.Reals("sim.craft", "x, y of craft0, then of craft1.", length: 4, range: Coordinate, readOnly: true).Value
            .Chunk(2).SelectMany(at => (double[])[at[0], at[1], 0, 0]), .. new double[(Target - FirstNode) * BodySize],
            .. p.Reals("sim.start", "The target's x, y, vx, vy.", length: 4, range: Coordinate, readOnly: true).Value];
        LayNetStraight(Start);
        string? problem =
            Pair.Arena.Max - Pair.Arena.Min <= 2 * Pair.Margin ? "world.arena must be a least and a greatest value, over two margins apart"
            : Pair.PlannedSpeed <= 0 ? "robot.speed_margin must be below robot.max_speed"
            : Mission.Speed < Mission.LeastSpeed ? "mission.speed must not be below mission.least_speed"
            : Pair.Segment.Length >= 2 * Pair.TargetRadius
                ? "tether.segment_length must be below the target's diameter, or it slips between the nodes"
            : Pair.TimeStep > MostSubsteps * new TetherDynamics(Pair).StableStep
                ? "the tether is too stiff for tether.node_mass and robot.time_step"
            : null;
        if (problem is not null)
        {
            throw new BadInputException(problem);
        }
    }

    public SpacecraftPair Pair { get; }

    public Redirection Mission { get; }

    /// <summary>Where a simulation starts.</summary>
    public double[] Start { get; }

    public override IReadOnlyList<string> Bodies => [BodyNames[Craft0], BodyNames[Craft1]];

    public override RobotViews Views => new SpacecraftViews(this);

    public override int Swerves => Herding.SwerveCount;

    public override Model CreateModel() => new SpacecraftModel(Pair, Mission, _herdingSpeeds);

    public override RobotMapping Connect(NodeInputs inputs) => new SpacecraftMapping(inputs);

    public override SimulatedRobot Simulate(SimWorld world) => new SimulatedSpacecraft(this, world);

    public override BodyState Describe(int body, ReadOnlySpan<double> state)
    {
        ReadOnlySpan<double> x = state.Slice(body * BodySize, BodySize);
        return BodyState.At(new Point(x[X], x[Y], 0), new Vector3(x[Vx], x[Vy], 0));
    }

    public override void Stop(Model model, ReadOnlySpan<double> state, double time, Span<double> input) =>
        Steer(model, SpacecraftModel.BrakeBranch, state, time, input);

    public override void Swerve(Model model, int index, ReadOnlySpan<double> state, double time, Span<double> input) =>
        ((SpacecraftModel)model).Swerve(index, Model.AsLanes(state), AsLanes(input));

    public override void Predict(Model model, Span<double> state, ReadOnlySpan<double> input, double time, double seconds) =>
        ((SpacecraftModel)model).Dynamics.Advance(state, input, seconds);

    private static SpacecraftPair ReadPair(ParameterSet p) =>
        new()
        {
            TimeStep = p.Real("robot.time_step", "Seconds in a step of a plan.", new(0.001, 2)).Value,
            CraftMass = p.Real("robot.mass", "Kilograms, each craft.", Mass).Value,
            CraftRadius = p.Real("robot.radius", "Metres, each craft.", Size).Value,
            Thrust = p.Real("robot.thrust", "The most force along each axis, in newtons.", Coefficient).Value,
            MaxSpeed = p.Real("robot.max_speed", "The limit of a craft's and the target's vx and vy, in m/s.", Size).Value,
            SpeedMargin = p.Real("robot.speed_margin", "What a plan keeps below that limit, in m/s.", new(0, 100)).Value,
            Margin = p.Real("robot.margin", "Metres that a plan keeps from walls, hazards and other bodies.", new(0, 100)).Value,
            NodeMass = p.Real("tether.node_mass", "Kilograms, each of the four nodes.", Mass).Value,
            Segment = (
                p.Real("tether.segment_length", "Metres, each of the five segments, unstretched.", Size).Value,
                p.Real("tether.stiffness", "N/m, each segment.", new(0.001, 1e6)).Value,
                p.Real("tether.damping", "N·s/m, each segment.", Coefficient).Value),
            TargetMass = p.Real("target.mass", "Kilograms, until adaptation says otherwise.", Mass).Value,
            TargetRadius = p.Real("target.radius", "Metres.", Size).Value,
            Contact = (
                p.Real("target.stiffness", "N/m, between a node and the target.", Coefficient).Value,
                p.Real("target.damping", "N·s/m, between a node and the target.", Coefficient).Value),
            Arena = p.Reals("world.arena", "The least and greatest x and y.", length: 2, range: Coordinate).Value is var arena
                ? (arena[0], arena[1])
                : default,
        };

    private static Redirection ReadMission(ParameterSet p) =>
        new(
            double.DegreesToRadians(
                p.Real("mission.direction", "Where the target should go: degrees anticlockwise from x.", new(-1e6, 1e6)).Value),
            p.Real("mission.speed", "How fast it should go, in m/s.", new(0.001, 100)).Value,
            double.DegreesToRadians(p.Real("mission.tolerance", "It is on course within this many degrees.", new(0.1, 90)).Value),
            p.Real("mission.least_speed", "It is on course at this speed or more, in m/s.", new(0.001, 100)).Value,
            p.Real("mission.hold_time", "Seconds on course after which the mission is done.", new(0, 3600)).Value)
        {
            Weights = p.Reals(
                "reward.weights",
                "Of the net's distance, the net's velocity and the target's velocity.",
                length: 3,
                range: new(0, 1)).Value,
            Scales = p.Reals(
                "reward.scales", "The error at which each of those terms has halved.", length: 3, range: Interval.Positive).Value,
        };
}
