using static Sets.Robots.Spacecraft.Formation;

namespace Sets.Robots.Spacecraft;

/// <summary>
/// The pair's own branches, as feedback laws. Before contact no mode moves the target, so the spectrum cannot say where the net should
/// be. Herding can: it turns the net to face along the change of velocity that the target needs, brings it behind the target, and pushes.
/// It knows no hazard and predicts nothing. The search chooses when to herd, and towards what speed.
/// </summary>
internal sealed class Herding(SpacecraftPair pair)
{
    /// <summary>Per second: how fast an error of velocity, and one of position or angle, is taken out.</summary>
    private const double VelocityGain = 1.5, PositionGain = 0.5;

    /// <summary>
    /// The share of a craft's acceleration that an approach counts on for slowing down, and of its speed that a turn takes.
    /// </summary>
    private const double BrakingShare = 0.35, TurnShare = 0.66;

    /// <summary>
    /// Metres between the target and the net while it lines up, and the errors in radians and metres at which it stops pushing.
    /// </summary>
    private const double Standoff = 0.35, WidestAngle = 0.6, WidestMiss = 0.5;

    /// <summary>The net is elastic, so it closes at less than the speed that the target lacks.</summary>
    private const double PushShare = 0.8;

    /// <summary>A lack of this many m/s is too small to turn the net for.</summary>
    private const double Settled = 0.01;

    /// <summary>The velocity to the left for each m/s of a craft's own, and towards the other craft for each of the other's.</summary>
    private static readonly (double Left, double Closing)[] Swerves = [(0, 0.7), (1, 0), (-1, 0), (1, 0.7), (-1, 0.7)];

    private readonly double _braking = BrakingShare * pair.Thrust / pair.CraftMass;

    // Both stop a little short, since a tether that snaps taut would throw a craft past its speed limit.
    private readonly double _width = 0.99 * Segments * pair.Segment.Length, _cruise = 0.9 * pair.PlannedSpeed;

    public static int SwerveCount => Swerves.Length;

    /// <summary>Nulls the velocity of both craft.</summary>
    public void Brake<T>(ReadOnlySpan<T> state, Span<T> thrust)
        where T : unmanaged, ILane<T>
    {
        Fly(state, Craft0, default, thrust);
        Fly(state, Craft1, default, thrust);
    }

    /// <summary>
    /// Brakes while bearing to a side, or while closing up so that the tether drags neither craft on, or both. All that it adds to
    /// braking is in proportion to the speeds, so it too ends at rest.
    /// </summary>
    public void Swerve<T>(int index, ReadOnlySpan<T> state, Span<T> thrust)
        where T : unmanaged, ILane<T>
    {
        (double left, double closing) = Swerves[index];
        foreach ((int craft, int other) in (ReadOnlySpan<(int, int)>)[(Craft0, Craft1), (Craft1, Craft0)])
        {
            Planar<T> chord = Position(state, other) - Position(state, craft);
            Planar<T> inward = chord * (Velocity(state, other).Length * closing / chord.Length);
            Fly(state, craft, (Velocity(state, craft).Left * left) + inward, thrust);
        }
    }

    /// <summary>Herds the target towards a velocity.</summary>
    [MethodImpl(MethodImplOptions.NoInlining)]
    public void Herd<T>(ReadOnlySpan<T> state, Planar<T> wanted, Span<T> thrust)
        where T : unmanaged, ILane<T>
    {
        Planar<T> target = Position(state, Target), chord = Position(state, Craft1) - Position(state, Craft0);
        Planar<T> centre = Position(state, Craft0) + (chord * 0.5) - target, along = chord * (1 / chord.Length);
        Planar<T> pocket = ((Position(state, FirstNode + 1) + Position(state, LastNode - 1)) * 0.5) - target;

        // The face of the net that the target is on. The craft may be past the target, so the middle nodes decide.
        T side = T.Select(pocket.Dot(along.Left) < 0, 1, -1);
        Planar<T> face = along.Left * side;
        (Planar<T> shift, T turn) = Approach(centre, pocket, face, wanted - Velocity(state, Target));
        Planar<T> apart = (chord.Left * (turn * 0.5)) + (along * Closing((_width - chord.Length) * 0.5));
        Planar<T> together = Velocity(state, Target) + shift;
        T spareX = T.Max(_cruise - T.Abs(apart.X), 0), spareY = T.Max(_cruise - T.Abs(apart.Y), 0);
        together = new(T.Min(T.Max(together.X, -spareX), spareX), T.Min(T.Max(together.Y, -spareY), spareY));
        Fly(state, Craft0, together - apart, thrust);
        Fly(state, Craft1, together + apart, thrust);
    }

