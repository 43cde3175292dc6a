using static Sets.Robots.Aircraft.RigidBody;

namespace Sets.Robots.Glider;

/// <summary>
/// Where and how the glider may fly. A step that begins beyond a limit is still safe if it goes no farther, and keeps
/// every other limit: each wall and each obstacle is one of its own.
/// </summary>
internal sealed class GliderSafety(FlightRules rules, Sphere[] obstacles, HazardMap map)
{
    /// <summary>
    /// A landing has less bank than this, in radians, and sinks slower than this, in m/s. A plan keeps to a share of both.
    /// </summary>
    private const double LandingBank = 0.4, LandingSink = 5, PlannedShare = 0.7;

    private const double HalfSpan = 1.45, Rounding = 1e-9;

    /// <summary>The paper's limit of roll and pitch.</summary>
    private const double Upset = 2;

    private readonly bool _hasMap = !ReferenceEquals(map, HazardMap.Open);
    private readonly Disc _disc = new(map, HalfSpan, Math.Max(rules.Margin - HalfSpan, 0));

    /// <summary>The radius of the autopilot's tightest turn.</summary>
    public double TurnRadius { get; } =
        rules.Speed.Cruise * rules.Speed.Cruise / (Aerosonde.Gravity * Math.Tan(Autopilot.BankShare * rules.LargestBank));

    public T IsDown<T>(ReadOnlySpan<T> state)
        where T : unmanaged, ILane<T> => state[Down] >= rules.Ground;

    /// <summary>
    /// The distance from a point to the nearest wall, obstacle or hazard; negative in one. The ground and ceiling do not count.
    /// </summary>
    [MethodImpl(MethodImplOptions.NoInlining)]
    public T Clearance<T>(in T north, in T east, in T down, in T time)
        where T : unmanaged, ILane<T>
    {
        T least = T.Min(FromWalls(north, east), FromObstacles(north, east, down, time)), fromMap = double.MaxValue;
        for (int lane = 0; _hasMap && lane < T.Count; lane++)
        {
            Lane.Set(ref fromMap, lane, map.Distance(Lane.Get(east, lane), Lane.Get(north, lane)));
        }

        return T.Min(least, fromMap);
    }

    /// <summary>
    /// The least by which a state keeps its margins, or as much of each as a start had. So a hazard that the start is deep in hides
    /// no other.
    /// </summary>
    public T Room<T>(Ned start, ReadOnlySpan<T> state, T time)
        where T : unmanaged, ILane<T>
    {
        T Beyond(T now, double first) => now - Math.Min(first, rules.Margin);

        T least = T.Min(
            Beyond(FromWalls(state[North], state[East]), FromWalls<Scalar>(start.North, start.East).Value),
            Beyond(_disc.Room(state[East], state[North]), map.Distance(start.East, start.North)));
        foreach (Sphere obstacle in obstacles)
        {
            least = T.Min(least, Beyond(From(obstacle, state[North], state[East], state[Down], time), obstacle.Clearance(start)));
        }

        return least;
    }

    public double Clearance(Ned at) => Clearance<Scalar>(at.North, at.East, at.Down, 0).Value;

    [MethodImpl(MethodImplOptions.NoInlining)]
    public T Allows<T>(ReadOnlySpan<T> before, ReadOnlySpan<T> after, in T time, double step)
        where T : unmanaged, ILane<T>
    {
        T safe = KeepsBetween(before[North], after[North], rules.ArenaMin.North, rules.ArenaMax.North)
            & KeepsBetween(before[East], after[East], rules.ArenaMin.East, rules.ArenaMax.East)
            & Keeps(before[Down], after[Down], rules.ArenaMin.Down + rules.Margin) & KeepsEnvelope(before, after);
        foreach (Sphere obstacle in obstacles)
        {
            T was = From(obstacle, before[North], before[East], before[Down], time - step);
            safe &= Keeps(was, From(obstacle, after[North], after[East], after[Down], time), rules.Margin);
        }

        if (_hasMap)
        {
            safe &= _disc.Allows(before[East], before[North], after[East], after[North]);
        }

        T isGentle = IsGentle(after[Phi], (after[Down] - before[Down]) * (1 / step), PlannedShare);
        return IsDown(before) | (safe & (~IsDown(after) | isGentle));
    }

