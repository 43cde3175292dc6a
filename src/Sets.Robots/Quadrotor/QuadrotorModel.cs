using static Sets.Robots.Aircraft.RigidBody;

namespace Sets.Robots.Quadrotor;

/// <summary>A quadrotor that earns by having seen its targets lately. After the twelve states come the seconds since it saw each.</summary>
internal sealed class QuadrotorModel : Model
{
    /// <summary>The counter of a target that has not been seen.</summary>
    public const double NeverSeen = 1e6;

    /// <summary>A plan may end where speed, in m/s, and body rates, in rad/s, are together below this: a hover, or all but.</summary>
    private const double AtRest = 0.1;

    private readonly QuadrotorSettings _settings;
    private QuadrotorDynamics _dynamics;
    private QuadrotorSafety _safety;
    private Levelling _hover;
    private Ned[] _targets;
    private (Ned Place, double Tolerance)? _destination;
    private readonly Goal?[] _goals;

    public QuadrotorModel(QuadrotorSettings settings)
        : base(settings.TimeStep, StatesOf(settings), InputsOf(settings))
    {
        _settings = settings;
        _goals = new Goal?[settings.MostTargets + 1];
        Update(Airspace.Empty, HazardMap.Open, new QuadrotorDynamics(settings.Airframe), new double[StateCount]);
    }

    public QuadrotorSettings Settings => _settings;

    public QuadrotorDynamics Dynamics => _dynamics;

    /// <summary>That of the start which <see cref="Update"/> was given.</summary>
    public Ned StartVelocity { get; private set; }

    public override int OwnBranchCount => 1;

    public override int? StopBranch => 0;

    /// <summary>Each target, from within sight of it; or in their place, the goal.</summary>
    public override IReadOnlyList<Goal?> Goals => _goals;

    /// <summary>The paper has none, and so never sets out for a target beyond its horizon.</summary>
    public override double? ProgressReward => _settings.ProgressWeight / TimeStep;

    public override int ClearanceCount => QuadrotorSafety.RoomCount;

    /// <summary>Sets the world for plans from <paramref name="start"/>, as it is at their time 0.</summary>
    [System.Diagnostics.CodeAnalysis.MemberNotNull(nameof(_dynamics), nameof(_safety), nameof(_hover), nameof(_targets))]
    public void Update(Airspace airspace, HazardMap map, QuadrotorDynamics dynamics, ReadOnlySpan<double> start, Solids? solids = null)
    {
        _dynamics = dynamics;
        _targets = airspace.Targets;
        _destination = null;
        StartVelocity = Autopilot.VelocityOf(start);
        airspace.WriteGoals(_settings.SensingRadius - _settings.Margin, _goals);
        _safety = new QuadrotorSafety(_settings, airspace, map, dynamics, start, solids);
        _hover = new Levelling(_settings, dynamics);
    }

    /// <summary>After <see cref="Update"/>: has it go to a place and stay there, and leave the targets.</summary>
    public void SendTo(Ned place, double tolerance)
    {
        _destination = (place, tolerance);
        Array.Clear(_goals);
        _goals[^1] = new Goal([place.North, place.East, place.Down], tolerance / 2) { EndsPlan = false };
    }

    public override bool Wants(int goal, ReadOnlySpan<double> state) =>
        _destination is not null || state[StateCount + goal] >= _settings.Memory;

    public override (double Min, double Max) Range(int state) => state switch
    {
        North => (_settings.ArenaMin.North, _settings.ArenaMax.North),
        East => (_settings.ArenaMin.East, _settings.ArenaMax.East),
        Down => (_settings.ArenaMin.Down, _settings.ArenaMax.Down),
        U or V or W when _settings.CruiseSpeed < _settings.MaxSpeed => (-_settings.CruiseSpeed, _settings.CruiseSpeed),
        _ => base.Range(state),
    };

    public override void Advance<T>(ReadOnlySpan<T> state, ReadOnlySpan<T> input, T time, Span<T> after) =>
        _dynamics.Advance(state, input, TimeStep, after);

