using static Sets.Robots.Spacecraft.Formation;

namespace Sets.Robots.Spacecraft;

/// <summary>
/// Seven point masses in the plane. A tether segment only pulls, with k·(l − l₀) + c·l̇; a node inside the target only pushes, with
/// k·(r − d) − c·ḋ. Every force has its opposite, so only thrust changes the momentum.
/// </summary>
internal sealed class TetherDynamics(SpacecraftPair pair)
{
    /// <summary>
    /// The longest step h that is safely stable. Semi-implicit Euler needs ω²h² + 2γh &lt; 4, and the fastest motion is that of a node
    /// between two segments and on the target.
    /// </summary>
    public double StableStep { get; } = 0.85 * LongestStep(
        ((4 * pair.Segment.Stiffness) + pair.Contact.Stiffness) / Lightest(pair),
        ((4 * pair.Segment.Damping) + pair.Contact.Damping) / Lightest(pair));

    public void Advance(Span<double> state, ReadOnlySpan<double> thrust, double seconds) =>
        Advance(Scalar.Of(state), Scalar.Of(thrust), seconds);

    /// <summary>Moves <paramref name="state"/> on under a held thrust, in as many steps as stability takes.</summary>
    public void Advance<T>(Span<T> state, ReadOnlySpan<T> thrust, double seconds)
        where T : unmanaged, ILane<T>
    {
        int steps = (int)Math.Ceiling(seconds / StableStep);
        double step = seconds / steps, perNode = step / pair.NodeMass, perCraft = step / pair.CraftMass;
        Span<Planar<T>> forces = stackalloc Planar<T>[BodyCount];
        for (int k = 0; k < steps; k++)
        {
            forces.Clear();
            forces[Craft0] = new Planar<T>(thrust[0], thrust[1]) * pair.Effectiveness.Craft0;
            forces[Craft1] = new Planar<T>(thrust[2], thrust[3]) * pair.Effectiveness.Craft1;
            AddTension(state, forces);
            AddContact(state, forces);
            for (int body = 0; body < BodyCount; body++)
            {
                Span<T> x = state.Slice(body * BodySize, BodySize);
                T perForce = body == Target ? step / pair.TargetMass : body < FirstNode ? perCraft : perNode;
                x[Vx] = T.MultiplyAdd(forces[body].X, perForce, x[Vx]);
                x[Vy] = T.MultiplyAdd(forces[body].Y, perForce, x[Vy]);
                x[X] = T.MultiplyAdd(x[Vx], step, x[X]);
                x[Y] = T.MultiplyAdd(x[Vy], step, x[Y]);
            }
        }
    }

    private static double Lightest(SpacecraftPair pair) => Math.Min(pair.NodeMass, Math.Min(pair.CraftMass, pair.TargetMass));

    private static double LongestStep(double omegaSquared, double gamma) => 4 / (gamma + Math.Sqrt((gamma * gamma) + (4 * omegaSquared)));

    [MethodImpl(MethodImplOptions.NoInlining)]
    private void AddTension<T>(ReadOnlySpan<T> state, Span<Planar<T>> forces)
        where T : unmanaged, ILane<T>
    {
        (double natural, double stiffness, double damping) = pair.Segment;
        for (int link = 0; link < Segments; link++)
        {
            int a = Chain[link], b = Chain[link + 1];
            Planar<T> span = Position(state, b) - Position(state, a);
            T length = span.Length, inverse = 1 / length, rate = span.Dot(Velocity(state, b) - Velocity(state, a)) * inverse;
            Planar<T> pull = span * ((length > natural) & (T.Max(((length - natural) * stiffness) + (rate * damping), 0) * inverse));
            forces[a] += pull;
            forces[b] -= pull;
        }
    }

    [MethodImpl(MethodImplOptions.NoInlining)]
    private void AddContact<T>(ReadOnlySpan<T> state, Span<Planar<T>> forces)
        where T : unmanaged, ILane<T>
    {
        double radius = pair.TargetRadius;
        (double stiffness, double damping) = pair.Contact;
        for (int node = FirstNode; node <= LastNode; node++)
        {
            Planar<T> offset = Position(state, node) - Position(state, Target);
            T touches = offset.Dot(offset) < radius * radius;
            if (Lane.Any(touches))
            {
                T distance = offset.Length,
                    inverse = 1 / distance,
                    rate = offset.Dot(Velocity(state, node) - Velocity(state, Target)) * inverse;
                Planar<T> push = offset * (touches & (T.Max(((radius - distance) * stiffness) - (rate * damping), 0) * inverse));
                forces[node] += push;
                forces[Target] -= push;
            }
        }
    }
}
