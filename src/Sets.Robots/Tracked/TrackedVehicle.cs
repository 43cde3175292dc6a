namespace Sets.Robots.Tracked;

/// <summary>The constants of a tracked vehicle. config/tracked_vehicle.yaml has the defaults.</summary>
internal sealed class TrackedVehicle(Declarations p)
{
    private static readonly Interval Lag = new(0.001, 10), Rate = new(0, 100), Change = new(0, 1e6);

    public double TimeStep { get; } = p.Real("robot.time_step", "Seconds in a step of a plan.", new(0.001, 1));

    public Polygon Shape { get; } = p.Footprint();

    public double Length => Shape.Length;

    public double Width => Shape.Width;

    public double Margin { get; } = p.Real("robot.margin", "Metres kept clear round the footprint.", new(0, 10));

    public double MarginTime { get; } =
        p.Real("robot.margin_time", "The margin grows by the distance covered in this many seconds.", new(0, 10));

    public double SpeedLag { get; } = p.Real("robot.tau_v", "The time constant of the speed, in seconds.", Lag);

    public double TurnLag { get; } = p.Real("robot.tau_omega", "The time constant of the turn rate, in seconds.", Lag);

    public double MinSpeedCommand { get; } =
        p.Real("robot.min_u_v", "The fastest reverse command, in m/s; 0 forbids reversing.", new(-100, 0));

    public double MaxSpeedCommand { get; } = p.Real("robot.max_u_v", "The fastest forward command, in m/s.", Rate);

    public double MaxTurnCommand { get; } = p.Real("robot.max_u_omega", "The fastest turn command, in rad/s.", Rate);

    public double MaxSpeed { get; } = p.Real("robot.max_v", "The most m/s that the vehicle is made to settle at.", Rate);

    public double MaxTurnRate { get; } = p.Real("robot.max_omega", "The most rad/s that it is made to settle at.", Rate);

    public double SpeedWeight { get; } =
        p.Real("reward.v_weight", "The cost of a squared departure from the driver's speed.", Interval.Positive);

    public double TurnWeight { get; } =
        p.Real("reward.omega_weight", "The cost of a squared departure from the driver's turn rate.", Interval.Positive);

    public RateLimits Rates { get; } = new(
        p.Real("robot.max_acceleration", "The most that the speed may grow, in m/s²; 0 is no limit.", Change),
        p.Real("robot.max_deceleration", "The hardest braking, in m/s², as a positive number; 0 is no limit.", Change),
        p.Real("robot.max_angular_acceleration", "The most that the turn rate may change, in rad/s²; 0 is no limit.", Change));

    public double DetourReach { get; } =
        p.Real("teleop.detour_reach", "Vehicle lengths that a way round may reach ahead; 0 is none.", new(0, 50));

    public IReadOnlyList<SpeedLimit> SpeedLimits { get; } = ReadSpeedLimits(p);

    /// <summary>The fastest that it is ever commanded, either way.</summary>
    public Drive Fastest => new(Math.Max(MaxSpeedCommand, -MinSpeedCommand), MaxTurnCommand);

    /// <summary>The fastest that it is made to go ahead, and to turn.</summary>
    public Drive Cruise => new(Math.Min(MaxSpeedCommand, MaxSpeed), Math.Min(MaxTurnCommand, MaxTurnRate));

    /// <summary>What errors of a few percent add to a stop from full speed, in metres.</summary>
    public double Berth => 0.05 * Fastest.Speed * (SpeedLag + TimeStep + (Rates.SecondsToStop(Fastest) / 2));

    public TrackedMotion MotionOver(double seconds) => new(seconds, SpeedLag, TurnLag, Rates);

    /// <summary>What the margin grows by in a state: the way that the farther end of the vehicle covers in the margin's time.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public double MarginFor(in TrackedState state) =>
        MarginTime * (Math.Abs(state.Speed) + (double.MaxNative(Shape.Front, -Shape.Back) * Math.Abs(state.Turn)));

    /// <summary>The nearest input that the vehicle takes.</summary>
    public Drive Clip(Drive input) =>
        new(Math.Clamp(input.Speed, MinSpeedCommand, MaxSpeedCommand), Math.Clamp(input.Turn, -MaxTurnCommand, MaxTurnCommand));

    /// <summary>A driver's command within the limits of both the commands and the motion, on the same curve.</summary>
    public Drive Asked(Drive command) => command.ScaledInto(
        Math.Max(MinSpeedCommand, -MaxSpeed), Math.Min(MaxSpeedCommand, MaxSpeed), Math.Min(MaxTurnCommand, MaxTurnRate));

    /// <summary>The input that drives the curve of a command, as fast as the limits allow; with a dead actuator, the nearest.</summary>
    public Drive ObedientInput(Drive command, DriveGains gains) => gains.IsSingular
        ? NearestInput(command, gains)
        : gains.Invert(command).ScaledInto(MinSpeedCommand, MaxSpeedCommand, MaxTurnCommand);

    /// <summary>
    /// The input that settles nearest to a command, in the reward's weights: the inverse if that is within the limits,
    /// and otherwise by coordinate descent, which survives a dead actuator.
    /// </summary>
    public Drive NearestInput(Drive command, DriveGains gains)
    {
        Drive input = gains.Invert(command);
        if (Math.Abs(input.Speed - Clip(input).Speed) + Math.Abs(input.Turn - Clip(input).Turn) == 0)
        {
            return input;
        }

        input = command;
        for (int round = 0; round < 32; round++)
        {
            input = Clip(input with { Speed = input.Speed + Descent(gains.Apply(new(1, 0))) });
            input = Clip(input with { Turn = input.Turn + Descent(gains.Apply(new(0, 1))) });
        }

        return input;

        double Descent(Drive effect)
        {
            Drive reached = gains.Apply(input);
            double speed = SpeedWeight * effect.Speed, turn = TurnWeight * effect.Turn;
            double curvature = (speed * effect.Speed) + (turn * effect.Turn);
            return curvature < 1e-9 ? 0 : ((speed * (command.Speed - reached.Speed)) + (turn * (command.Turn - reached.Turn))) / curvature;
        }
    }

    private static SpeedLimit[] ReadSpeedLimits(Declarations p)
    {
        // Each limit has a distance field of its own, as large as the map's.
        const int Most = 4;
        const string Name = "robot.speed_limits";
        double[] pairs =
            p.Reals(Name, "Pairs of a cost in the hazard map and the most m/s on it.", groupOf: 2, range: Rate, readOnly: true);
        int threshold = p.HazardThreshold;
        return pairs.Length > 2 * Most ? throw new BadInputException($"{Name} may have {Most} pairs, but has {pairs.Length / 2}") :
        [
            .. pairs.Chunk(2).Select(pair => double.IsInteger(pair[0]) && pair[0] >= 1 && pair[0] < threshold
                ? new SpeedLimit((int)pair[0], pair[1])
                : throw new BadInputException(
                    $"{Name}: a cost must be a whole number from 1 to below hazards.threshold ({threshold}), not {pair[0]}")),
        ];
    }
}