    public override void UpdateCounters<T>(Span<T> state, T time)
    {
        double reach = _settings.SensingRadius - _settings.Margin;
        for (int i = 0; i < _targets.Length; i++)
        {
            var offset = NedLanes<T>.Towards(_targets[i], state);
            state[StateCount + i] = (offset.Dot(offset) > reach * reach) & (state[StateCount + i] + TimeStep);
        }
    }

    /// <summary>The paper's share of the targets that were seen lately, and a little for calm, which decides among equal tours.</summary>
    public override T Reward<T>(ReadOnlySpan<T> state, ReadOnlySpan<T> input, T time)
    {
        if (_destination is var (place, tolerance))
        {
            // Nearness pays only at the last. Further off it would lure the search to the wrong side of a wall.
            var offset = NedLanes<T>.Towards(place, state);
            T nearness = Lane.Clamp(1.1 - (T.Sqrt(offset.Dot(offset)) * (0.3 / tolerance)), 0, 1);
            return (nearness * (1 - _settings.CalmWeight)) + (_settings.CalmWeight / (1 + Motion(state)));
        }

        T seen = default;
        for (int i = 0; i < _targets.Length; i++)
        {
            seen += (state[StateCount + i] < _settings.Memory) & 1;
        }

        return (seen * ((1 - _settings.CalmWeight) / Math.Max(_targets.Length, 1))) + (_settings.CalmWeight / (1 + Motion(state)));
    }

    public override void Clearances<T>(ReadOnlySpan<T> state, T time, Span<T> clearances) => _safety.Rooms(state, time, clearances);

    public override T IsSafe<T>(ReadOnlySpan<T> before, ReadOnlySpan<T> after, T time) => _safety.Allows(before, after, time);

    public override T CanEnd<T>(ReadOnlySpan<T> state, T time) => Motion(state) < AtRest * AtRest;

    /// <summary>Its one branch levels out.</summary>
    public override void Steer<T>(int branch, ReadOnlySpan<T> state, T time, Span<T> input) => _hover.Level(state, passes: 1, input);

    /// <summary>The same, worked out closely enough to hold its place for as long as a stop may last.</summary>
    public void Hover<T>(ReadOnlySpan<T> state, Span<T> input)
        where T : unmanaged, ILane<T> => _hover.Level(state, passes: 8, input);

    private static T Motion<T>(ReadOnlySpan<T> x)
        where T : unmanaged, ILane<T> => (x[U] * x[U]) + (x[V] * x[V]) + (x[W] * x[W]) + (x[P] * x[P]) + (x[Q] * x[Q]) + (x[R] * x[R]);

    /// <summary>
    /// The walls are left to the safety check, which lets a start beyond one come back. The heading does not matter to the mission.
    /// Modes of the body rates, which the paper also searches, gave no better tours.
    /// </summary>
    private static IEnumerable<Variable> StatesOf(QuadrotorSettings settings)
    {
        const double Any = double.PositiveInfinity;
        double speed = settings.MaxSpeed, tilt = (1 - settings.Reserve) * settings.MaxTilt, rate = settings.MaxRate;
        double[] max = [Any, Any, Any, speed, speed, speed, tilt, tilt, Any, rate, rate, rate];
        return Variables([.. max.Select(limit => -limit)], max)
            .Select((state, i) => state with { Branches = i is U or V or W, IsAngle = false, FeedbackWeight = i == Psi ? 0 : 1 })
            .Concat(Enumerable.Range(0, settings.MostTargets).Select(i => new Variable($"since_seen{i}") { IsCounter = true }));
    }

    private static IEnumerable<Variable> InputsOf(QuadrotorSettings settings) =>
        from input in Airframe.InputNames.Index()
        let reserve = settings.IsForGate ? 0 : settings.Reserve
        let limits = settings.Airframe.Limits(input.Index, reserve)
        select new Variable(input.Item, limits.Min, limits.Max);
}