    /// <summary>The velocity of the point between the craft, and the turn rate about it. All is relative to the target.</summary>
    [MethodImpl(MethodImplOptions.NoInlining)]
    private (Planar<T> Shift, T Turn) Approach<T>(Planar<T> centre, Planar<T> pocket, Planar<T> face, Planar<T> lack)
        where T : unmanaged, ILane<T>
    {
        T size = lack.Length, urgency = Lane.Clamp((size * (1 / Settled)) - 0.5, 0, 1);
        Planar<T> push = (lack * (urgency / size)) + (face * (1 - urgency));
        T angle = Lane.Atan2(push.Dot(face.Left), push.Dot(face)), across = centre.Dot(face.Left);
        T readiness = Lane.Clamp(2 - (T.Max(T.Abs(angle) * (1 / WidestAngle), T.Abs(across) * (1 / WidestMiss)) * 2), 0, 1);

        // Lining up: head for the station behind the target, but turn and close no faster than keeps the target on this face.
        double standoff = pair.TargetRadius + Standoff;
        Planar<T> toStation = (push * -standoff) - centre, lineUp = toStation * (Closing(toStation.Length) / toStation.Length);
        T room = Closing(-standoff - centre.Dot(face)), fastest = TurnShare * _cruise * 2 / _width;
        T turn = T.Min(T.Max(Closing(angle * (_width / 2)) * (2 / _width), -fastest), fastest);
        turn *= T.Min(T.Max(room + (_cruise / 2), 0) / T.Max(turn * across, 1e-9), 1);
        T forward = T.Min(lineUp.Dot(face), room - (turn * across));

        T gap = T.Max(-pocket.Dot(face) - pair.TargetRadius, 0), pushing = (lack.Dot(face) * PushShare) + (urgency * Closing(gap));
        T sideways = (readiness * Closing(-across)) + ((1 - readiness) * lineUp.Dot(face.Left));
        return ((face * ((readiness * pushing) + ((1 - readiness) * forward))) + (face.Left * sideways), turn);
    }

    /// <summary>The speed at which to close a signed distance: in proportion when near, and no more than can be braked.</summary>
    [MethodImpl(MethodImplOptions.NoInlining)]
    private T Closing<T>(T distance)
        where T : unmanaged, ILane<T>
    {
        T most = T.Sqrt(T.Abs(distance) * (2 * _braking));
        return T.Min(T.Max(distance * PositionGain, -most), most);
    }

    /// <summary>The thrust that brings a craft to a velocity, or to as much of it as the target and the arena's walls leave.</summary>
    [MethodImpl(MethodImplOptions.NoInlining)]
    private void Fly<T>(ReadOnlySpan<T> state, int craft, Planar<T> velocity, Span<T> thrust)
        where T : unmanaged, ILane<T>
    {
        double gain = Math.Min(VelocityGain, 1 / pair.TimeStep) * pair.CraftMass / Math.Max(pair.EffectivenessOf(craft), 0.1);
        Planar<T> offset = Position(state, Target) - Position(state, craft), towards = offset * (1 / offset.Length);
        T allowed = Closing(offset.Length - (pair.CraftRadius + pair.TargetRadius + (2.5 * pair.Margin)));
        velocity -= towards * T.Max((velocity - Velocity(state, Target)).Dot(towards) - allowed, 0);
        for (int axis = X; axis <= Y; axis++)
        {
            T at = state[(craft * BodySize) + axis];
            T least = Closing(T.Min(pair.Arena.Min + (3 * pair.Margin) - at, 0)),
                most = Closing(T.Max(pair.Arena.Max - (3 * pair.Margin) - at, 0));
            T wanted = Lane.Clamp(T.Min(T.Max(axis == X ? velocity.X : velocity.Y, least), most), -_cruise, _cruise);
            thrust[(2 * craft) + axis] = (wanted - state[(craft * BodySize) + Vx + axis]) * gain;
        }
    }
}
