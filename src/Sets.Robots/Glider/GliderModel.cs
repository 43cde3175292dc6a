using static Sets.Robots.Aircraft.RigidBody;

namespace Sets.Robots.Glider;

/// <summary>
/// An unpowered aircraft that earns by having seen its targets lately, and can regain height only in a thermal. With
/// <see cref="FlightRules"/> it is the paper's mission, and may land; with none it is the benchmark.
/// </summary>
internal sealed class GliderModel : Model
{
    /// <summary>The first target's counter of steps since it was in view, and its value before the first sighting.</summary>
    public const int SinceSeen = StateCount, NeverSeen = 1_000_000_000;

    public const int LevelBranch = 0;

    private const int SoarBranch = 1, VisitBranch = 2;

    /// <summary>
    /// The best plans graze the cone, so the mission's count on only this share of it, and go as much further before they come back.
    /// Otherwise a true glider would miss its target.
    /// </summary>
    private const double ConeShare = 0.9;

    private readonly GliderSettings _settings;
    private readonly Camera _camera;
    private readonly Goal?[] _goals;
    private readonly double _revisitRange;
    private Ned[] _targets = [];
    private double _targetWeight;
    private Flight? _flight;
    private Ned _start;
    private bool _waits;

    public GliderModel(GliderSettings settings)
        : base(settings.TimeStep, Variables(settings.StateMin, settings.StateMax).Concat(Counters(settings)), Surfaces(settings))
    {
        _settings = settings;
        double share = settings.Rules is null ? 1 : ConeShare;
        _revisitRange = settings.RevisitRange / share;
        _camera = new Camera(share * settings.ConeLength, share * settings.ConeAngle);
        _goals = new Goal?[settings.Rules is null ? 0 : settings.MostTargets];
        Lowest = SinceSeen + settings.MostTargets;
        Update(settings.Airframe, settings.Airspace, HazardMap.Open);
    }

    public override int OwnBranchCount => _settings.Rules is null ? 0 : _settings.Rules.IsGuided ? VisitBranch + 1 : LevelBranch + 1;

    public override int? StopBranch => _settings.Rules is null ? null : LevelBranch;

    /// <summary>The mission's targets, from as far as the camera sees.</summary>
    public override IReadOnlyList<Goal?> Goals => _goals;

    /// <summary>None: a plan that ends near a target has no height to get home with. The goals only guide.</summary>
    public override double? ProgressReward => 0;

    public override int ClearanceCount => _settings.Rules is null ? 0 : 1;

    /// <summary>The mission's counter of the least height since the plan began.</summary>
    private int Lowest { get; }

    /// <summary>Its first of the most metres from a target since a look at it counted.</summary>
    private int Farthest => Lowest + 1;

    /// <summary>The benchmark's start: level flight to the north at 30 m/s.</summary>
    public static double[] Start(double north = 0, double east = 0, double down = -500) =>
        [north, east, down, 30, 0, 0, 0, 0, 0, 0, 0, 0, NeverSeen];

    /// <summary>Takes the world as it is at the start of a plan.</summary>
    /// <param name="waits">Whether it has no mission. It then circles in place of a level glide, in the arena or not.</param>
    public void Update(Aerosonde airframe, Airspace airspace, HazardMap map, Ned start = default, bool waits = false)
    {
        _start = start;
        _waits = waits;
        _targets = airspace.Targets;
        _targetWeight = _settings.WatchWeight / Math.Max(airspace.Targets.Length, 1);
        airspace.WriteGoals(_settings.ConeLength, _goals);
        if ((waits ? _settings.Rules?.Admitting(start) : _settings.Rules) is { } rules)
        {
            var safety = new GliderSafety(rules, airspace.Obstacles, map);
            var pilot = new Autopilot(_settings, rules, airframe, airspace, safety);
            _flight = new Flight(rules, airframe, new(airframe, airspace.Columns), safety, pilot, new(rules, airframe, airspace));
        }
    }

