using Sets.Ros.StdMsgs;

namespace Sets.Robots.Tracked;

/// <summary>
/// The tracked vehicle, which shares control with a driver, or goes to a goal: odometry, hazards, adaptation and either of those in;
/// <c>cmd_vel</c> out.
/// </summary>
internal sealed class TrackedRobot : Robot<TrackedModel, TrackedSnapshot>, ISimulated
{
    public const string DriverTopic = "cmd_vel_teleop";

    private const double LongestStop = 60;

    private readonly Input<Twist?> _driver;
    private readonly Input<Errand?> _errand;
    private readonly Input<Measurement> _odometry;
    private readonly Input<IReadOnlyList<double>> _adaptation;
    private readonly Action<Moment, Drive> _command;
    private readonly bool _isOutputStamped;

    public TrackedRobot(Declarations p)
        : base(p)
    {
        Vehicle = new TrackedVehicle(p);
        Scenario = new TrackedScenario(p);
        Trial = new TrackedTrial(p);
        Adapts = p.Flag("controller.adapts", "The tracking controller estimates and publishes adaptation.", readOnly: true);
        IsDriverStamped = p.Flag("teleop.stamped", "cmd_vel_teleop is a TwistStamped, not a Twist.", readOnly: true);
        _isOutputStamped = p.Flag("cmd_vel.stamped", "cmd_vel is a TwistStamped, not a Twist.", readOnly: true);

        _odometry = p.Odometry(Mobility.Ground);
        p.Hazards(isRequired: true, [.. Vehicle.SpeedLimits.Select(limit => limit.Cost)]);
        Obstacles = new ObstacleSettings(p, []);
        _errand = p.Goal(new(Tolerance: 0.25, HeadingTolerance: 0.25) { IsRequired = false, Speed = Math.Max(Vehicle.Cruise.Speed, 1e-3) });
        double timeout = p.Real("teleop.timeout", "Seconds without a command before a stop.", Interval.Positive);
        _driver = IsDriverStamped
            ? p.Commands<TwistStamped, Twist>(DriverTopic, timeout, message => Checked(message.Twist))
            : p.Commands<Twist, Twist>(DriverTopic, timeout, Checked);
        _adaptation = p.Adaptation(("a1", 0, -2, 2), ("a2", 0, -5, 5), ("a3", 0, -5, 5), ("a4", 0, -2, 2), ("side_slip", 0, -1, 1));
        _command = DeclareCommand(p, "cmd_vel");

        double ramp = Vehicle.Rates.SecondsToStop(Vehicle.Fastest);
        BadInputException.ThrowIf(
            ramp > LongestStop,
            $"a stop from the fastest command would take {ramp:F0} s, and the limit is {LongestStop}: raise robot.max_deceleration and "
            + "robot.max_angular_acceleration, or lower robot.max_u_v, robot.min_u_v and robot.max_u_omega");
        StoppingSeconds = Vehicle.Rates.SlowsStop ? ramp + Vehicle.SpeedLag : 0;
    }

    public static RobotKind Kind { get; } = new("tracked_vehicle", Defaults.Of("tracked_vehicle"), p => new TrackedRobot(p))
    {
        ControllerName = "tracked_controller",
    };

    public TrackedVehicle Vehicle { get; }

    public TrackedScenario Scenario { get; }

    public TrackedTrial Trial { get; }

    public ObstacleSettings Obstacles { get; }

    public bool IsDriverStamped { get; }

    public bool Adapts { get; }

    public override Driver Driver => field ??= new(DriverTopic, TrackedModel.ObeyBranch, Judge);

    public override Polygon Outline => Vehicle.Shape;

    public override double OutlineMargin => Vehicle.Margin;

    /// <summary>From the fastest command to zero, and one lag more; 0 without a limit on braking.</summary>
    public override double StoppingSeconds { get; }

    public override double StoppingReach =>
        Vehicle.Shape.Radius + Vehicle.Margin + (Vehicle.Fastest.Speed * (PlanSeconds + (StoppingSeconds / 2) + Vehicle.SpeedLag));

    public override IEnumerable<Chart> Charts =>
    [
        new("Clearance round the footprint", "m, up to 1", "clearance") { Level = ("margin", Vehicle.Margin) },
        new("Speed: driver against output", "m/s", "output_v", "driver_v"),
        new("Turn rate: driver against output", "rad/s", "output_omega", "driver_omega"),
    ];

    public override TrackedModel CreateModel() => new(Vehicle);

