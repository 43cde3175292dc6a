using Sets.Nodes.Aircraft;
using Sets.Nodes.Inputs;
using Sets.Nodes.Simulation;
using Sets.Nodes.Views;
using Sets.Planning;
using Sets.Robots.Aircraft;
using Sets.Robots.Glider;
using Sets.Ros;
using static Sets.Robots.Aircraft.RigidBody;

namespace Sets.Nodes.Glider;

/// <summary>The paper's glider, which keeps watch on targets and climbs in thermals.</summary>
internal sealed class GliderRobot : Robot
{
    private const int MostTargets = 4;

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

    private static readonly Interval Coordinates = new(-1e7, 1e7), Share = new(0, 1), Metres = new(0, 1e5);

    private readonly double _joinDistance;

    public GliderRobot(ParameterSet p)
        : base(p)
    {
        (Rules, World) = (ReadRules(p), new AirspaceSettings(p, MostTargets, DemoScenes.Glider));
        Settings = ReadSettings(p, Rules);
        _joinDistance = p.Real("robot.join_distance", "Metres off its plan at which the glider gets a new one early.", Metres).Value;
        double[] start = p.Reals("sim.start", "x, y, z, yaw.", length: 4, range: Coordinates, readOnly: true).Value;
        (double speed, (double alpha, double descent)) = (Rules.Speed.Cruise, Settings.Airframe.Trim(Rules.Speed.Cruise));
        Start =
        [
            start[1],
            start[0],
            -start[2],
            speed * Math.Cos(alpha),
            0,
            speed * Math.Sin(alpha),
            0,
            alpha - descent,
            (Math.PI / 2) - start[3],
            0,
            0,
            0,
        ];
        Ned size = Rules.ArenaMax - Rules.ArenaMin;
        string? problem =
            Math.Min(Math.Min(size.North, size.East), size.Down) <= 2 * Rules.Margin
                ? "world.arena must span over two margins along each axis"
            : !Array.TrueForAll(World.Given.Targets, IsInReach) ? "world.targets has a target that cannot be seen from inside world.arena"
            : !(Rules.Speed.Least < speed && speed < Rules.Speed.Most)
                ? "robot.cruise_speed must lie between robot.min_speed and robot.max_speed"
            : Rules.Speed.Most * Settings.TimeStep > LongestStep ? $"robot.time_step times robot.max_speed must be at most {LongestStep} m"
            : null;
        if (problem is not null)
        {
            throw new BadInputException(problem);
        }
    }

    public FlightRules Rules { get; }

    public AirspaceSettings World { get; }

    public GliderSettings Settings { get; }

    /// <summary>Where a simulation starts, in a steady glide.</summary>
    public double[] Start { get; }

    /// <summary>About five points a second.</summary>
    public override int TrajectoryStride => (int)Math.Max(1, Math.Round(0.2 / Settings.TimeStep));

    public override RobotViews Views => new GliderViews(this, Settings);

    public override int Swerves => Autopilot.SwerveCount;

    public override Model CreateModel() => new GliderModel(Settings);

    /// <summary>A plan that grazes its margin of an obstacle stands, though the obstacle's next report may be a little off.</summary>
    public override Model CreateWatchModel() =>
        new GliderModel(Settings with { Rules = Rules with { Margin = WatchedShare * Rules.Margin } });

    public override RobotMapping Connect(NodeInputs inputs) => new GliderMapping(inputs);

    public override SimulatedRobot Simulate(SimWorld world) => new SimulatedGlider(this, world);

    public override BodyState Describe(int body, ReadOnlySpan<double> state) => AircraftState.Describe(state);

    public override void Stop(Model model, ReadOnlySpan<double> state, double time, Span<double> input) =>
        Steer(model, GliderModel.LevelBranch, state, time, input);

    public override void Swerve(Model model, int index, ReadOnlySpan<double> state, double time, Span<double> input) =>
        ((GliderModel)model).Swerve(index, Model.AsLanes(state), time, AsLanes(input));

