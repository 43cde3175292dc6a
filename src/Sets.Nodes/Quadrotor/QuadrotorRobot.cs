using Sets.Nodes.Aircraft;
using Sets.Nodes.Inputs;
using Sets.Nodes.Simulation;
using Sets.Nodes.Views;
using Sets.Planning;
using Sets.Robots.Aircraft;
using Sets.Robots.Quadrotor;
using Sets.Ros;

namespace Sets.Nodes.Quadrotor;

/// <summary>The quadrotor, which tours targets among obstacles and columns of wind.</summary>
internal sealed class QuadrotorRobot : Robot
{
    /// <summary>The m/s by which the velocity may be off its plan, for each metre that the position may be.</summary>
    private const double DriftPerMetre = 5;

    public QuadrotorRobot(ParameterSet p)
        : base(p)
    {
        Settings = QuadrotorParameters.Read(p);
        World = new AirspaceSettings(p, Settings.MostTargets, DemoScenes.Quadrotor);
        UsesWind = p.Flag("wind.enabled", "False plans as if in a vacuum.").Value;
        WindPath = p.Path("wind.model", "A file from sets train-wind; empty is the built-in one.").Value;
        JoinDistance = p.Real(
            "robot.join_distance", "Further than this many metres from its plan, the quadrotor gets a new one.", new(0, 1000)).Value;
        Bandwidth = p.Real("controller.bandwidth", "Of the simulated tracking controller, in rad/s.", new(0.1, 20), readOnly: true).Value;
        double[] start = p.Reals(
            "sim.start", "x, y, z of the hover that a run begins in.", 3, range: QuadrotorParameters.Coordinates, readOnly: true).Value;
        Start = Ned.FromEnu(start[0], start[1], start[2]);
    }

    public QuadrotorSettings Settings { get; }

    public AirspaceSettings World { get; }

    public bool UsesWind { get; }

    public string WindPath { get; }

    public double JoinDistance { get; }

    public double Bandwidth { get; }

    public Ned Start { get; }

    public override RobotViews Views => new QuadrotorViews(this);

    public override int Swerves => QuadrotorStops.SwerveCount;

    public override Model CreateModel() => new QuadrotorModel(Settings);

    /// <summary>
    /// The best plans graze their margins, so the noise in an obstacle's position would otherwise void one after another. A stop gets all
    /// of the thrust: in a wind too strong for any plan, a hover within the reserve would be blown out of the arena.
    /// </summary>
    public override Model CreateWatchModel() => new QuadrotorModel(Settings with { Margin = 0.6 * Settings.Margin, UsesAllInputs = true });

    public override RobotMapping Connect(NodeInputs inputs) => new QuadrotorMapping(inputs);

    public override SimulatedRobot Simulate(SimWorld world) => new SimulatedQuadrotor(this, world);

    public override BodyState Describe(int body, ReadOnlySpan<double> state) => AircraftState.Describe(state);

    public override void Stop(Model model, ReadOnlySpan<double> state, double time, Span<double> input) =>
        new QuadrotorStops((QuadrotorModel)model).Hover(state, input);

    public override void Swerve(Model model, int index, ReadOnlySpan<double> state, double time, Span<double> input) =>
        new QuadrotorStops((QuadrotorModel)model).Swerve(index, state, time, input);

    public override bool Joins(ReadOnlySpan<double> measured, ReadOnlySpan<double> planned) =>
        (Ned.PositionOf(measured) - Ned.PositionOf(planned)).Length <= JoinDistance
        && (Autopilot.VelocityOf(measured) - Autopilot.VelocityOf(planned)).Length <= JoinDistance * DriftPerMetre;
}
