using static Sets.Robots.Tracked.Indices;

namespace Sets.Robots.Tracked;

/// <summary>The places in the model's state, and in its input.</summary>
internal static class Indices
{
    public const int AtX = 0, AtY = 1, AtYaw = 2, AtSpeed = 3, AtTurn = 4, Forward = 0, Turning = 1;
}

/// <summary>A forward speed and a turn rate: a driver's command, or the vehicle's input.</summary>
internal readonly record struct Drive(double Speed, double Turn)
{
    public static Drive From(ReadOnlySpan<double> input) => new(input[Forward], input[Turning]);

    public static Drive From(Twist twist) => new(twist.Linear.X, twist.Angular.Z);

    public Twist ToTwist() => new(new Vector3(Speed, 0, 0), new Vector3(0, 0, Turn));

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
        where T : unmanaged, ILane<T> =>
            ((input[Forward] * (1 + A1)) + (input[Turning] * A2), (input[Forward] * A3) + (input[Turning] * (1 + A4)));
}

/// <summary>The state, in the order of the model's coordinates.</summary>
internal readonly record struct TrackedState(double X, double Y, double Yaw, double Speed, double Turn)
{
    public PlanarPose Pose => new(X, Y, Yaw);

    public Drive Velocity => new(Speed, Turn);

    public static TrackedState From(ReadOnlySpan<double> state) => new(state[AtX], state[AtY], state[AtYaw], state[AtSpeed], state[AtTurn]);

    public static TrackedState From(BodyState body) =>
        new(body.Planar.X, body.Planar.Y, body.Planar.Yaw, body.BodyTwist.Linear.X, body.BodyTwist.Angular.Z);

    public BodyState Describe(double sidewaysSpeed = 0) =>
        BodyState.OnGround(Pose, new Twist(new(Speed, sidewaysSpeed, 0), new(0, 0, Turn)));

    public void CopyTo(Span<double> state) => ((ReadOnlySpan<double>)[X, Y, Yaw, Speed, Turn]).CopyTo(state);
}
