using System.Runtime.InteropServices;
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
        double step = seconds / steps, perNode = step / pair.NodeMass, perCraft = step / pair.CraftMass, perTarget = step / pair.TargetMass;
        Planar<T> first = new Planar<T>(thrust[0], thrust[1]) * (pair.Effectiveness.Craft0 * perCraft);
        Planar<T> second = new Planar<T>(thrust[2], thrust[3]) * (pair.Effectiveness.Craft1 * perCraft);
        Span<Planar<T>> pulls = stackalloc Planar<T>[Segments];
        Span<Body<T>> bodies = MemoryMarshal.Cast<T, Body<T>>(state)[..BodyCount];
        for (int k = 0; k < steps; k++)
        {
            FindPulls<T>(bodies, pulls);
            Planar<T> onTarget = MoveNodes<T>(bodies, pulls, perNode, step);
            bodies[Craft0].Move(first + (pulls[0] * perCraft), step);
            bodies[Craft1].Move(second - (pulls[Segments - 1] * perCraft), step);
            bodies[Target].Move(onTarget * perTarget, step);
        }
    }

    private static double Lightest(SpacecraftPair pair) => Math.Min(pair.NodeMass, Math.Min(pair.CraftMass, pair.TargetMass));

    private static double LongestStep(double omegaSquared, double gamma) => 4 / (gamma + Math.Sqrt((gamma * gamma) + (4 * omegaSquared)));

    /// <summary>Writes each segment's force on the body at its first end.</summary>
    [MethodImpl(MethodImplOptions.NoInlining)]
    private void FindPulls<T>(ReadOnlySpan<Body<T>> bodies, Span<Planar<T>> pulls)
        where T : unmanaged, ILane<T>
    {
        T natural = pair.Segment.Length, stiffness = pair.Segment.Stiffness, damping = pair.Segment.Damping;
        for (int link = 0; link < Segments; link++)
        {
            ref readonly Body<T> a = ref bodies[Chain[link]], b = ref bodies[Chain[link + 1]];
            Planar<T> span = b.Position - a.Position;
            T length = span.Length, inverse = 1 / length, rate = span.Dot(b.Velocity - a.Velocity) * inverse;
            pulls[link] = span * ((length > natural) & (T.Max(T.MultiplyAdd(rate, damping, (length - natural) * stiffness), 0) * inverse));
        }
    }

    /// <returns>The nodes' force on the target.</returns>
    [MethodImpl(MethodImplOptions.NoInlining)]
    private Planar<T> MoveNodes<T>(Span<Body<T>> bodies, ReadOnlySpan<Planar<T>> pulls, double perForce, double step)
        where T : unmanaged, ILane<T>
    {
        T radius = pair.TargetRadius;
        Planar<T> onTarget = default;
        ref readonly Body<T> target = ref bodies[Target];
        for (int link = 1; link < Segments; link++)
        {
            ref Body<T> node = ref bodies[FirstNode + link - 1];
            Planar<T> force = pulls[link] - pulls[link - 1], offset = node.Position - target.Position;
            T touches = offset.Dot(offset) < radius * radius;
            if (Lane.Any(touches))
            {
                T distance = offset.Length, inverse = 1 / distance, rate = offset.Dot(node.Velocity - target.Velocity) * inverse;
                T size = ((radius - distance) * pair.Contact.Stiffness) - (rate * pair.Contact.Damping);
                Planar<T> push = offset * (touches & (T.Max(size, 0) * inverse));
                force += push;
                onTarget -= push;
            }

            node.Move(force * perForce, step);
        }

        return onTarget;
    }

    /// <summary>One body's part of the state.</summary>
    private struct Body<T>
        where T : unmanaged, ILane<T>
    {
        public Planar<T> Position, Velocity;

        [MethodImpl(MethodImplOptions.AggressiveInlining)]
        public void Move(Planar<T> impulse, T seconds)
        {
            Planar<T> velocity = Velocity + impulse;
            Velocity = velocity;
            Position = new(T.MultiplyAdd(velocity.X, seconds, Position.X), T.MultiplyAdd(velocity.Y, seconds, Position.Y));
        }
    }
}
