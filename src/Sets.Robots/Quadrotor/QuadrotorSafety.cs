using static Sets.Robots.Aircraft.RigidBody;

namespace Sets.Robots.Quadrotor;

/// <summary>
/// Where a plan from one start may go: inside the arena, outside the keep-outs, the hazard map and a cloud's solids, and in no wind
/// beyond what the wind model was fitted on. A start within a margin may stay as near as it is for a moment, and must then move out.
/// </summary>
internal sealed class QuadrotorSafety
{
    public const int RoomCount = 3;

    /// <summary>
    /// A quadrotor must tilt before it can move, so it is given this long, in seconds, and then must regain its margin at this speed.
    /// </summary>
    private const double Grace = 1, EscapeSpeed = 0.05;

    /// <summary>The metres that it may drift meanwhile, since it is never quite at rest; at most half the gap, if there is one.</summary>
    private const double Drift = 0.01;

    /// <summary>The same in a sphere, or in an occupied cell.</summary>
    private const double Tremor = 0.001;

    /// <summary>Above this many m/s the margin grows in proportion, as the error of tracking does.</summary>
    private const double CalmSpeed = 1.5;

    private readonly QuadrotorSettings _settings;
    private readonly HazardMap _map;
    private readonly Disc _disc;
    private readonly SolidRoom _solids;
    private readonly Ned _start;
    private readonly Sphere[] _spheres;
    private readonly double[] _wallGaps, _sphereGaps;
    private readonly double _mapGap, _solidGap, _restRadius, _fastestSphere;
    private readonly FanArray? _wildFans;
    private readonly (double Min, double Max) _fanRange;

    public QuadrotorSafety(
        QuadrotorSettings settings, Airspace airspace, HazardMap map, QuadrotorDynamics dynamics, ReadOnlySpan<double> start,
        Solids? solids = null)
    {
        var at = Ned.PositionOf(start);
        _settings = settings;
        _map = map;
        _spheres = settings.KeepOuts(airspace);
        _fastestSphere = _spheres.Select(sphere => sphere.Velocity.Length).Append(0).Max();
        _wallGaps = [.. settings.WallClearances(at).Select(FirstGap)];
        _sphereGaps = [.. _spheres.Select(sphere => sphere.Clearance(at)).Select(gap => gap < 0 ? gap - Tremor : FirstGap(gap))];
        _mapGap = FirstGap(map.Distance(at.East, at.North) - settings.Radius);
        _disc = new Disc(map, settings.Radius, settings.Margin);
        _solids = new SolidRoom(solids ?? Solids.None, settings.Radius);
        _solidGap = FirstGap(_solids.At(at));
        _start = at;
        _restRadius = _mapGap >= 0 ? 0
            : !map.Occupied.TouchesDisc(at.East, at.North, settings.Radius + Drift) ? Drift
            : map.Occupied.TouchesDisc(at.East, at.North, settings.Radius) ? Tremor
            : 0;
        if (dynamics.Wind?.FanRange is var (min, max) && (dynamics.Fans.Range.Min < min || dynamics.Fans.Range.Max > max))
        {
            double here = dynamics.Fans.SpeedAt(start);
            _wildFans = dynamics.Fans;
            _fanRange = (Math.Min(min, here), Math.Max(max, here));
        }
    }

    /// <summary>The distance from a point to the nearest wall, keep-out or hazard; negative inside one.</summary>
    public static double Clearance(QuadrotorSettings settings, Airspace airspace, HazardMap map, Ned at, Solids? solids = null) =>
        settings.WallClearances(at)
            .Concat(settings.KeepOuts(airspace).Select(sphere => sphere.Clearance(at)))
            .Append(map.Distance(at.East, at.North) - settings.Radius)
            .Append(new SolidRoom(solids ?? Solids.None, settings.Radius).At(at))
            .Min();

    /// <summary>Whether a point is in the arena, and more than the margin above its floor, which may be the ground.</summary>
    public static bool IsAloftInArena(QuadrotorSettings settings, Ned at) =>
        settings.WallClearances(at).Min() >= 0 && settings.ArenaMax.Down - at.Down >= settings.Margin;

    public T Allows<T>(ReadOnlySpan<T> before, ReadOnlySpan<T> after, in T time)
        where T : unmanaged, ILane<T>
    {
        T regained = Regained(time), wider = ForSpeed(after, time);
        T allowed = (RoomInArena(after, regained) >= wider) & MissesSpheres(before, after, time, regained, wider);
        if (_wildFans is not null)
        {
            T speed = _wildFans.SpeedAt(after);
            allowed &= (speed >= _fanRange.Min) & (speed <= _fanRange.Max);
        }

        if (!_solids.IsEmpty)
        {
            allowed &= _solids.Along(before, after, allowed) >= Gap(_solidGap, regained) + wider;
        }

        return _map == HazardMap.Open ? allowed : allowed & MissesHazards(before, after, regained, wider, allowed);
    }