    /// <summary>
    /// A glider has also left its plan if it has missed a sighting that the plan counts on, or made one that it does not.
    /// </summary>
    public override bool Joins(ReadOnlySpan<double> measured, ReadOnlySpan<double> planned)
    {
        double tolerance = SightingTolerance / Settings.TimeStep;
        for (int i = GliderModel.SinceSeen; i < GliderModel.SinceSeen + MostTargets; i++)
        {
            (double real, double meant) = (Math.Min(measured[i], Settings.MemorySteps), Math.Min(planned[i], Settings.MemorySteps));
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
        (Ned below, Ned above) = (Rules.ArenaMin - target, target - Rules.ArenaMax);
        return new[] { below.North, below.East, below.Down, above.North, above.East, above.Down }.Max() < Settings.ConeLength;
    }

    private static FlightRules ReadRules(ParameterSet p)
    {
        double[] arena = p.Reals(
            "world.arena", "The least x, y, z, then the greatest. The least z is the ground.", length: 6, range: Coordinates).Value;
        double Speed(string name, string description) => p.Real(name, description, new(15, 100)).Value;
        return new FlightRules
        {
            ArenaMin = new Ned(arena[1], arena[0], -arena[5]),
            ArenaMax = new Ned(arena[4], arena[3], -arena[2]),
            Margin = p.Real(
                "robot.margin", "Metres that a plan keeps from walls, the ceiling, obstacles and hazards.", new(1.5, 1e5)).Value,
            Speed = (
                Speed("robot.min_speed", "The least forward speed of a plan, in m/s."),
                Speed("robot.cruise_speed", "The speed of a level glide, in m/s."),
                Speed("robot.max_speed", "The greatest forward speed of a plan, in m/s.")),
            LargestBank = p.Real("robot.max_bank", "The most roll in a plan, in radians.", new(0.1, 1.4)).Value,
            LargestPitch = p.Real("robot.max_pitch", "The most pitch in a plan, in radians.", new(0.2, 1.4)).Value,
            ReserveHeight = p.Real(
                "mission.reserve_height", "Metres that a plan should keep, and reach a thermal with.", new(1, 1e5)).Value,
            HeightWeights = (
                p.Real("reward.reserve_weight", "Seconds of full reward for a metre of that reserve.", new(0, 1e3)).Value,
                p.Real("reward.height_weight", "Seconds of full reward for a metre of height at a plan's end.", new(0, 1e3)).Value),
            IsGuided = p.Flag("branches.guided", "Add the autopilot's branches to a thermal and to a target.").Value,
        };
    }

    private static GliderSettings ReadSettings(ParameterSet p, FlightRules rules)
    {
        double step = p.Real("robot.time_step", "Seconds in a step of a plan.", new(0.001, 0.1)).Value;
        return new GliderSettings
        {
            TimeStep = step,
            Rules = rules,
            StateMin = [.. Enumerable.Repeat(double.NegativeInfinity, StateCount)],
            StateMax = [.. Enumerable.Repeat(double.PositiveInfinity, StateCount)],
            Airframe = new Aerosonde(),
            LargestDeflections = p.Reals(
                "robot.max_deflections", "Radians of elevator, aileron and rudder.", length: 3, range: Share).Value,
            Airspace = Airspace.Empty,
            MostTargets = MostTargets,
            ConeLength = p.Real("mission.cone_length", "How far the camera sees, in metres.", new(1, 1e5)).Value,
            ConeAngle = double.DegreesToRadians(
                p.Real("mission.cone_angle", "How far from the nose it sees, in degrees.", new(1, 180)).Value),
            MemorySteps = p.Real("mission.memory", "Seconds for which a sighting pays.", new(0.1, 1e5)).Value / step,
            MemoryFrom = 0,
            NearnessScale = p.Real(
                "reward.nearness_scale", "Metres at which being near an unseen target pays half.", Interval.Positive).Value,
            AliveWeight = p.Real("reward.alive_weight", "The reward for being in the air.", Share).Value,
            WatchWeight = p.Real("reward.watch_weight", "The reward for having seen the targets lately.", Share).Value,
            LevelWeight = p.Real("reward.level_weight", "The reward for flying level.", Share).Value,
        };
    }
}
