using static Sets.Robots.Spacecraft.Formation;

namespace Sets.Robots.Spacecraft;

/// <summary>What the pair must keep to. A step that begins beyond a limit is still safe if it goes no farther.</summary>
internal sealed class SpacecraftSafety(SpacecraftPair pair, HazardMap map)
{
    private const double Rounding = 1e-9;

    /// <summary>The metres of the tether in a hazard that are as bad as one of a craft.</summary>
    private const double CraftWeight = 100;

    private readonly double _centre = (pair.Arena.Min + pair.Arena.Max) / 2, _halfSide = (pair.Arena.Max - pair.Arena.Min) / 2;
    private readonly Disc _craft = new(map, pair.CraftRadius), _node = new(map, pair.Segment.Length / 2, pair.Margin);
    private readonly Disc _end = new(map, Math.Max(pair.CraftRadius, pair.Segment.Length / 2), pair.Margin);

    /// <summary>The least gap from a craft or the tether to a hazard; negative on one.</summary>
    public double Clearance(ReadOnlySpan<double> state)
    {
        double least = double.MaxValue;
        foreach (int body in Chain)
        {
            least = Math.Min(least, map.Distance(state[(body * BodySize) + X], state[(body * BodySize) + Y]) - RadiusOf(body));
        }

        return least;
    }

    /// <summary>
    /// The least by which a body keeps its margin, or as much of it as it had at a start; infinite with no map. So a hazard that lies
    /// on the tether hides no other, and no stop runs a craft into one to ease the tether.
    /// </summary>
    public T Room<T>(ReadOnlySpan<double> start, ReadOnlySpan<T> state)
        where T : unmanaged, ILane<T>
    {
        T least = double.PositiveInfinity;
        foreach (int body in ReferenceEquals(map, HazardMap.Open) ? [] : Chain)
        {
            Planar<T> at = Position(state, body);
            T distance = DiscOf(body).Room(at.X, at.Y);
            double first = map.Distance(start[(body * BodySize) + X], start[(body * BodySize) + Y]);
            least = T.Min(least, distance - Math.Min(first, RadiusOf(body) + pair.Margin));
            least = body < FirstNode ? T.Min(least, (distance - Math.Min(first, pair.CraftRadius)) * CraftWeight) : least;
        }

        return least;
    }

    /// <summary>What is wrong with a true state, with no margins; or null.</summary>
    public string? Violation(ReadOnlySpan<double> state)
    {
        foreach (int body in Measured)
        {
            ReadOnlySpan<double> x = state.Slice(body * BodySize, BodySize);
            string? fault = Math.Max(Math.Abs(x[X] - _centre), Math.Abs(x[Y] - _centre)) > _halfSide ? "is outside the arena"
                : Math.Max(Math.Abs(x[Vx]), Math.Abs(x[Vy])) > pair.MaxSpeed ? "is too fast"
                : body != Target && Distance(state, body, Target) < pair.CraftRadius + pair.TargetRadius ? "touches the target"
                : map.TouchesDisc(x[X], x[Y], body == Target ? pair.TargetRadius : pair.CraftRadius) ? "is on a hazard" : null;
            if (fault is not null)
            {
                return $"{BodyNames[body]} {fault}";
            }
        }

        return Distance(state, Craft0, Craft1) < 2 * pair.CraftRadius ? "the craft touch each other"
            : Clearance(state) < -pair.Margin ? "the tether is on a hazard" : null;
    }

