using System.Text.Json.Nodes;
using static Sets.Robots.Aircraft.RigidBody;

namespace Sets.Robots.Glider;

/// <summary>A glider that follows the plans until it lands. With no plan to follow it glides level.</summary>
internal sealed class SimulatedGlider : SimulatedRobot
{
    /// <summary>The controller measures at every step. Odometry goes out at every fifth: 20 Hz.</summary>
    private const int StepsPerOdometry = 5;

    private readonly GliderRobot _robot;
    private readonly SimWorld _world;
    private readonly SimulatedAirspace _airspace;
    private readonly GliderPlant _plant;
    private readonly FlightLog _log;
    private readonly GliderModel _model;
    private readonly Action<BodyState> _sendOdometry;
    private double[] _measured = [], _surfaces = new double[3];
    private long _senses;

    public SimulatedGlider(GliderRobot robot, SimWorld world)
    {
        _robot = robot;
        _world = world;
        _airspace = new SimulatedAirspace(robot.World, world);
        _model = robot.CreateModel();
        _plant = new GliderPlant(robot.Settings.Airframe, robot.World.Simulated.Columns, robot.Start, world.Noise);
        if ((HasLanded ? "the glider is on the ground" : Violation) is { } problem)
        {
            throw new BadInputException($"sim.start cannot be meant: {problem}");
        }

        if (!Array.TrueForAll(robot.World.Simulated.Targets, robot.IsInReach))
        {
            throw new BadInputException("the demo's target cannot be seen from inside world.arena: give world.targets");
        }

        _log = new FlightLog(robot.Settings, robot.Rules.Ground);
        _sendOdometry = world.AdvertiseOdometry();
    }

    public override double Step => 0.01;

    public override IReadOnlyList<string> Columns => [.. StateNames, .. _model.Inputs.Select(input => input.Name)];

    public override string? Violation =>
        new GliderSafety(_robot.Rules, _airspace.True.Obstacles, _world.Hazards).Violation(_plant.State, _plant.Sink);

    public override bool IsOver => HasLanded || Violation is not null;

    public override bool HasSucceeded => !IsOver;

    private bool HasLanded => _plant.State[Down] >= _robot.Rules.Ground;

    public override void Sense()
    {
        _measured = _plant.Measure();
        _airspace.Sense();
        if (_senses++ % StepsPerOdometry == 0)
        {
            _sendOdometry(AircraftState.Describe(_measured));
        }
    }

    public override void Control(Trajectory? plan)
    {
        RosTime now = _world.Now;
        if (plan is not null && now < plan.End && plan.StateAt(now) is var reference && reference[Down] < _robot.Rules.Ground)
        {
            _surfaces = GlideController.Follow(reference, plan.InputAt(now), _measured);
        }
        else
        {
            _robot.Brake(_model, _measured, 0, _surfaces);
        }

        _surfaces = [.. _surfaces.Zip(_robot.Settings.LargestDeflections, (angle, most) => Math.Clamp(angle, -most, most))];
    }

    public override double[] Row() => [.. _plant.State, .. _surfaces];

    public override void Advance()
    {
        _plant.Advance(_surfaces, Step);
        _log.Add(_plant.State, _plant.IsInThermal, _robot.World.Simulated.Targets, Step);
    }

    public override void Summarize(JsonObject summary)
    {
        summary["observations"] = _log.Observations;
        summary["climbs"] = _log.Climbs;
        summary["returns"] = _log.Returns;
        summary["watched_share"] = _log.WatchedShare;
        summary["least_height"] = Math.Min(_log.LeastHeight, _robot.Rules.Ground - _robot.Start[Down]);
        summary["landed"] = HasLanded && Violation is null;
    }

    public override void Draw(Scene scene, RunTable run)
    {
        scene.Box(ShapeRole.Boundary, "arena", _robot.Rules.ArenaMin, _robot.Rules.ArenaMax);
        _airspace.Draw(scene);
        Array.ForEach(
            _robot.World.Simulated.Targets, target => scene.Circle(ShapeRole.Target, "target", target, _robot.Settings.ConeLength));
        scene.Line(ShapeRole.Path, "glider", run.Points("pe", "pn").Where((_, row) => row % 25 == 0));
        foreach (Ned at in _log.Sightings)
        {
            scene.Circle(ShapeRole.Robot, "first sighting", at.East, at.North, _robot.Settings.ConeLength / 8);
        }
    }
}
