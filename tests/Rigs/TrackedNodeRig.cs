using Sets.Robots.Tracked;
using Sets.Ros;
using Sets.Ros.GeometryMsgs;
using Sets.Ros.NavMsgs;
using Sets.Ros.SetsMsgs;

namespace Sets.Testing;

/// <summary>The tracked vehicle's node, driving an exact vehicle by <c>cmd_vel</c>. A test spoils one input at a time.</summary>
internal sealed class TrackedNodeRig : NodeRig
{
    private static readonly TrackedMotion Motion = new(0.02, 0.2, 0.15);

    public TrackedNodeRig(params IEnumerable<string> parameters)
        : base("tracked_vehicle", parameters.Prepend("planner.max_simulations:=200"))
    {
        Commands = Listen<Twist>("cmd_vel");
        OdometryPublisher = Peer.Advertise<Odometry>("odom", Qos.SensorData);
        Publisher<Twist> driver = Peer.Advertise<Twist>("cmd_vel_teleop", Qos.Default);
        Feed = () =>
        {
            Vehicle = Motion.Advance(Vehicle, IsHeld ? default : Output);
            if (SpoilOdometry(Odometry()) is { } message)
            {
                OdometryPublisher.Publish(message);
            }

            if (Driver is { } command)
            {
                driver.Publish(command.ToTwist());
            }
        };
    }

    public TrackedState Vehicle { get; set; }

    /// <summary>Whether an emergency stop keeps the commands from the motors.</summary>
    public bool IsHeld { get; set; }

    public Drive? Driver { get; set; } = new(0.5, 0);

    /// <summary>Changes each odometry message, or withholds it by returning null.</summary>
    public Func<Odometry, Odometry?> SpoilOdometry { get; set; } = message => message;

    public Publisher<Odometry> OdometryPublisher { get; }

    public List<Twist> Commands { get; }

    public Drive Output => Commands is [.., var last] ? new(last.Linear.X, last.Angular.Z) : default;

    /// <summary>From −10 m to 10 m each way.</summary>
    public static OccupancyGrid Ground(Func<double, double, bool>? isHazard = null) =>
        Grids.Draw(new PlanarPose(-10, -10, 0), 20, 20, 0.05, isHazard ?? ((_, _) => false));

    /// <summary>A wall one cell thick, right across the ground.</summary>
    public static OccupancyGrid WallAt(double x) => Ground((cellX, _) => cellX > x && cellX < x + 0.05);

    /// <summary>Latches a map, and runs for a while.</summary>
    public TrackedNodeRig Drive(OccupancyGrid map, double seconds = 1)
    {
        Send("hazard_map", map, Qos.Latched);
        Run(seconds);
        return this;
    }

    /// <summary>Runs for a while, and gives the vehicle's state at every 20 ms.</summary>
    public List<TrackedState> Trace(double seconds) =>
    [
        .. Enumerable.Range(0, (int)Math.Round(seconds / 0.02)).Select(_ =>
        {
            Run(0.02);
            return Vehicle;
        }),
    ];

    public Odometry Odometry() => new()
    {
        Header = Header(),
        Pose = new() { Pose = Poses.From(Vehicle.Pose) },
        Twist = new() { Twist = new Drive(Vehicle.Speed, Vehicle.Turn).ToTwist() },
    };

    public void AssertFollowsDriver()
    {
        Assert.Equal(Status.STATE_PLANNING, Status.State);
        Assert.Equal(Driver, Output);
    }

    public void AssertStopped(params string[] reasons)
    {
        Assert.Equal((Status.STATE_STOPPING, Plan.SOURCE_STOP, default), (Status.State, Plans[^1].Source, Output));
        Assert.All(reasons, reason => Assert.Contains(reason, Status.Reason));
    }
}