    public override TrackedSnapshot Observe(Moment now)
    {
        var state = TrackedState.From(now.Read(_odometry).Body);
        Twist? driver = now.Read(_driver);
        Drive command = driver is null ? default : Drive.From(driver);
        Errand? errand = now.Read(_errand);
        if (errand is not null && driver is not null)
        {
            errand.Pause();
            now.Warn($"the commands on {now.TopicOf(_driver)} override the goal");
        }

        IReadOnlyList<double> a = now.Read(_adaptation);
        Memory memory = now.Recall(() => new Memory());
        memory.BestClearance = new Leeway(now.Hazards, Vehicle.Shape, Vehicle.Margin, state.Pose, memory.BestClearance).BestClearance;
        double clearance = new Footprint(now.Hazards, Vehicle.Shape).Clearance(state.Pose, Math.Max(1, Vehicle.Margin));
        now.CheckClearance(clearance, Vehicle.Margin);
        return new TrackedSnapshot(now, state, Vehicle)
        {
            Command = command,
            Errand = errand,
            Journey = driver is null && errand?.Way is not null ? new Journey(Vehicle, errand, PlanSeconds) : null,
            Obstacles = Obstacles.Read(now),
            Detour = memory.Impatience.Update(Vehicle, now.Time.Seconds, state, Vehicle.Asked(command), now.Hazards),
            MostSpeed = memory.Standstill.MostSpeed(Vehicle, now, state.Speed, memory.Commanded.Speed),
            Gains = new DriveGains(a[0], a[1], a[2], a[3]) { SideSlip = a[4] },
            Clearance = clearance,
            BestClearance = memory.BestClearance,
        };
    }

    public override void Apply(TrackedModel model, TrackedSnapshot world, RosTime start, ReadOnlySpan<double> state)
    {
        var from = TrackedState.From(state);
        Drive asked = world.Journey is null
            ? Vehicle.Asked(world.Command).ScaledInto(-world.MostSpeed, world.MostSpeed, Vehicle.MaxTurnRate)
            : Vehicle.Cruise with { Speed = Math.Min(Vehicle.Cruise.Speed, world.MostSpeed) };
        var safety = new TrackedSafety(Vehicle, world.Hazards, from.Pose, world.BestClearance, world.Gains)
        {
            Crowd = Crowd.Near(
                Vehicle, world.Obstacles.Select(one => one.After(start - world.Stamp)), from.Pose, StoppingReach,
                PlanSeconds + StoppingSeconds + (5 * Vehicle.SpeedLag)),
        };
        model.Update(asked, world.Gains, safety, world.Journey);
        model.SetDetour(world.Detour);
    }

    public override void Brake(TrackedModel model, ReadOnlySpan<double> state, double time, Span<double> input) => input.Clear();

    public override void Predict(TrackedModel model, Span<double> state, ReadOnlySpan<double> input, double time, double seconds) =>
        Vehicle.MotionOver(seconds)
            .Advance(TrackedState.From(state), model.Gains.Apply(Drive.From(input)), model.Gains.SideSlip).CopyTo(state);

    public override BodyState Describe(int body, ReadOnlySpan<double> state) => TrackedState.From(state).Describe();

    public override void Command(Moment now, double[]? input) =>
        _command(now, now.Recall(() => new Memory()).Commanded = input is null ? default : Drive.From(input));

    public override Controller CreateController(Declarations declare) => new TrackedController(this, declare);

    public SimulatedRobot Simulate(SimWorld world) => new SimulatedTrackedVehicle(this, world);

    /// <summary>A way to command the base, with or without a stamp as <c>cmd_vel.stamped</c> says.</summary>
    public Action<Moment, Drive> DeclareCommand(Declarations declare, string topic)
    {
        if (_isOutputStamped)
        {
            Output<TwistStamped> stamped = declare.Output<TwistStamped>(topic);
            return (now, drive) => now.Send(stamped, new TwistStamped(new Header(now.Time, Bodies[0]), drive.ToTwist()));
        }

        Output<Twist> plain = declare.Output<Twist>(topic);
        return (now, drive) => now.Send(plain, drive.ToTwist());
    }

    private static Twist Checked(Twist twist)
    {
        BadInputException.ThrowIfNotFinite("linear.x", twist.Linear.X);
        BadInputException.ThrowIfNotFinite("angular.z", twist.Angular.Z);
        return twist;
    }

    private (bool AsksMotion, bool IsObeyed) Judge(Twist asked, double[]? command)
    {
        Drive wish = Vehicle.Asked(Drive.From(asked)), given = command is null ? default : Drive.From(command);
        return (wish != default, IsNear(given.Speed, wish.Speed) && IsNear(given.Turn, wish.Turn));

        // A slow driver who is stopped is not obeyed, however small the difference.
        static bool IsNear(double rate, double wanted) =>
            Math.Abs(rate - wanted) <= Math.Clamp(Math.Abs(wanted) / 4, 0.02, TrackedSnapshot.Noticeable);
    }

    private sealed class Memory
    {
        public Impatience Impatience { get; } = new();

        public Standstill Standstill { get; } = new();

        public Drive Commanded { get; set; }

        public double BestClearance { get; set; }
    }
}
