using static Sets.Robots.Aircraft.RigidBody;

namespace Sets.Robots.Quadrotor;

/// <summary>
/// The paper's way to gather data, on the simulated plant: track polynomials between random points, in and out of a column.
/// </summary>
internal static class CalibrationFlight
{
    /// <summary>Five, as in the paper. The speeds, in m/s, are chosen; the column's edge supplies those between.</summary>
    public static IReadOnlyList<double> FanSettings { get; } = [-8, -4, 4, 8, 12];

    /// <summary>The flight as its sensors saw it.</summary>
    public static IEnumerable<FlightRow> Fly(Airframe airframe, double bandwidth, double fanSetting, double seconds, Noise noise)
    {
        var fans = new FanArray([new AirColumn(0, 0, 1, fanSetting)]);
        var plant = new QuadrotorPlant(airframe, fans, default, noise);
        var autopilot = new Autopilot(airframe, bandwidth, plant.HoverThrust);
        var course = new Noise((int)(1000 * (fanSetting + noise.Uniform(100, 1000))), 0, 0);
        Ned from = default, to = default;
        double begun = 0, duration = 0;
        for (int step = 0; step * QuadrotorPlant.Step < seconds; step++)
        {
            double time = step * QuadrotorPlant.Step;
            if (time >= begun + duration)
            {
                from = to;
                to = new Ned(course.Uniform(-1.3, 1.3), course.Uniform(-1.3, 1.3), course.Uniform(-1, 1));
                begun = time;
                duration = course.Uniform(1, 1.4) * ShortestLeg(airframe, (to - from).Length);
            }

            (double[] planned, double[] plannedInput) = Reference(airframe, from, to - from, (time - begun) / duration, duration);
            double[] measured = plant.Measure(), input = autopilot.Control(measured, planned, plannedInput);
            yield return new FlightRow(time, measured, input, fans.SpeedAt(measured));
            plant.Advance(input);
        }
    }

    /// <summary>The polynomial's snap peaks at 840·d/T⁴. This keeps the torque that it takes within the airframe's.</summary>
    private static double ShortestLeg(Airframe airframe, double distance) =>
        Math.Max(Math.Pow(840 * distance / (Airframe.Gravity * airframe.TiltAcceleration), 0.25), 1);

    /// <summary>The state and input, for small angles, at a share s of a leg along 35s⁴ − 84s⁵ + 70s⁶ − 20s⁷.</summary>
    private static (double[] State, double[] Input) Reference(Airframe airframe, Ned from, Ned leg, double share, double duration)
    {
        double[] polynomial = [0, 0, 0, 0, 35, -84, 70, -20];
        var derivatives = new Ned[5];
        for (int order = 0; order < derivatives.Length; order++)
        {
            derivatives[order] = leg * polynomial.Select((factor, power) => factor * Math.Pow(share, power)).Sum();
            polynomial = [.. polynomial.Select((factor, power) => factor * power / duration).Skip(1)];
        }

        const double G = Airframe.Gravity;
        Ned at = from + derivatives[0];
        Ned velocity = derivatives[1];
        Ned tilt = derivatives[2] * (1 / G);
        Ned rate = derivatives[3] * (1 / G);
        Ned turn = derivatives[4] * (1 / G);
        double[] state = [at.North, at.East, at.Down, 0, 0, 0, tilt.East, -tilt.North, 0, rate.East, -rate.North, 0];
        var body = new Attitude<Scalar>(Scalar.Of(state)).WorldToBody(velocity.North, velocity.East, velocity.Down);
        (state[U], state[V], state[W]) = (body.X.Value, body.Y.Value, body.Z.Value);
        return (
            state,
            [airframe.Weight * (new Ned(0, 0, 1) - tilt).Length, airframe.Inertia.X * turn.East, -airframe.Inertia.Y * turn.North, 0]);
    }
}