    public override bool Wants(int goal, ReadOnlySpan<double> state) => state[Farthest + goal] >= _revisitRange;

    public override (double Min, double Max) Range(int state) => _settings.Rules is not { } rules ? base.Range(state) : state switch
    {
        North => (rules.ArenaMin.North, rules.ArenaMax.North),
        East => (rules.ArenaMin.East, rules.ArenaMax.East),
        Down => (rules.ArenaMin.Down, rules.ArenaMax.Down),
        U => (rules.Speed.Least, rules.Speed.Most),
        Phi => (-rules.LargestBank, rules.LargestBank),
        Theta => (-rules.LargestPitch, rules.LargestPitch),
        _ => base.Range(state),
    };

    public override void Advance<T>(ReadOnlySpan<T> state, ReadOnlySpan<T> input, T time, Span<T> after)
    {
        if (_flight is not null)
        {
            FlyOrRest(_flight, state, input, after);
            return;
        }

        GliderSettings settings = _settings;
        Unsafe.SkipInit(out Loads<T> loads);
        settings.Airframe.AirLoads(state, input, ref loads);
        T inThermal = (state[North] >= settings.ThermalMin.North) & (state[North] <= settings.ThermalMax.North)
            & (state[East] >= settings.ThermalMin.East) & (state[East] <= settings.ThermalMax.East)
            & (state[Down] >= settings.ThermalMin.Down) & (state[Down] <= settings.ThermalMax.Down);
        loads.Gravity = Aerosonde.Gravity - (inThermal & (settings.ThermalForce / Aerosonde.Mass));
        settings.Airframe.Body.Advance(state, loads, TimeStep, after);
    }

    public override void UpdateCounters<T>(Span<T> state, T time)
    {
        Ned[] targets = _targets;
        for (int i = 0; i < targets.Length; i++)
        {
            T counts = _camera.Sees<T>(state, targets[i]);
            if (_flight is not null)
            {
                // A look goes on counting for as long as it lasts.
                ref T farthest = ref state[Farthest + i];
                counts &= (farthest >= _revisitRange) | (state[SinceSeen + i] <= 0);
                farthest = ~counts & T.Max(farthest, DistanceTo(targets[i], state));
            }

            state[SinceSeen + i] = ~counts & (state[SinceSeen + i] + 1);
        }

        if (_flight is not null)
        {
            state[Lowest] = T.Min(state[Lowest], _flight.Rules.Ground - state[Down]);
        }
    }

    /// <remarks>The paper's s(d, a) = 1 − (2/π)·atan(d/a) is (2/π)·atan2(a, d). A glider on the ground earns nothing.</remarks>
    public override T Reward<T>(ReadOnlySpan<T> state, ReadOnlySpan<T> input, T time)
    {
        GliderSettings settings = _settings;
        Ned[] targets = _targets;
        T reward = settings.AliveWeight;
        for (int i = 0; i < targets.Length; i++)
        {
            T nearness = Lane.Atan2(settings.NearnessScale, DistanceTo<T>(targets[i], state)) * (1 / Math.PI);
            T isRemembered = (state[SinceSeen + i] >= settings.MemoryFrom) & (state[SinceSeen + i] < settings.MemorySteps);
            reward += T.Select(isRemembered, 1, nearness) * _targetWeight;
        }

        if (settings.LevelWeight != 0)
        {
            T tilt = T.Sqrt((state[Phi] * state[Phi]) + (state[Theta] * state[Theta]));
            reward += Lane.Atan2(1, tilt) * (2 / Math.PI) * settings.LevelWeight;
        }

        return _flight is null ? reward : ~_flight.Safety.IsDown(state) & reward;
    }

    /// <summary>What the height is worth, and what the sightings will still earn.</summary>
    public override T TerminalReward<T>(ReadOnlySpan<T> state, T time)
    {
        if (_flight is null)
        {
            return 0;
        }

        T reward = _flight.Height.Of(state, state[Lowest]) * (1 / TimeStep);
        for (int i = 0; i < _targets.Length; i++)
        {
            reward += T.Max(_settings.MemorySteps - state[SinceSeen + i], 0) * _targetWeight;
        }

        return reward;
    }

