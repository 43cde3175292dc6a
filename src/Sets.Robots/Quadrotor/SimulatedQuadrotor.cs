using System.Text.Json.Nodes;
using static Sets.Robots.Aircraft.RigidBody;

namespace Sets.Robots.Quadrotor;

/// <summary>A quadrotor that hovers at its start until a plan arrives, and then tracks whatever is published.</summary>
internal sealed class SimulatedQuadrotor : SimulatedRobot
{
    private readonly QuadrotorRobot _robot;
    private readonly SimWorld _world;
    private readonly SimulatedAirspace _airspace;
    private readonly QuadrotorPlant _plant;
    private readonly Autopilot _autopilot;
    private readonly Action<BodyState> _sendOdometry;
    private readonly Action<WrenchStamped> _sendWrench;
    private readonly double[] _hover, _hoverInput;
    private readonly double?[] _firstSeen;
    private double[] _measured = [], _input = [];
    private double _leastClearance = double.MaxValue, _largestError;
    private bool _hasBegun;

    public SimulatedQuadrotor(QuadrotorRobot robot, SimWorld world)
    {
        _robot = robot;
        _world = world;
        _airspace = new SimulatedAirspace(robot.World, world);
        _plant = new QuadrotorPlant(Settings.Airframe, new FanArray(_airspace.True.Columns), robot.Start, world.Noise);
        _autopilot = new Autopilot(Settings.Airframe, robot.Bandwidth, _plant.HoverThrust);
        _hover = _plant.State;
        _hoverInput = [Settings.Airframe.Weight, 0, 0, 0];
        _firstSeen = new double?[_airspace.True.Targets.Length];
        _sendOdometry = world.AdvertiseOdometry();
        _sendWrench = world.Advertise<WrenchStamped>(QuadrotorRobot.WrenchTopic);
        RefuseImpossibleScene();
    }

    public override double Step => QuadrotorPlant.Step;

    public override IReadOnlyList<string> Columns => [.. StateNames, .. Airframe.InputNames];

    public override string? Violation => Trespass is { } place ? $"the quadrotor is {place}"
        : Math.Max(Math.Abs(_plant.State[Phi]), Math.Abs(_plant.State[Theta])) > Settings.MaxTilt ? "the tilt is out of range"
        : null;

    /// <summary>A run ends early at a goal, or once the quadrotor has turned over and its Euler angles mean nothing.</summary>
    public override bool IsOver =>
        _world.Goal?.IsReached == true || !(Math.Max(Math.Abs(_plant.State[Phi]), Math.Abs(_plant.State[Theta])) < 1.5);

    public override bool HasSucceeded => _world.Goal?.IsReached ?? !_firstSeen.Contains(null);

    private QuadrotorSettings Settings => _robot.Settings;

    private Ned Position => Ned.PositionOf(_plant.State);

    /// <summary>Where the quadrotor is that it must not be, or null.</summary>
    private string? Trespass => Settings.WallClearances(Position).Min() < 0 ? "outside the arena"
        : Array.FindIndex(_airspace.True.Obstacles, sphere => sphere.Clearance(Position) < 0) is >= 0 and var obstacle
            ? $"inside obstacle {obstacle}"
        : Array.FindIndex(_airspace.True.Targets, at => (at - Position).Length < Settings.KeepOutRadius) is >= 0 and var target
            ? $"inside the keep-out of target {target}"
        : _world.Hazards.TouchesDisc(Position.East, Position.North, Settings.Radius) ? "on a hazard of the map"
        : null;

    public override void Sense()
    {
        _measured = _plant.Measure();
        _sendOdometry(AircraftState.Describe(_measured));
        _airspace.Sense();
        _world.Look(AircraftState.Describe(_plant.State));
    }

    public override void Control(Trajectory? plan)
    {
        double[] planned = plan?.StateAt(_world.Now) ?? _hover;
        ReadOnlySpan<double> plannedInput = plan is null ? _hoverInput : plan.InputAt(_world.Now);
        if (plan is not null && !_hasBegun)
        {
            _autopilot.HandOver(_hoverInput[Airframe.Thrust], plannedInput[Airframe.Thrust]);
            _hasBegun = true;
        }

        _input = _autopilot.Control(_measured, planned, plannedInput);
        _sendWrench(new WrenchStamped(_world.Header with { FrameId = _robot.Bodies[0] }, QuadrotorRobot.ToWrench(_input)));
        _largestError = Math.Max(_largestError, (Ned.PositionOf(planned) - Position).Length);
        KeepScore();
    }

    public override double[] Row() => [.. _plant.State, .. _input];

    public override void Advance() => _plant.Advance(_input);

    public override void Summarize(JsonObject summary)
    {
        summary["targets_seen"] = _firstSeen.Count(time => time is not null);
        summary["all_seen_at"] = !_firstSeen.Contains(null) ? _firstSeen.Max() ?? 0 : null;
        summary["least_clearance"] = _leastClearance;
        summary["largest_tracking_error"] = _largestError;
    }

    public override void Draw(Scene scene, RunTable run)
    {
        scene.Box(ShapeRole.Boundary, "arena", Settings.ArenaMin, Settings.ArenaMax);
        _airspace.Draw(scene);
        Array.ForEach(
            _airspace.True.Targets, target => scene.Circle(ShapeRole.Target, "target's keep-out", target, Settings.KeepOutRadius));
        if (_world.Goal is { Place: var goal })
        {
            scene.Line(ShapeRole.Target, "goal", [(goal.X, goal.Y)]);
        }

        scene.Line(ShapeRole.Path, "quadrotor", run.Points("pe", "pn"));
        scene.Circle(ShapeRole.Robot, "start", _robot.Start.East, _robot.Start.North, Math.Max(Settings.Radius, 0.02));
    }

    private void KeepScore()
    {
        Airspace airspace = _airspace.True;
        _leastClearance = Math.Min(_leastClearance, QuadrotorSafety.Clearance(Settings, airspace, _world.Hazards, Position));
        for (int i = 0; i < _firstSeen.Length; i++)
        {
            _firstSeen[i] ??= (airspace.Targets[i] - Position).Length <= Settings.SensingRadius ? _world.Elapsed : null;
        }
    }

    private void RefuseImpossibleScene()
    {
        if (Trespass is { } place)
        {
            throw new BadInputException($"sim.start is {place}");
        }

        if (_firstSeen.Length > Settings.MostTargets)
        {
            throw new BadInputException($"the demo has {_firstSeen.Length} targets: raise mission.max_targets, or give world.targets");
        }

        if (!(_plant.HoverThrust > 0 && _plant.HoverThrust < Settings.Airframe.MaxThrust))
        {
            throw new BadInputException("sim.start is in a wind in which the quadrotor cannot hover: see world.wind_columns");
        }

        foreach ((int i, Ned target) in _airspace.True.Targets.Index())
        {
            double beyond = Math.Sqrt(Settings.WallClearances(target).Sum(clearance => Math.Pow(Math.Min(clearance, 0), 2)));
            BadInputException.ThrowIf(
                beyond >= Settings.SensingRadius, $"world.targets: target {i} is too far outside the arena to be seen");
        }
    }
}
