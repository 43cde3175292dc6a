using Sets.Planning;
using Sets.Robots.Hazards;

namespace Sets.Robots.Tracked;

/// <summary>The constants of a tracked vehicle. config/tracked_vehicle.yaml explains each, and has the defaults.</summary>
internal sealed record TrackedVehicle
{
    public required double TimeStep { get; init; }

    public required Polygon Shape { get; init; }

    public double Length => Shape.Length;

    public double Width => Shape.Width;

    public required double Margin { get; init; }

    public required double MarginTime { get; init; }

    public required double SpeedLag { get; init; }

    public required double TurnLag { get; init; }

    public required double MinSpeedCommand { get; init; }

    public required double MaxSpeedCommand { get; init; }

    public required double MaxTurnCommand { get; init; }

    public required double MaxSpeed { get; init; }

    public required double MaxTurnRate { get; init; }

    public required double SpeedWeight { get; init; }

    public required double TurnWeight { get; init; }

    public RateLimits Rates { get; init; }

    public double DetourReach { get; init; }

    public IReadOnlyList<SpeedLimit> SpeedLimits { get; init; } = [];

    /// <summary>The fastest that it is ever commanded, either way.</summary>
    public Drive Fastest => new(Math.Max(MaxSpeedCommand, -MinSpeedCommand), MaxTurnCommand);

    public TrackedMotion MotionOver(double seconds) => new(seconds, SpeedLag, TurnLag, Rates);

    /// <summary>What the margin grows by in a state: the way that the farther end of the vehicle covers in the margin's time.</summary>
    public double MarginFor(in TrackedState state) =>
        MarginTime * (Math.Abs(state.Speed) + (Math.Max(Shape.Front, -Shape.Back) * Math.Abs(state.Turn)));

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
}

/// <summary>A forward speed and a turn rate: a driver's command, or the vehicle's input.</summary>
internal readonly record struct Drive(double Speed, double Turn)
{
    /// <summary>Both axes scaled alike until they are within limits. An axis whose limit is zero is dropped, and scales nothing.</summary>
    public Drive ScaledInto(double leastSpeed, double mostSpeed, double mostTurn)
    {
        double speed = Math.Clamp(Speed, leastSpeed, mostSpeed), turn = Math.Clamp(Turn, -mostTurn, mostTurn);
        double bySpeed = speed == 0 ? 1 : speed / Speed, byTurn = turn == 0 ? 1 : turn / Turn;
        return bySpeed < byTurn ? new(speed, turn * (bySpeed / byTurn)) : new(speed * (byTurn / bySpeed), turn);
    }
}

/// <summary>The paper's adaptation: an input u makes the vehicle settle at [[1 + a₁, a₂], [a₃, 1 + a₄]]·u.</summary>
internal readonly record struct DriveGains(double A1, double A2, double A3, double A4)
{
    /// <summary>
    /// Metres that it slides to its left for each metre driven. The paper has none, and its four gains cannot express it.
    /// </summary>
    public double SideSlip { get; init; }

    public bool IsSingular => Math.Abs(Determinant) < 1e-6;

    private double Determinant => ((1 + A1) * (1 + A4)) - (A2 * A3);

    public Drive Apply(Drive input) => new(((1 + A1) * input.Speed) + (A2 * input.Turn), (A3 * input.Speed) + ((1 + A4) * input.Turn));

    /// <summary>The input that settles at a velocity. It is not finite if the gains are singular.</summary>
    public Drive Invert(Drive settled) => new(
        (((1 + A4) * settled.Speed) - (A2 * settled.Turn)) / Determinant, (((1 + A1) * settled.Turn) - (A3 * settled.Speed)) / Determinant);

    /// <summary><see cref="Apply(Drive)"/> in lanes.</summary>
    public (T Speed, T Turn) Apply<T>(ReadOnlySpan<T> input)
        where T : unmanaged, ILane<T> => ((input[0] * (1 + A1)) + (input[1] * A2), (input[0] * A3) + (input[1] * (1 + A4)));
}

/// <summary>The state, in the order of the model's coordinates.</summary>
internal readonly record struct TrackedState(double X, double Y, double Yaw, double Speed, double Turn)
{
    public PlanarPose Pose => new(X, Y, Yaw);

    public Drive Velocity => new(Speed, Turn);

    public static TrackedState From(ReadOnlySpan<double> state) => new(state[0], state[1], state[2], state[3], state[4]);

    public void CopyTo(Span<double> state) => (state[0], state[1], state[2], state[3], state[4]) = (X, Y, Yaw, Speed, Turn);
}
