using Sets.Nodes.Inputs;
using Sets.Nodes.Loop;
using Sets.Robots.Hazards;
using Sets.Robots.Tracked;
using Sets.Ros;
using Sets.Ros.GeometryMsgs;
using Sets.Ros.StdMsgs;

namespace Sets.Nodes.Tracked;

/// <summary>The tracked vehicle's topics: odometry, the map, adaptation and the driver in; <c>cmd_vel</c> out.</summary>
internal sealed class TrackedMapping : RobotMapping
{
    public const string DriverTopic = "cmd_vel_teleop";

    private readonly NodeInputs _inputs;
    private readonly OdometryInput _odometry;
    private readonly HazardInput _hazards;
    private readonly AdaptationInput _adaptation;
    private readonly Input<Twist> _driver;
    private readonly Action<RosTime, Drive> _command;
    private Impatience _impatience = new();
    private Standstill _standstill = new();
    private Drive _commanded;
    private double _bestClearance;

    public TrackedMapping(NodeInputs inputs)
    {
        _inputs = inputs;
        _odometry = new OdometryInput(inputs);
        _hazards = new HazardInput(inputs, isRequired: true, [.. Robot.Vehicle.SpeedLimits.Select(limit => limit.Cost)]);
        _adaptation = new AdaptationInput(
            inputs, new("a1", 0, -2, 2), new("a2", 0, -5, 5), new("a3", 0, -5, 5), new("a4", 0, -2, 2), new("side_slip", 0, -1, 1));
        _driver = Robot.IsDriverStamped
            ? inputs.Stream<TwistStamped, Twist>(DriverTopic, message => message.Header.Stamp, message => Checked(message.Twist))
            : inputs.Stream<Twist, Twist>(DriverTopic, _ => default, Checked);
        _command = AdvertiseCommand(inputs.Node, "cmd_vel", Robot);
    }

    private TrackedRobot Robot => (TrackedRobot)_inputs.Robot;

    public static Twist ToTwist(Drive drive) => new(new Vector3(drive.Speed, 0, 0), new Vector3(0, 0, drive.Turn));

    /// <summary>A way to command the base, with or without a stamp as <c>cmd_vel.stamped</c> says.</summary>
    public static Action<RosTime, Drive> AdvertiseCommand(RosNode node, string topic, TrackedRobot robot)
    {
        if (robot.IsOutputStamped)
        {
            Publisher<TwistStamped> stamped = node.Advertise<TwistStamped>(topic, Qos.Default);
            return (time, drive) => stamped.Publish(new TwistStamped(new Header(time, robot.Bodies[0]), ToTwist(drive)));
        }

        Publisher<Twist> plain = node.Advertise<Twist>(topic, Qos.Default);
        return (_, drive) => plain.Publish(ToTwist(drive));
    }

    public override Snapshot? Observe(RosTime now, Faults faults)
    {
        Twist? driver = _driver.Require(now, faults, Robot.DriverTimeout)?.Value;
        Measurement? odometry = _odometry.Read(now, faults);
        HazardMap? map = _hazards.Read(now, faults, odometry?.Frame);
        IReadOnlyList<double> a = _adaptation.Read(now, faults);
        if (odometry is null || map is null)
        {
            return null;
        }

        (PlanarPose pose, Twist twist, TrackedVehicle vehicle) = (odometry.Body.Planar, odometry.Body.BodyTwist, Robot.Vehicle);
        double clearance = new Footprint(map, vehicle.Shape).Clearance(pose, Math.Max(1, vehicle.Margin));
        var gains = new DriveGains(a[0], a[1], a[2], a[3]) { SideSlip = a[4] };
        _bestClearance = new TrackedSafety(vehicle, map, pose, _bestClearance, gains).BestClearance;
        faults.CheckClearance(clearance, vehicle.Margin);
        double[] state = [pose.X, pose.Y, pose.Yaw, twist.Linear.X, twist.Angular.Z];
        Drive command = driver is null ? default : new Drive(driver.Linear.X, driver.Angular.Z);
        return new TrackedSnapshot(odometry.Time, odometry.Frame, state)
        {
            Hazards = map,
            Command = command,
            Detour = _impatience.Update(vehicle, now.Seconds, TrackedState.From(state), vehicle.Asked(command), map),
            MostSpeed = _standstill.MostSpeed(vehicle, now, twist.Linear.X, _commanded.Speed, faults),
            Gains = gains,
            Clearance = clearance,
            BestClearance = _bestClearance,
        };
    }

    public override void Publish(Cycle cycle) =>
        _command(cycle.Time, _commanded = cycle.Command is [double v, double omega] ? new(v, omega) : default);

    public override void Reset() => (_bestClearance, _impatience, _standstill) = (0, new Impatience(), new Standstill());

    private static Twist Checked(Twist twist)
    {
        NodeInputs.RequireFinite("linear.x", twist.Linear.X);
        NodeInputs.RequireFinite("angular.z", twist.Angular.Z);
        return twist;
    }
}