    /// <summary>Whether it has landed, or flies calmly with room to turn away from whatever lies ahead.</summary>
    public T CanFlyOn<T>(ReadOnlySpan<T> state, T time)
        where T : unmanaged, ILane<T>
    {
        Lane.SinCos(state[Psi], out T sin, out T cos);
        T ahead = Clearance(state[North] + (cos * TurnRadius), state[East] + (sin * TurnRadius), state[Down], time);
        return IsDown(state) | ((ahead >= rules.Margin + (TurnRadius / 2)) & (T.Abs(state[Theta]) <= rules.LargestPitch / 2));
    }

    /// <summary>What is wrong with a true state, with no margins; or null.</summary>
    public string? Violation(ReadOnlySpan<double> state, double sink)
    {
        var at = Ned.PositionOf(state);
        return !(Math.Max(Math.Abs(state[Phi]), Math.Abs(state[Theta])) <= Upset) ? "the glider is out of control"
            : FromWalls<Scalar>(at.North, at.East).Value < 0 || at.Down < rules.ArenaMin.Down ? "the glider is outside the arena"
            : Array.Exists(obstacles, obstacle => obstacle.Clearance(at) < HalfSpan) ? "the glider touches an obstacle"
            : map.TouchesDisc(at.East, at.North, HalfSpan) ? "the glider is over a hazard"
            : at.Down >= rules.Ground && !Lane.Any(IsGentle<Scalar>(state[Phi], sink, 1)) ? "the glider hit the ground" : null;
    }

    /// <summary>A quantity that must stay above a least value, or not fall.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static T Keeps<T>(T before, T after, double least)
        where T : unmanaged, ILane<T> => after >= T.Min(before - Rounding, least);

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static T IsGentle<T>(T bank, T sink, double share)
        where T : unmanaged, ILane<T> => (T.Abs(bank) <= LandingBank * share) & (sink <= LandingSink * share);

    [MethodImpl(MethodImplOptions.NoInlining)]
    private static T From<T>(in Sphere obstacle, in T north, in T east, in T down, in T time)
        where T : unmanaged, ILane<T>
    {
        (Ned centre, double radius, Ned velocity) = obstacle;
        T dn = north - centre.North - (time * velocity.North), de = east - centre.East - (time * velocity.East);
        T dd = down - centre.Down - (time * velocity.Down);
        return T.Sqrt((dn * dn) + (de * de) + (dd * dd)) - radius;
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private T KeepsBetween<T>(T before, T after, double min, double max)
        where T : unmanaged, ILane<T> => Keeps(before, after, min + rules.Margin) & Keeps(-before, -after, rules.Margin - max);

    [MethodImpl(MethodImplOptions.NoInlining)]
    private T KeepsEnvelope<T>(ReadOnlySpan<T> before, ReadOnlySpan<T> after)
        where T : unmanaged, ILane<T> =>
        Keeps(before[U], after[U], rules.Speed.Least) & Keeps(-before[U], -after[U], -rules.Speed.Most)
        & Keeps(-T.Abs(before[Phi]), -T.Abs(after[Phi]), -rules.LargestBank)
        & Keeps(-T.Abs(before[Theta]), -T.Abs(after[Theta]), -rules.LargestPitch);

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private T FromWalls<T>(T north, T east)
        where T : unmanaged, ILane<T> =>
        T.Min(
            T.Min(north - rules.ArenaMin.North, rules.ArenaMax.North - north),
            T.Min(east - rules.ArenaMin.East, rules.ArenaMax.East - east));

    [MethodImpl(MethodImplOptions.NoInlining)]
    private T FromObstacles<T>(in T north, in T east, in T down, in T time)
        where T : unmanaged, ILane<T>
    {
        T least = double.MaxValue;
        foreach (Sphere obstacle in obstacles)
        {
            least = T.Min(least, From(obstacle, north, east, down, time));
        }

        return least;
    }
}
