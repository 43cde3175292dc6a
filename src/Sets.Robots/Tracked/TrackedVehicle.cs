using Sets.Robots.Hazards;

namespace Sets.Robots.Tracked;

/// <summary>The constants of a tracked vehicle. config/tracked_vehicle.yaml explains each, and has the defaults.</summary>
internal sealed record TrackedVehicle
{
    public required double TimeStep { get; init; }

    public required double Length { get; init; }

    public required double Width { get; init; }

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

    /// <summary>The nearest input that the vehicle takes.</summary>
    public Drive Clip(Drive input) =>
        new(Math.Clamp(input.Speed, MinSpeedCommand, MaxSpeedCommand), Math.Clamp(input.Turn, -MaxTurnCommand, MaxTurnCommand));
}

/// <summary>A forward speed and a turn rate: a driver's command, or the vehicle's input.</summary>
internal readonly record struct Drive(double Speed, double Turn);

/// <summary>The paper's adaptation: an input u makes the vehicle settle at [[1 + a₁, a₂], [a₃, 1 + a₄]]·u.</summary>
internal readonly record struct DriveGains(double A1, double A2, double A3, double A4)
{
    public Drive Apply(Drive input) => new(((1 + A1) * input.Speed) + (A2 * input.Turn), (A3 * input.Speed) + ((1 + A4) * input.Turn));
}

/// <summary>The state, in the order of the model's coordinates.</summary>
internal readonly record struct TrackedState(double X, double Y, double Yaw, double Speed, double Turn)
{
    public PlanarPose Pose => new(X, Y, Yaw);

    public static TrackedState From(ReadOnlySpan<double> state) => new(state[0], state[1], state[2], state[3], state[4]);

    public void CopyTo(Span<double> state) => (state[0], state[1], state[2], state[3], state[4]) = (X, Y, Yaw, Speed, Turn);
}
