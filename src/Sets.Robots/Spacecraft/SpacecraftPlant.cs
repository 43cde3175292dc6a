using static Sets.Robots.Spacecraft.Formation;

namespace Sets.Robots.Spacecraft;

/// <summary>
/// The simulated pair and target: finer steps than the planner's, and every mass, thruster, spring and damper off its nominal value.
/// </summary>
internal sealed class SpacecraftPlant(SpacecraftPair pair, double[] start, Noise noise)
{
    private const double FineStep = 0.005, PositionNoise = 0.002, VelocityNoise = 0.001;

    private readonly double[] _state = [.. start];

    private readonly TetherDynamics _dynamics = new(pair with
    {
        CraftMass = noise.Perturb(pair.CraftMass),
        NodeMass = noise.Perturb(pair.NodeMass),
        TargetMass = noise.Perturb(pair.TargetMass),
        Effectiveness = (noise.Perturb(pair.Effectiveness.Craft0), noise.Perturb(pair.Effectiveness.Craft1)),
        Segment = (pair.Segment.Length, noise.Perturb(pair.Segment.Stiffness), noise.Perturb(pair.Segment.Damping)),
        Contact = (noise.Perturb(pair.Contact.Stiffness), noise.Perturb(pair.Contact.Damping)),
    });

    public ReadOnlySpan<double> State => _state;

    /// <summary>The craft and the target, with noise. The nodes are zero: nothing measures them.</summary>
    public double[] Measure() =>
        [
            .. _state.Select(
                (value, i) => Measured.Contains(i / BodySize) ? noise.Measure(value, i % BodySize < Vx ? PositionNoise : VelocityNoise) : 0
            ),
        ];

    public void Advance(ReadOnlySpan<double> thrust, double seconds)
    {
        int steps = (int)Math.Ceiling(seconds / FineStep);
        for (int step = 0; step < steps; step++)
        {
            _dynamics.Advance(_state, thrust, seconds / steps);
        }
    }
}
