using static Sets.Robots.Aircraft.RigidBody;
using static Sets.Robots.Quadrotor.Airframe;

namespace Sets.Robots.Quadrotor;

/// <summary>
/// The simulated quadrotor's tracking controller. It adds feedback to a plan's own input: PID on the height, and PID on the position
/// that asks for a tilt, inside PD on the attitude. It knows the nominal airframe, and nothing of the wind.
/// </summary>
/// <param name="airframe">The nominal constants.</param>
/// <param name="bandwidth">Of the position loop, in rad/s. The height loop, which need not wait for a tilt, is twice as fast.</param>
/// <param name="hoverThrust">What it holds in the hover that a flight begins in.</param>
internal sealed class Autopilot(Airframe airframe, double bandwidth, double hoverThrust)
{
    /// <summary>The most that feedback adds to the planned tilt, in radians. With more, the torque saturates and the loop swings.</summary>
    private const double LargestTilt = 0.15;

    /// <summary>The integrators, in m/s².</summary>
    private Ned _integral = new(0, 0, (airframe.Weight - hoverThrust) / airframe.Mass);

    /// <summary>The input for one <see cref="QuadrotorPlant.Step"/>, within the airframe's limits.</summary>
    public double[] Control(ReadOnlySpan<double> measured, ReadOnlySpan<double> planned, ReadOnlySpan<double> plannedInput)
    {
        Ned error = Ned.PositionOf(planned) - Ned.PositionOf(measured), drift = VelocityOf(planned) - VelocityOf(measured);
        double w = bandwidth, z = 2 * bandwidth;
        Ned push = _integral + new Ned(
            (0.3 * w * w * error.North) + (0.8 * w * drift.North),
            (0.3 * w * w * error.East) + (0.8 * w * drift.East),
            (2 * z * z * error.Down) + (2.5 * z * drift.Down));
        Ned growth =
            new Ned(0.03 * w * w * w * error.North, 0.03 * w * w * w * error.East, 0.5 * z * z * z * error.Down) * QuadrotorPlant.Step;
        _integral = new Ned(
            Limit(_integral.North + growth.North, 1), Limit(_integral.East + growth.East, 1), Limit(_integral.Down + growth.Down, Gravity));

        var attitude = new Attitude<Scalar>(Scalar.Of(measured));
        (Scalar ahead, Scalar right) = attitude.WorldToLevel(push.North, push.East);
        double roll = planned[Phi] + Limit(right.Value / Gravity, LargestTilt) - measured[Phi];
        double pitch = planned[Theta] - Limit(ahead.Value / Gravity, LargestTilt) - measured[Theta];
        double yaw = Math.IEEERemainder(planned[Psi] - measured[Psi], Math.Tau);
        double[] input =
        [
            plannedInput[Thrust] - (airframe.Mass * push.Down / Math.Max(attitude.Uprightness.Value, 0.5)),
            plannedInput[RollTorque] + (airframe.Inertia.X * ((6 * w * w * roll) + (4 * w * (planned[P] - measured[P])))),
            plannedInput[PitchTorque] + (airframe.Inertia.Y * ((6 * w * w * pitch) + (4 * w * (planned[Q] - measured[Q])))),
            plannedInput[YawTorque] + (airframe.Inertia.Z * ((0.25 * w * w * yaw) + (w * (planned[R] - measured[R])))),
        ];
        return [.. input.Select((value, j) => Math.Clamp(value, airframe.Limits(j).Min, airframe.Limits(j).Max))];
    }

    /// <summary>
    /// A new plan's thrust includes wind that the integrator has been holding against, or the reverse: this hands it over.
    /// </summary>
    public void HandOver(double oldThrust, double newThrust) => _integral += new Ned(0, 0, (newThrust - oldThrust) / airframe.Mass);

    public static Ned VelocityOf(ReadOnlySpan<double> state)
    {
        var attitude = new Attitude<Scalar>(Scalar.Of(state));
        (Scalar ahead, Scalar right, Scalar down) = attitude.BodyToLevel(state[U], state[V], state[W]);
        (Scalar north, Scalar east) = attitude.LevelToWorld(ahead, right);
        return new Ned(north.Value, east.Value, down.Value);
    }

    private static double Limit(double value, double most) => Math.Clamp(value, -most, most);
}
