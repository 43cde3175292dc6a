using System.Runtime.InteropServices;
using Sets.Planning;
using Sets.Planning.Lanes;
using Sets.Robots.Aircraft;
using Sets.Robots.Quadrotor;
using static Sets.Robots.Aircraft.RigidBody;

namespace Sets.Robots.Tests.Quadrotor;

/// <summary>The dynamics against closed forms and conservation laws, and the wind model's parts.</summary>
public class QuadrotorTests
{
    private static readonly Airframe Frame = new(Kinds.Defaults("quadrotor"))
    {
        Mass = 0.6,
        Inertia = (0.0012, 0.0015, 0.002),
        MaxThrust = 12,
        MaxTiltTorque = 0.012,
        MaxYawTorque = 0.002,
    };

    /// <summary>Facing north, a roll to the right goes east and a raised nose goes south. Facing east, they go south and west.</summary>
    [Theory]
    [InlineData(0, 0, 0, 0, 0)]
    [InlineData(0.3, 0, 0, 0, 1)]
    [InlineData(0, 0.3, 0, -1, 0)]
    [InlineData(0.3, 0, Math.PI / 2, -1, 0)]
    [InlineData(0, 0.3, Math.PI / 2, 0, -1)]
    public void A_held_tilt_accelerates_by_g_times_its_tangent(double roll, double pitch, double yaw, double north, double east)
    {
        double[] end = Fly(new(Frame), [0, 0, 0, 0, 0, 0, roll, pitch, yaw, 0, 0, 0], [Frame.Weight / Math.Cos(roll + pitch), 0, 0, 0]);
        Ned expected = new Ned(north, east, 0) * (Airframe.Gravity * Math.Tan(0.3) / 2);
        Assert.Equal(0, (Ned.PositionOf(end) - expected).Length, 1e-9);
    }

    [Theory]
    [InlineData(Airframe.RollTorque, Phi, 0.0012)]
    [InlineData(Airframe.PitchTorque, Theta, 0.0015)]
    [InlineData(Airframe.YawTorque, Psi, 0.002)]
    public void A_torque_turns_its_own_axis(int torque, int angle, double inertia)
    {
        double[] input = new double[Airframe.InputCount];
        input[torque] = 0.001;
        Assert.Equal(0.001 / inertia / 2, Fly(new(Frame), new double[StateCount], input)[angle], 1e-9);
    }

    [Fact]
    public void A_tumbling_body_falls_on_a_parabola_and_keeps_its_angular_momentum()
    {
        static Ned Momentum(double[] x) =>
            Autopilot.VelocityOf([0, 0, 0, 0.0012 * x[P], 0.0015 * x[Q], 0.002 * x[R], .. x[Phi..]]);
        double[] start = [0, 0, 0, 1, -2, 0.5, 0.2, -0.1, 1, 0.6, -0.4, 2], end = Fly(new(Frame), start, [0, 0, 0, 0], steps: 200);
        Assert.Equal(0, (Ned.PositionOf(end) - Autopilot.VelocityOf(start) - new Ned(0, 0, Airframe.Gravity / 2)).Length, 1e-3);
        Assert.Equal(0, (Momentum(end) - Momentum(start)).Length / Momentum(start).Length, 1e-4);
    }

    [Fact]
    public void Adaptation_scales_the_thrust_and_adds_a_force_in_the_world_frame()
    {
        var adapted = new QuadrotorDynamics(Frame, new Trim(0.5, new Ned(0.6, 0, 0)), null, new FanArray([]));
        double[] end = Fly(adapted, [0, 0, 0, 0, 0, 0, 0, 0, 2, 0, 0, 0], [Frame.Weight, 0, 0, 0]);
        Assert.Equal(0, (Ned.PositionOf(end) - new Ned(0.5, 0, Airframe.Gravity / 4)).Length, 1e-9);
    }

    [Theory]
    [InlineData(-8)]
    [InlineData(0)]
    [InlineData(12)]
    public void The_plant_hangs_still_at_its_hover_thrust(double fan)
    {
        var plant = new QuadrotorPlant(Frame, new FanArray([new AirColumn(0, 0, 1, fan)]), default, new Noise(0, 0, 0.1));
        plant.Advance([plant.HoverThrust, 0, 0, 0]);
        Assert.All(plant.State, value => Assert.Equal(0, value, 1e-9));
    }

    [Theory]
    [InlineData(0, 6)]
    [InlineData(0.39, 6)]
    [InlineData(0.61, 0)]
    [InlineData(2, 1)]
    public void The_fan_speed_is_the_sum_of_the_columns_at_a_point(double east, double speed) =>
        Assert.Equal(speed, new FanArray([new(1, 0, 0.5, 6), new(1, 2, 0.5, 4), new(1, 2.1, 0.5, -3)]).SpeedAt([1, east, -50]), 1e-12);

    [Fact]
    public void The_network_gives_in_each_lane_what_its_formula_does()
    {
        var noise = new Noise(1, 0, 0);
        double[] Draw(int count) => [.. Enumerable.Range(0, count).Select(_ => noise.Uniform(-1, 1))];
        static double[] Layer(double[] weights, double[] inputs, double floor) =>
            [.. weights.Chunk(inputs.Length + 1).Select(row => Math.Max(row[^1] + row.Zip(inputs, (w, x) => w * x).Sum(), floor))];
        var model = new WindModel([Draw(8 * 8), Draw(8 * 9), Draw(6 * 9)], (0, 0));
        Lane512[] features = MemoryMarshal.Cast<double, Lane512>(Draw(8 * 8)).ToArray(), outputs = new Lane512[8];
        model.Evaluate<Lane512>([.. features], outputs);
        for (int lane = 0; lane < 8; lane++)
        {
            double[] first = Layer(model.Layers[0], [.. features[..7].Select(feature => Lane.Get(feature, lane))], 0);
            double[] expected = Layer(model.Layers[2], Layer(model.Layers[1], first, 0), double.NegativeInfinity);
            Assert.Equal(expected, outputs[..6].Select(output => Lane.Get(output, lane)), (a, b) => Math.Abs(a - b) < 1e-12);
        }
    }

    [Fact]
    public void A_label_is_the_force_that_the_model_lacks_and_none_spans_a_gap_in_the_log()
    {
        var pushed = new QuadrotorDynamics(Frame, new Trim(1, new Ned(0.3, 0, -1)), null, new FanArray([]));
        double[] input = [Frame.Weight, 0, 0, 0];
        IEnumerable<FlightRow> Log(double from) => Enumerable.Range(0, 26).Select(
            row => new FlightRow(from + (row * 0.01), Fly(pushed, new double[StateCount], input, row * 0.01), input, 5));
        WindSample[] samples = [.. Robots.Quadrotor.FlightLog.Samples(Frame, [.. Log(0), .. Log(7), .. Log(3)])];
        Assert.Equal(6, samples.Length);
        Assert.All(samples, sample => Assert.Equal([0.3, 0, -1, 0, 0, 0], sample.Loads, (a, b) => Math.Abs(a - b) < 1e-9));
    }

    private static double[] Fly(QuadrotorDynamics dynamics, double[] state, double[] input, double seconds = 1, int steps = 20)
    {
        for (int step = 0; step < steps; step++)
        {
            double[] after = new double[StateCount];
            dynamics.Advance(
                Scalar.Of(state), Scalar.Of(input), seconds / steps, Scalar.Of(after.AsSpan()));
            state = after;
        }

        return state;
    }
}
