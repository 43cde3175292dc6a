using System.Text.Json.Nodes;
using Sets.Ros.SetsMsgs;

namespace Sets.Robots.Tracked;

/// <summary>
/// A tracked vehicle with a careless driver, or else a goal. Either goes to the planner, and the vehicle follows the plans.
/// </summary>
internal sealed class SimulatedTrackedVehicle : SimulatedRobot
{
    private readonly TrackedRobot _robot;
    private readonly SimWorld _world;
    private readonly TrackedRig _rig;
    private readonly PlanFollower _follower;
    private readonly Action<Adaptation>? _sendAdaptation;
    private readonly Action<BodyState> _sendOdometry;
    private readonly Action<Twist> _sendCommand;
    private readonly SimulatedObstacles? _obstacles;
    private RosTime _nextReport;
    private TrackedState _measured;
    private Drive _command, _input;
    private double _sidewaysSpeed, _squaredError, _leastClearance = 1;

    public SimulatedTrackedVehicle(TrackedRobot robot, SimWorld world)
    {
        _robot = robot;
        _world = world;
        PlanarPose start = robot.Scenario.Start;
        world.SetDefaultMap(() => robot.Scenario.DrawCourse(world.Goal?.Place));
        BadInputException.ThrowIf(world.Hazards.IsOffMap(start.X, start.Y), $"sim.start ({start.X}, {start.Y}) is off the map");
        _rig = new TrackedRig(robot, world, world.Noise);
        _follower = new PlanFollower(robot.Vehicle, robot.Adapts);
        _sendAdaptation = robot.Adapts ? world.Advertise<Adaptation>("adaptation") : null;
        _sendOdometry = world.AdvertiseOdometry();
        _obstacles =
            robot.Obstacles is { Simulated.Length: > 0 } or { Timeout: > 0 } ? new SimulatedObstacles(robot.Obstacles, world) : null;
        if (world.Goal is not null)
        {
            _sendCommand = _ => { };
        }
        else if (robot.IsDriverStamped)
        {
            Action<TwistStamped> send = world.Advertise<TwistStamped>(TrackedRobot.DriverTopic);
            _sendCommand = twist => send(new TwistStamped(world.Header with { FrameId = robot.Bodies[0] }, twist));
        }
        else
        {
            _sendCommand = world.Advertise<Twist>(TrackedRobot.DriverTopic);
        }
    }

    public override double Step => TrackedRig.Step;

    public override IReadOnlyList<string> Columns => ["x", "y", "yaw", "v", "omega", "u_v", "u_omega"];

    public override string? Violation => _rig.Violation;

    public override bool IsOver => _world.Goal?.IsReached ?? _rig.HasFinished;

    public override bool HasSucceeded => IsOver || (_world.Goal is null && _robot.Scenario.Route.Count == 0);

    private TrackedState State => _rig.Plant.State;

    public override void Sense()
    {
        _measured = _rig.Plant.Measure();
        _sidewaysSpeed = _rig.Plant.MeasureSideways();
        _command = _rig.Command();
        _sendOdometry(_measured.Describe(_sidewaysSpeed));
        _world.Look(State.Describe());
        _sendCommand(_command.ToTwist());
        if (_obstacles is not null && _world.Now >= _nextReport)
        {
            _obstacles.Report();
            _nextReport = _world.Now + _obstacles.Period;
        }

        _sendAdaptation?.Invoke(_follower.ToMessage(_world.Header));
    }

    public override void Control(Trajectory? plan)
    {
        RosTime now = _world.Now;
        if (!_robot.Scenario.IsAssisted)
        {
            _input = _robot.Vehicle.Clip(_command);
            return;
        }

        TrackedState reference = plan is not null && now < plan.End ? _follower.Reference(plan, now) : State;
        _follower.Learn(now, _measured, _sidewaysSpeed, plan);
        _input = _follower.Command(now, plan, reference, _measured);
        _squaredError += Corners(State.Pose)
            .Zip(Corners(reference.Pose), (a, b) => Math.Pow(a.X - b.X, 2) + Math.Pow(a.Y - b.Y, 2)).Max();
    }

    public override double[] Row() => [State.X, State.Y, State.Yaw, State.Speed, State.Turn, _input.Speed, _input.Turn];

    public override void Advance()
    {
        _rig.Advance(_input);
        _leastClearance = _leastClearance > 0 ? Math.Max(_rig.Footprint.Clearance(State.Pose, _leastClearance), 0) : 0;
    }

    public override void Summarize(JsonObject summary)
    {
        summary["travelled"] = _rig.Travelled;
        summary["least_clearance"] = _leastClearance;

        // The root mean square of how far the footprint's worst corner is from where the plan has it.
        summary["tracking_error"] = Math.Sqrt(_squaredError / _rig.Path.Count);
        if (_world.Goal is null)
        {
            summary["driver_alone_violations"] = TrackedRig.DriveAlone(_robot, _world).Violations.Count;
        }
    }

    public override void Draw(Scene scene, RunTable run)
    {
        foreach ((Patch patch, _) in _robot.Trial.Terrain.Slopes)
        {
            scene.Polygon(ShapeRole.Zone, "slippery slope", patch.Corners);
        }

        foreach ((Patch patch, _) in _robot.Trial.Terrain.Ridges)
        {
            scene.Polygon(ShapeRole.Boundary, "ridge", patch.Corners);
        }

        if (_world.Goal is { Place: var goal })
        {
            scene.Line(ShapeRole.Target, "goal", [(goal.X, goal.Y)]);
        }
        else
        {
            DrawDriver(scene);
        }

        scene.Add(Airspace.Empty with { Obstacles = _obstacles?.True ?? [] });
        _obstacles?.DrawPaths(scene);
        foreach (PlanarPose pose in _rig.Path.Where((_, row) => row % (int)Math.Round(1 / Step) == 0))
        {
            scene.Polygon(ShapeRole.Robot, "each second", Corners(pose));
        }

        foreach ((PlanarPose pose, _) in _rig.Violations)
        {
            scene.Polygon(ShapeRole.Violation, "violation", Corners(pose));
        }

        scene.Line(ShapeRole.Path, "vehicle", run.Points("x", "y"));
    }

    private void DrawDriver(Scene scene)
    {
        var alone = TrackedRig.DriveAlone(_robot, _world);
        scene.Line(ShapeRole.Route, "driver's route", _robot.Scenario.Waypoints);
        scene.Line(ShapeRole.Unassisted, "driver alone", alone.Path.Select(pose => (pose.X, pose.Y)));
        alone.Violations.ForEach(violation => scene.Polygon(ShapeRole.Unassisted, "driver alone collides", Corners(violation.Pose)));
    }

    private IEnumerable<(double X, double Y)> Corners(PlanarPose pose) => _robot.Vehicle.Shape.At(pose);
}