    /// <summary>The room left before the nearest wall, the nearest sphere and the map, for refinement.</summary>
    public void Rooms<T>(ReadOnlySpan<T> state, T time, Span<T> rooms)
        where T : unmanaged, ILane<T>
    {
        T regained = Regained(time);
        (rooms[0], rooms[1]) = (RoomInArena(state, regained), double.PositiveInfinity);
        for (int i = 0; i < _spheres.Length; i++)
        {
            NedLanes<T> offset = NedLanes<T>.Towards(_spheres[i].Centre, state).Plus(time, _spheres[i].Velocity);
            rooms[1] = T.Min(rooms[1], T.Sqrt(offset.Dot(offset)) - _spheres[i].Radius - Gap(_sphereGaps[i], regained));
        }

        rooms[2] = _disc.Room(state[East], state[North]) - _settings.Radius - Gap(_mapGap, regained);
        rooms[2] = _solids.IsEmpty ? rooms[2] : T.Min(rooms[2], _solids.Along(state, state, Lane.True<T>()) - Gap(_solidGap, regained));
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static T Regained<T>(T time)
        where T : unmanaged, ILane<T> => T.Max(time - Grace, 0) * EscapeSpeed;

    /// <summary>What a search adds to the margin. It comes in over the grace, so that a fast start near a wall still has a plan.</summary>
    [MethodImpl(MethodImplOptions.NoInlining)]
    private T ForSpeed<T>(ReadOnlySpan<T> state, in T time)
        where T : unmanaged, ILane<T>
    {
        T speed = T.Sqrt((state[U] * state[U]) + (state[V] * state[V]) + (state[W] * state[W]));
        return T.Max((speed * (1 / CalmSpeed)) - 1, 0) * T.Min(time * (1 / Grace), 1) * (_settings.IsForGate ? 0 : _settings.Margin);
    }

    private static double FirstGap(double clearance) => clearance - (clearance > 0 ? Math.Min(Drift, clearance / 2) : Drift);

    /// <summary>The clearance that a step must keep.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private T Gap<T>(double firstGap, T regained)
        where T : unmanaged, ILane<T> => T.Min(regained + firstGap, _settings.Margin);

    [MethodImpl(MethodImplOptions.NoInlining)]
    private T RoomInArena<T>(ReadOnlySpan<T> state, in T regained)
        where T : unmanaged, ILane<T>
    {
        Ned min = _settings.ArenaMin;
        Ned max = _settings.ArenaMax;
        double[] gaps = _wallGaps;
        T north = T.Min(state[North] - min.North - Gap(gaps[0], regained), max.North - state[North] - Gap(gaps[3], regained));
        T east = T.Min(state[East] - min.East - Gap(gaps[1], regained), max.East - state[East] - Gap(gaps[4], regained));
        T down = T.Min(state[Down] - min.Down - Gap(gaps[2], regained), max.Down - state[Down] - Gap(gaps[5], regained));
        return T.Min(T.Min(north, east), down);
    }

    /// <summary>The closest approach during the step, seen from each moving sphere, so that none is stepped over.</summary>
    [MethodImpl(MethodImplOptions.NoInlining)]
    private T MissesSpheres<T>(ReadOnlySpan<T> before, ReadOnlySpan<T> after, in T time, in T regained, in T wider)
        where T : unmanaged, ILane<T>
    {
        T misses = Lane.True<T>();
        var step = new NedLanes<T>(after[North] - before[North], after[East] - before[East], after[Down] - before[Down]);

        // A sphere that began further than this from the step's end has not come near it.
        T reach = T.Sqrt(step.Dot(step)) + wider + (T.Max(time, _settings.TimeStep) * _fastestSphere) + (_settings.Margin + 1e-9);
        after = after[..(Down + 1)];
        for (int i = 0; i < _spheres.Length; i++)
        {
            ref readonly Sphere sphere = ref _spheres[i];
            double radius = sphere.Radius;
            NedLanes<T> offset = NedLanes<T>.Towards(sphere.Centre, after);
            T near = reach + radius;
            if (!Lane.Any(offset.Dot(offset) < near * near))
            {
                continue;
            }

            offset = offset.Plus(time, sphere.Velocity);
            NedLanes<T> back = step.Plus(-_settings.TimeStep, sphere.Velocity);
            T along = offset.Dot(back), length = back.Dot(back), share = Lane.Clamp(-along / (length + 1e-300), 0, 1);
            T least = T.Max(Gap(_sphereGaps[i], regained) + wider + radius, 0);
            misses &= T.MultiplyAdd(share, T.MultiplyAdd(share, length, along + along), offset.Dot(offset)) >= least * least;
        }

        return misses;
    }

    [MethodImpl(MethodImplOptions.NoInlining)]
    private T MissesHazards<T>(ReadOnlySpan<T> before, ReadOnlySpan<T> after, in T regained, in T wider, in T wanted)
        where T : unmanaged, ILane<T>
    {
        T kept = Gap(_mapGap, regained) + wider, north = after[North] - _start.North, east = after[East] - _start.East;
        T rests = wanted & (regained <= 0) & ((north * north) + (east * east) < _restRadius * _restRadius), misses = default;
        T isAsked = wanted & ~rests;
        for (int lane = 0; lane < T.Count; lane++)
        {
            bool allows = Lane.Holds(isAsked, lane) && _disc.Allows(
                Lane.Get(before[East], lane), Lane.Get(before[North], lane), Lane.Get(after[East], lane), Lane.Get(after[North], lane),
                Lane.Get(kept, lane));
            Lane.Set(ref misses, lane, allows ? 1 : 0);
        }

        return rests | (misses > 0);
    }
}
