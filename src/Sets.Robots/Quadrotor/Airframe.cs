namespace Sets.Robots.Quadrotor;

/// <summary>A quadrotor's constants, in SI units. The inputs are the total thrust and the torques about forward, right and down.</summary>
internal sealed record Airframe(Declarations P)
{
    public const double Gravity = 9.81;

    public const int Thrust = 0, RollTorque = 1, PitchTorque = 2, YawTorque = 3, InputCount = 4;

    private static readonly Interval Limit = new(0, 1e5);

    public static IReadOnlyList<string> InputNames { get; } = ["thrust", "tau_x", "tau_y", "tau_z"];

    public double Mass { get; init; } = P.Real("robot.mass", "Kilograms.", new(0.001, 1000));

    public (double X, double Y, double Z) Inertia { get; init; } =
        P.Reals("robot.inertia", "About the roll, pitch and yaw axes, in kg·m².", 3, range: new(1e-7, 1e3)) is var j
            ? (j[0], j[1], j[2])
            : default;

    public double MaxThrust { get; init; } = P.Real("robot.max_thrust", "Of all rotors together, in newtons.", Limit);

    public double MaxTiltTorque { get; init; } = P.Real("robot.max_tilt_torque", "In roll and in pitch, in N·m.", Limit);

    public double MaxYawTorque { get; init; } = P.Real("robot.max_yaw_torque", "In N·m.", Limit);

    public double Weight => Mass * Gravity;

    /// <summary>The angular acceleration that both tilt axes can reach. It sets how fast any feedback on attitude may be.</summary>
    public double TiltAcceleration => MaxTiltTorque / Math.Max(Inertia.X, Inertia.Y);

    public RigidBody CreateBody() => new(Mass, Inertia.X, Inertia.Y, Inertia.Z);

    /// <summary>An input's limits, when a share of its range on either side of hover is kept in reserve.</summary>
    public (double Min, double Max) Limits(int input, double reserve = 0)
    {
        double hover = Math.Min(Weight, MaxThrust), torque = (1 - reserve) * (input == YawTorque ? MaxYawTorque : MaxTiltTorque);
        return input == Thrust ? (reserve * hover, double.Lerp(MaxThrust, hover, reserve)) : (-torque, torque);
    }
}

/// <summary>What an estimator has found: the share of the commanded thrust that acts, and a steady force in newtons.</summary>
internal readonly record struct Trim(double ThrustEffectiveness, Ned ForceBias)
{
    public static Trim Nominal { get; } = new(1, default);
}
