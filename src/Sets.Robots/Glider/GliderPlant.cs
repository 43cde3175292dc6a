using static Sets.Robots.Aircraft.RigidBody;

namespace Sets.Robots.Glider;

/// <summary>
/// The simulated glider: finer steps than the planner's, and its mass, inertia, lift, drag, surfaces and thermals all off.
/// </summary>
internal sealed class GliderPlant(Aerosonde airframe, AirColumn[] columns, double[] start, Noise noise)
{
    private const double FineStep = 0.0025;

    /// <summary>The standard deviations of position, velocity, attitude and body rates.</summary>
    private static readonly double[] SensorNoise = [0.5, 0.1, 0.005, 0.005];

    private readonly GliderDynamics _dynamics = new(
        airframe with
        {
            Body = Aerosonde.BodyOf(noise.Perturb(1), noise.Perturb(1)),
            DragFactor = noise.Perturb(airframe.DragFactor),
            LiftFactor = noise.Perturb(airframe.LiftFactor),
            Effectiveness = (noise.Perturb(1), noise.Perturb(1), noise.Perturb(1)),
        },
        [.. columns.Select(column => column with { Speed = noise.Perturb(column.Speed) })]);

    private double[] _state = start[..StateCount], _after = new double[StateCount];

    public ReadOnlySpan<double> State => _state;

    /// <summary>The downward speed over the last step.</summary>
    public double Sink { get; private set; }

    public bool IsInThermal => _dynamics.Updraft<Scalar>(_state[North], _state[East]).Value > 0;

    public double[] Measure() => [.. _state.Select((value, i) => noise.Measure(value, SensorNoise[i / 3]))];

    public void Advance(ReadOnlySpan<double> surfaces, double seconds)
    {
        int steps = (int)Math.Ceiling(seconds / FineStep);
        double down = _state[Down];
        for (int step = 0; step < steps; step++)
        {
            _dynamics.Advance(Scalar.Of(_state), Scalar.Of(surfaces), seconds / steps, Scalar.Of(_after.AsSpan()));
            (_state, _after) = (_after, _state);
        }

        Sink = (_state[Down] - down) / seconds;
    }
}