    public override T IsSafe<T>(ReadOnlySpan<T> before, ReadOnlySpan<T> after, T time) =>
        _flight is null ? Lane.True<T>() : _flight.Safety.Allows(before, after, time, TimeStep);

    public override void Clearances<T>(ReadOnlySpan<T> state, T time, Span<T> clearances) =>
        clearances.Fill(_flight is null ? double.PositiveInfinity : _flight.Safety.Room(_start, state, time));

    public override T CanEnd<T>(ReadOnlySpan<T> state, T time) => _flight is null ? Lane.True<T>() : _flight.Safety.CanFlyOn(state, time);

    /// <summary>The mission takes its modes about the trim for the cruise speed.</summary>
    public override void NominalInput<T>(ReadOnlySpan<T> state, ReadOnlySpan<T> lastInput, Span<T> nominal)
    {
        nominal.Clear();
        nominal[0] = _flight is { Airframe: var airframe }
            ? airframe.TrimElevator<T>(_flight.Rules.Speed.Cruise, 1, 0) * (1 / Math.Max(airframe.Effectiveness.Elevator, 0.1))
            : _settings.TrimElevator;
    }

    public override void Steer<T>(int branch, ReadOnlySpan<T> state, T time, Span<T> input)
    {
        Autopilot pilot = _flight!.Pilot;
        switch (branch)
        {
            case SoarBranch:
                pilot.Soar(state, time, input);
                break;
            case VisitBranch:
                pilot.Visit(state, time, input);
                break;
            case LevelBranch when _waits:
                pilot.Circle(state, time, input);
                break;
            default:
                pilot.GlideLevel(state, time, input);
                break;
        }
    }

    public void Swerve<T>(int index, ReadOnlySpan<T> state, T time, Span<T> input)
        where T : unmanaged, ILane<T> => _flight!.Pilot.Swerve(index, state, time, input);

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static T DistanceTo<T>(in Ned target, ReadOnlySpan<T> state)
        where T : unmanaged, ILane<T>
    {
        T north = target.North - state[North], east = target.East - state[East], down = target.Down - state[Down];
        return T.Sqrt((north * north) + (east * east) + (down * down));
    }

    private static IEnumerable<string> Numbered(string name, int count) => Enumerable.Range(0, count).Select(i => $"{name}{i}");

    private static IEnumerable<Variable> Counters(GliderSettings settings) =>
        (settings.Rules is null ? ["since_seen"]
            : Numbered("since_seen", settings.MostTargets).Append("lowest").Concat(Numbered("farthest", settings.MostTargets)))
        .Select(name => new Variable(name) { IsCounter = true });

    private static IEnumerable<Variable> Surfaces(GliderSettings settings) => settings.LargestDeflections.Zip(
        ["delta_e", "delta_a", "delta_r"], (most, name) => new Variable(name, -most, most) { FeedbackWeight = most > 0 ? most * most : 1 });

    /// <summary>A glider that has landed stays where it is, so a plan that must land still reaches its horizon.</summary>
    [MethodImpl(MethodImplOptions.NoInlining)]
    private void FlyOrRest<T>(Flight flight, ReadOnlySpan<T> state, ReadOnlySpan<T> input, Span<T> after)
        where T : unmanaged, ILane<T>
    {
        flight.Dynamics.Advance(state, input, TimeStep, after);
        T isDown = flight.Safety.IsDown(state);
        for (int i = 0; Lane.Any(isDown) && i < StateCount; i++)
        {
            after[i] = T.Select(isDown, i is <= Down or Psi ? state[i] : default, after[i]);
        }
    }

    /// <summary>The mission's parts, for one state of the world.</summary>
    private sealed record Flight(
        FlightRules Rules, Aerosonde Airframe, GliderDynamics Dynamics, GliderSafety Safety, Autopilot Pilot, HeightValue Height);
}
