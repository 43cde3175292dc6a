using System.Text.Json.Nodes;
using Sets.Nodes.Loop;
using Sets.Nodes.Simulation;
using Sets.Robots.Hazards;
using Sets.Robots.Simulation;
using Sets.Robots.Tracked;
using Sets.Ros;
using Sets.Ros.GeometryMsgs;

namespace Sets.Nodes.Tracked;

/// <summary>A tracked vehicle with a careless driver. The driver's commands go to the planner; the vehicle follows the plans.</summary>
internal sealed class SimulatedTrackedVehicle : SimulatedRobot
{
    private readonly TrackedRobot _robot;
    private readonly SimWorld _world;
    private readonly TrackedPlant _plant;
    private readonly RouteDriver _driver;
    private readonly Action<BodyState> _sendOdometry;
    private readonly Action<Twist> _sendCommand;
    private TrackedState _measured;
    private Drive _command, _input;
    private PlanarPose _before;
    private double _travelled, _leastClearance = 1;

    public SimulatedTrackedVehicle(TrackedRobot robot, SimWorld world)
    {
        (_robot, _world, _before) = (robot, world, robot.Scenario.Start);
        if (robot.Sim.Map.Length == 0)
        {
            world.SetMap(robot.Scenario.DrawCourse());
        }

        if (world.Hazards.Cells.OutsideIsBlocked && !world.Hazards.Covers(_before.X, _before.Y))
        {
            throw new BadInputException($"sim.start ({_before.X}, {_before.Y}) is off the map");
        }

        (_plant, _driver) = Cast(world.Noise);
        _sendOdometry = world.AdvertiseOdometry();
        if (robot.IsDriverStamped)
        {
            Action<TwistStamped> send = world.Advertise<TwistStamped>(TrackedMapping.DriverTopic, Qos.Default);
            _sendCommand = twist => send(new TwistStamped(world.Header with { FrameId = robot.Bodies[0] }, twist));
        }
        else
        {
            _sendCommand = world.Advertise<Twist>(TrackedMapping.DriverTopic, Qos.Default);
        }
    }

    public override double Step => 0.02;

    public override IReadOnlyList<string> Columns => ["x", "y", "yaw", "v", "omega", "u_v", "u_omega"];

    public override string? Violation => Footprint.IsClear(_before, _plant.State.Pose, 0) ? null : "collision";

    public override bool IsOver => _driver.HasFinished;

    public override bool HasSucceeded => _driver.HasFinished || _robot.Scenario.Route.Count == 0;

    private Footprint Footprint => new(_world.Hazards, _robot.Vehicle.Length, _robot.Vehicle.Width);

    public override void Sense()
    {
        (_measured, _command) = (_plant.Measure(), _driver.Command(_plant.State.Pose));
        _sendOdometry(TrackedRobot.Describe(_measured));
        _sendCommand(TrackedMapping.ToTwist(_command));
    }

    public override void Control(Trajectory? plan)
    {
        RosTime now = _world.Now;
        _input = !_robot.Scenario.IsAssisted ? _robot.Vehicle.Clip(_command)
            : plan is not null && now < plan.End && plan.InputAt(now) is [double v, double omega]
                ? TrackingController.Follow(_robot.Vehicle, TrackedState.From(plan.StateAt(now)), new Drive(v, omega), _measured.Pose)
                : default;
    }

    public override double[] Row() => _plant.State is var s ? [s.X, s.Y, s.Yaw, s.Speed, s.Turn, _input.Speed, _input.Turn] : [];

    public override void Advance()
    {
        _before = _plant.State.Pose;
        _plant.Advance(_input, Step);
        _travelled += double.Hypot(_plant.State.X - _before.X, _plant.State.Y - _before.Y);
        _leastClearance = _leastClearance > 0 ? Math.Max(Footprint.Clearance(_plant.State.Pose, _leastClearance), 0) : 0;
    }

    public override void Summarize(JsonObject summary)
    {
        summary["travelled"] = _travelled;
        summary["least_clearance"] = _leastClearance;
        summary["driver_alone_violations"] = Collisions(DriveAlone()).Count();
    }

    public override void Draw(Scene scene, RunTable run)
    {
        List<PlanarPose> alone = DriveAlone(), assisted = [.. run.Points("x", "y").Zip(run["yaw"], (at, yaw) => new PlanarPose(at.X, at.Y, yaw))];
        scene.Line(ShapeRole.Route, "driver's route", _robot.Scenario.Waypoints);
        scene.Line(ShapeRole.Unassisted, "driver alone", alone.Select(pose => (pose.X, pose.Y)));
        foreach (PlanarPose pose in assisted.Where((_, row) => row % (int)Math.Round(1 / Step) == 0))
        {
            scene.Polygon(ShapeRole.Robot, "each second", Footprint.Corners(pose).Select(corner => (corner.X, corner.Y)));
        }

        foreach (PlanarPose pose in Collisions(alone).Concat(Collisions(assisted)))
        {
            scene.Polygon(ShapeRole.Violation, "collision", Footprint.Corners(pose).Select(corner => (corner.X, corner.Y)));
        }

        scene.Line(ShapeRole.Path, "vehicle", run.Points("x", "y"));
    }

    private (TrackedPlant, RouteDriver) Cast(Noise noise) =>
        (new TrackedPlant(_robot.Vehicle, _robot.Scenario.Start, noise), new RouteDriver(_robot.Scenario.Route, _robot.Scenario.Speed));

    /// <summary>The same driver and plant with no planner between them.</summary>
    private List<PlanarPose> DriveAlone()
    {
        (TrackedPlant plant, RouteDriver driver) = Cast(new Noise(_robot.Sim.Seed, 0, _robot.Sim.ParameterError));
        List<PlanarPose> poses = [plant.State.Pose];
        while (!driver.HasFinished && poses.Count * Step <= _robot.Sim.Duration)
        {
            plant.Advance(_robot.Vehicle.Clip(driver.Command(plant.State.Pose)), Step);
            poses.Add(plant.State.Pose);
        }

        return poses;
    }

    /// <summary>Where each collision on a path begins.</summary>
    private IEnumerable<PlanarPose> Collisions(List<PlanarPose> path) =>
        path.Where((pose, row) => !Footprint.IsClear(pose, 0) && (row == 0 || Footprint.IsClear(path[row - 1], 0)));
}
