using Sets.Planning;
using Sets.Robots.Aircraft;
using Sets.Robots.Glider;
using static Sets.Robots.Aircraft.RigidBody;

namespace Sets.Robots.Tests.Glider;

public class GliderTests
{
    private static readonly Ned Target = new(0, 0, -200);

    /// <summary>The ends are those of twenty steps of the benchmark's independent definition: in still air, and in the thermal.</summary>
    [Theory]
    [InlineData(
        new[] { 10, -20, -400, 28, 1.5, -6, 0.4, -0.2, 2.5, 0.3, -0.1, 0.2 },
        new[] { 0.1, -0.2, 0.3 },
        new[] { 4.965126787, -17.23748253, -399.8568962, 27.03223463, 5.653937498, -7.68622934,
            0.125685224, -0.2873230607, 2.408785352, -2.313831679, -0.5563560439, -0.4195696343 })]
    [InlineData(
        new[] { -1000, -900, -300, 35, -14, 4, -1, 0.5, -7, -0.5, 0.4, 0.1 },
        new[] { -0.5, 0.5, 0 },
        new[] { -995.5425205, -906.0226346, -302.038576, 38.64985044, 1.85223157, -9.286663267,
            -0.2116557163, 0.1259911774, -7.253856525, 2.951381924, -0.02306157933, -3.708940213 })]
    public void The_benchmark_steps_as_it_is_defined(double[] start, double[] input, double[] end)
    {
        var model = new GliderModel(new GliderSettings());
        double[] state = [.. start, GliderModel.NeverSeen], after = new double[state.Length];
        for (int step = 0; step < 20; step++)
        {
            model.TryStep(state, input, 0, after);
            (state, after) = (after, state);
        }

        Assert.Equal(end, state[..StateCount], (a, b) => Math.Abs(a - b) < 1e-6);
    }

    [Theory]
    [InlineData(0)]
    [InlineData(6)]
    [InlineData(-2)]
    public void A_trimmed_glide_is_steady_and_rises_with_the_air(double updraft)
    {
        var airframe = new Aerosonde();
        (double alpha, double descent) = airframe.Trim(25);
        (double sin, double cos) = Math.SinCos(alpha - descent);
        double[] start =
        [
            0,
            0,
            -300,
            (25 * Math.Cos(alpha)) + (updraft * sin),
            0,
            (25 * Math.Sin(alpha)) - (updraft * cos),
            0,
            alpha - descent,
            0,
            0,
            0,
            0,
        ];
        var plant = new GliderPlant(airframe, [new AirColumn(0, 0, 1e4, updraft)], start, new Noise(0, 0, 0));
        plant.Advance([airframe.TrimElevator<Scalar>(25, 1, 0).Value, 0, 0], 20);
        Assert.InRange(25 * Math.Sin(descent), 2, 2.4);
        Assert.Equal((25 * Math.Sin(descent)) - updraft, plant.Sink, 0.05);
        Assert.Equal(start[U], plant.State[U], 0.2);
    }

    [Fact]
    public void In_still_air_no_deflection_gains_energy()
    {
        var dynamics = new GliderDynamics(new Aerosonde(), []);
        var noise = new Noise(1, 0, 0);
        static double Energy(double[] x) => (((x[U] * x[U]) + (x[V] * x[V]) + (x[W] * x[W])) / 2) - (Aerosonde.Gravity * x[Down]);
        for (int trial = 0; trial < 200; trial++)
        {
            double[] state =
            [
                0,
                0,
                -300,
                noise.Uniform(20, 40),
                0,
                noise.Uniform(-2, 4),
                .. Enumerable.Range(0, 6).Select(_ => noise.Uniform(-1, 1)),
            ];
            double[] input = [noise.Uniform(-0.5, 0.5), noise.Uniform(-0.5, 0.5), noise.Uniform(-0.5, 0.5)], after = new double[StateCount];
            dynamics.Advance(Scalar.Of(state), Scalar.Of(input), 1e-4, Scalar.Of(after.AsSpan()));
            Assert.True(Energy(after) < Energy(state));
        }
    }

    [Theory]
    [InlineData(-99, 0, 0, true)]
    [InlineData(-101, 0, 0, false)]
    [InlineData(-50, 28, 0, true)]
    [InlineData(-50, 30, 0, false)]
    [InlineData(50, 0, 0, false)]
    [InlineData(50, 0, 7 * Math.PI, true)]
    public void The_camera_sees_within_its_cone(double north, double east, double heading, bool sees) =>
        Assert.Equal(sees, new Camera(100, Math.PI / 6).Sees([north, east, -200, 25, 0, 0, 0, 0, heading, 0, 0, 0], Target));

    [Fact]
    public void Circling_a_target_is_one_visit_and_a_return_needs_a_climb()
    {
        var log = new FlightLog(new GliderSettings { ConeLength = 100 }, ground: 0);
        void Fly(double north, double height, bool isInThermal = false) =>
            log.Add([north, 0, -height, 25, 0, 0, 0, 0, 0, 0, 0, 0], isInThermal, [Target], 1);
        Array.ForEach([-50, 200, -50, 900, -50], north => Fly(north, 200));
        Assert.Equal((2, 0, 0), (log.Observations, log.Climbs, log.Returns));
        Array.ForEach([100, 130, 160, 300], height => Fly(900, height, isInThermal: true));
        Fly(-50, 200);
        Assert.Equal((3, 1, 1, 100), (log.Observations, log.Climbs, log.Returns, log.LeastHeight));
    }
}