    public T Allows<T>(ReadOnlySpan<T> before, ReadOnlySpan<T> after)
        where T : unmanaged, ILane<T>
    {
        double reach = _halfSide - pair.Margin, fromTarget = pair.CraftRadius + pair.TargetRadius + pair.Margin;
        T safe = KeepsApart(before, after, Craft0, Craft1, (2 * pair.CraftRadius) + pair.Margin)
            & KeepsWithin(before, after, (Target * BodySize) + Vx, 0, pair.PlannedSpeed);
        for (int craft = Craft0; craft <= Craft1; craft++)
        {
            safe &= KeepsApart(before, after, craft, Target, fromTarget)
                & KeepsWithin(before, after, (craft * BodySize) + X, _centre, reach)
                & KeepsWithin(before, after, (craft * BodySize) + Vx, 0, pair.PlannedSpeed);
        }

        foreach (int body in ReferenceEquals(map, HazardMap.Open) ? [] : Chain)
        {
            safe &= Sweeps(DiscOf(body), Position(before, body), Position(after, body));
        }

        return safe;
    }

    /// <summary>Whether each craft could brake to rest inside the arena and clear of the hazards.</summary>
    public T CanStop<T>(ReadOnlySpan<T> state)
        where T : unmanaged, ILane<T>
    {
        T can = Lane.True<T>();
        for (int craft = Craft0; craft <= Craft1; craft++)
        {
            // A craft with no thrust is not asked to stop: that would leave its partner no plan.
            double acceleration = pair.AccelerationOf(craft);
            Planar<T> at = Position(state, craft), velocity = Velocity(state, craft);
            Planar<T> rest = at + (velocity * (velocity.Length * (acceleration > 0 ? 0.5 / acceleration : 0)));
            can &= (T.Abs(rest.X - _centre) <= _halfSide) & (T.Abs(rest.Y - _centre) <= _halfSide) & Sweeps(_craft, at, rest);
        }

        return can;
    }

    /// <summary>
    /// Whether the target has reached the arena's edge or a hazard. The pair may be unable to prevent that, so it is not unsafe.
    /// </summary>
    public T IsTargetOut<T>(ReadOnlySpan<T> state)
        where T : unmanaged, ILane<T>
    {
        Planar<T> at = Position(state, Target);
        T isOut = T.Max(T.Abs(at.X - _centre), T.Abs(at.Y - _centre)) > _halfSide - pair.Margin, onHazard = default;
        for (int lane = 0; lane < T.Count && !ReferenceEquals(map, HazardMap.Open); lane++)
        {
            Lane.Set(
                ref onHazard, lane, map.TouchesDisc(Lane.Get(at.X, lane), Lane.Get(at.Y, lane), pair.TargetRadius + pair.Margin) ? 1 : 0);
        }

        return isOut | (onHazard > 0);
    }

    /// <summary>For the x and y coordinates that begin at an index of the state.</summary>
    private static T KeepsWithin<T>(ReadOnlySpan<T> before, ReadOnlySpan<T> after, int index, double centre, double reach)
        where T : unmanaged, ILane<T> =>
        (T.Abs(after[index] - centre) <= T.Max(T.Abs(before[index] - centre) + Rounding, reach))
        & (T.Abs(after[index + 1] - centre) <= T.Max(T.Abs(before[index + 1] - centre) + Rounding, reach));

    [MethodImpl(MethodImplOptions.NoInlining)]
    private static T KeepsApart<T>(ReadOnlySpan<T> before, ReadOnlySpan<T> after, int a, int b, double least)
        where T : unmanaged, ILane<T>
    {
        Planar<T> was = Position(before, a) - Position(before, b), now = Position(after, a) - Position(after, b);
        return now.Dot(now) >= T.Min(was.Dot(was) - Rounding, least * least);
    }

    private static T Sweeps<T>(Disc disc, Planar<T> from, Planar<T> to)
        where T : unmanaged, ILane<T> => disc.Allows(from.X, from.Y, to.X, to.Y);

    private Disc DiscOf(int body) => body < FirstNode ? _end : _node;

    /// <summary>Discs of half a segment round the nodes cover the tether between them.</summary>
    private double RadiusOf(int body) => body < FirstNode ? Math.Max(pair.CraftRadius, pair.Segment.Length / 2) : pair.Segment.Length / 2;
}
