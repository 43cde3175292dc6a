using Sets.Nodes.Inputs;
using Sets.Nodes.Loop;
using Sets.Nodes.Simulation;
using Sets.Nodes.Views;
using Sets.Planning;
using Sets.Robots.Hazards;
using Sets.Robots.Tracked;
using Sets.Ros;
using Sets.Ros.GeometryMsgs;

namespace Sets.Nodes.Tracked;

/// <summary>The tracked vehicle, which shares control with a driver.</summary>
internal sealed class TrackedRobot(ParameterSet p) : Robot(p)
{
    private const double LongestStop = 60;

    private static readonly Interval Lag = new(0.001, 10), Rate = new(0, 100), Change = new(0, 1e6);

    public TrackedVehicle Vehicle { get; } = new()
    {
        TimeStep = p.Real("robot.time_step", "Seconds in a step of a plan.", new(0.001, 1)).Value,
        Shape = FootprintParameters.Read(p),
        Margin = p.Real("robot.margin", "Metres kept clear round the footprint.", new(0, 10)).Value,
        MarginTime = p.Real("robot.margin_time", "The margin grows by the distance covered in this many seconds.", new(0, 10)).Value,
        SpeedLag = p.Real("robot.tau_v", "The time constant of the speed, in seconds.", Lag).Value,
        TurnLag = p.Real("robot.tau_omega", "The time constant of the turn rate, in seconds.", Lag).Value,
        MinSpeedCommand = p.Real("robot.min_u_v", "The fastest reverse command, in m/s; 0 forbids reversing.", new(-100, 0)).Value,
        MaxSpeedCommand = p.Real("robot.max_u_v", "The fastest forward command, in m/s.", Rate).Value,
        MaxTurnCommand = p.Real("robot.max_u_omega", "The fastest turn command, in rad/s.", Rate).Value,
        MaxSpeed = p.Real("robot.max_v", "The most m/s that the vehicle is made to settle at.", Rate).Value,
        MaxTurnRate = p.Real("robot.max_omega", "The most rad/s that it is made to settle at.", Rate).Value,
        Rates = new RateLimits(
            p.Real("robot.max_acceleration", "The most that the speed may grow, in m/s²; 0 is no limit.", Change).Value,
            p.Real("robot.max_deceleration", "The hardest braking, in m/s², as a positive number; 0 is no limit.", Change).Value,
            p.Real("robot.max_angular_acceleration", "The most that the turn rate may change, in rad/s²; 0 is no limit.", Change).Value),
        SpeedWeight = p.Real("reward.v_weight", "The cost of a squared departure from the driver's speed.", Interval.Positive).Value,
        TurnWeight = p.Real("reward.omega_weight", "The cost of a squared departure from the driver's turn rate.", Interval.Positive).Value,
        DetourReach = p.Real("teleop.detour_reach", "Vehicle lengths that a way round may reach ahead; 0 is none.", new(0, 50)).Value,
        SpeedLimits = ReadSpeedLimits(p),
    };

    /// <summary>The horizon is at least as long as a stop from full speed.</summary>
    public override PlannerOptions Planner => field ??=
        base.Planner with { Horizon = Math.Max(base.Planner.Horizon, (int)Math.Ceiling((RampSeconds / Vehicle.TimeStep) - 1e-9)) };

    /// <summary><c>cmd_vel</c> changes only on a beat, so there is one for each step of a plan.</summary>
    public override LoopSettings Loop => field ??= base.Loop with { WatchPeriod = Math.Min(base.Loop.WatchPeriod, Vehicle.TimeStep) };

    public override int? ObeyBranch => TrackedModel.ObeyBranch;

    public double DriverTimeout { get; } = p.Real("teleop.timeout", "Seconds without a command before a stop.", Interval.Positive).Value;

    public bool IsDriverStamped { get; } = p.Flag("teleop.stamped", "cmd_vel_teleop is a TwistStamped, not a Twist.", readOnly: true).Value;

    public bool IsOutputStamped { get; } = p.Flag("cmd_vel.stamped", "cmd_vel is a TwistStamped, not a Twist.", readOnly: true).Value;

    public bool Adapts { get; } =
        p.Flag("controller.adapts", "The tracking controller estimates and publishes adaptation.", readOnly: true).Value;

    public TrackedScenario Scenario { get; } = new(p);

    public override RobotViews Views => new TrackedViews(this);

    public override Polygon Outline => Vehicle.Shape;

    public override double OutlineMargin => Vehicle.Margin;

    public override double StoppingReach => Vehicle.Shape.Radius + Vehicle.Margin
        + (Vehicle.Fastest.Speed * ((Planner.Horizon * Vehicle.TimeStep) + (RampSeconds / 2) + Vehicle.SpeedLag));

    public TrackedTrial Trial { get; } = new(p);

    /// <summary>From the fastest command to zero, and one lag more; 0 without a limit on braking.</summary>
    private double RampSeconds => !Vehicle.Rates.SlowsStop ? 0
        : Vehicle.Rates.SecondsToStop(Vehicle.Fastest) is var seconds && seconds <= LongestStop ? seconds + Vehicle.SpeedLag
        : throw new BadInputException(
            $"a stop from the fastest command would take {seconds:F0} s, and the limit is {LongestStop}: raise robot.max_deceleration and "
            + "robot.max_angular_acceleration, or lower robot.max_u_v, robot.min_u_v and robot.max_u_omega");

    public static BodyState Describe(TrackedState state, double sidewaysSpeed = 0) =>
        BodyState.FromBodyTwist(Poses.From(state.Pose), new Twist(new(state.Speed, sidewaysSpeed, 0), new(0, 0, state.Turn)));

    public override Model CreateModel() => new TrackedModel(Vehicle);

    public override RobotMapping Connect(NodeInputs inputs) => new TrackedMapping(inputs);

    public override SimulatedRobot Simulate(SimWorld world) => new SimulatedTrackedVehicle(this, world);

    public override BodyState Describe(int body, ReadOnlySpan<double> state) => Describe(TrackedState.From(state));

    public override void Stop(Model model, ReadOnlySpan<double> state, double time, Span<double> input) =>
        Steer(model, TrackedModel.BrakeBranch, state, time, input);

    public override void Predict(Model model, Span<double> state, ReadOnlySpan<double> input, double time, double seconds)
    {
        DriveGains gains = ((TrackedModel)model).Gains;
        Vehicle.MotionOver(seconds)
            .Advance(TrackedState.From(state), gains.Apply(new Drive(input[0], input[1])), gains.SideSlip)
            .CopyTo(state);
    }

    private static SpeedLimit[] ReadSpeedLimits(ParameterSet p)
    {
        // Each limit has a distance field of its own, as large as the map's.
        const int Most = 4;
        const string Name = "robot.speed_limits";
        double[] pairs =
            p.Reals(Name, "Pairs of a cost in the hazard map and the most m/s on it.", groupOf: 2, range: Rate, readOnly: true).Value;
        int threshold = new InputSettings(p).HazardRule.Threshold;
        return pairs.Length > 2 * Most ? throw new BadInputException($"{Name} may have {Most} pairs, but has {pairs.Length / 2}") :
        [
            .. pairs.Chunk(2).Select(pair => double.IsInteger(pair[0]) && pair[0] >= 1 && pair[0] < threshold
                ? new SpeedLimit((int)pair[0], pair[1])
                : throw new BadInputException(
                    $"{Name}: a cost must be a whole number from 1 to below hazards.threshold ({threshold}), not {pair[0]}")),
        ];
    }
}
