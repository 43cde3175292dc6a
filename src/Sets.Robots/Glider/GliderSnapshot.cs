using static Sets.Robots.Aircraft.RigidBody;

namespace Sets.Robots.Glider;

/// <summary>A glider's world, on the mission or the benchmark. The benchmark has no rules, and its world is all in its settings.</summary>
internal sealed record GliderSnapshot : Snapshot
{
    private readonly GliderSettings _settings;

    public GliderSnapshot(Moment now, double[] state, GliderSettings settings)
        : base(now, state)
    {
        _settings = settings;
        Airspace = settings.Airspace;
        Airframe = settings.Airframe;
    }

    public Airspace Airspace { get; init; }

    /// <summary>With adaptation applied.</summary>
    public Aerosonde Airframe { get; init; }

    /// <summary>Whether it has been given no scene, and so circles where it is.</summary>
    public bool Waits { get; init; }

    /// <summary>What adaptation can change.</summary>
    public double[] Factors =>
        [Airframe.DragFactor, Airframe.LiftFactor, Airframe.Effectiveness.Elevator, Airframe.Effectiveness.Aileron,
            Airframe.Effectiveness.Rudder];

    /// <summary>The benchmark's status has none.</summary>
    public override IEnumerable<(string Name, double Value)> Figures => _settings.Rules is null ? [] : Flight;

    /// <summary>Joules and metres.</summary>
    private IEnumerable<(string Name, double Value)> Flight =>
    [
        ("kinetic_energy", Aerosonde.Mass * ((State[U] * State[U]) + (State[V] * State[V]) + (State[W] * State[W])) / 2),
        ("potential_energy", Aerosonde.Mass * Aerosonde.Gravity * ((_settings.Rules?.Ground ?? 0) - State[Down])),
        .. Airspace.Targets.Select(target => (target - Ned.PositionOf(State)).Length).Order().Take(1)
            .Select(way => ("target_distance", way)),
    ];

    public static Chart[] Charts(GliderSettings settings) =>
    [
        new("Energy", "J", "total_energy", "potential_energy", "kinetic_energy"),
        new("Distance to the nearest target", "m", "target_distance") { Level = ("camera's range", settings.ConeLength) },
    ];

    /// <summary>The least height is counted from the start of each plan.</summary>
    public override void Amend(Span<double> start, double[]? expected)
    {
        if (_settings.Rules is { } rules)
        {
            start[GliderModel.SinceSeen + _settings.MostTargets] = rules.Ground - start[Down];
        }
    }

    public override GliderSnapshot After(double seconds) => this with { Airspace = Airspace.After(seconds) };

    public override IEnumerable<(string Name, double Value)> Explain(double[] command) =>
        [.. Flight, ("total_energy", Flight.Take(2).Sum(energy => energy.Value))];

    public override void Draw(Scene scene)
    {
        IReadOnlyList<double> min = _settings.StateMin, max = _settings.StateMax;
        Ned least = _settings.Rules?.ArenaMin ?? new(min[North], min[East], 0);
        Ned most = _settings.Rules?.ArenaMax ?? new(max[North], max[East], 0);
        scene.Box(ShapeRole.Boundary, "arena", least, most);
        if (_settings.Rules is null)
        {
            scene.Box(ShapeRole.Zone, "thermal", _settings.ThermalMin, _settings.ThermalMax);
        }

        scene.Add(Airspace);
        double reach = _settings.ConeLength;
        Array.ForEach(Airspace.Targets, target => scene.Circle(ShapeRole.Target, "target, and the camera's range", target, reach));
        Ned at = Ned.PositionOf(State);
        IEnumerable<(double, double)> arc = Enumerable.Range(-3, 7)
            .Select(ray => Math.SinCos(State[Psi] + (_settings.ConeAngle * ray / 3)))
            .Select(unit => (at.East + (reach * unit.Sin), at.North + (reach * unit.Cos)));
        scene.Polygon(ShapeRole.Robot, "camera", arc.Prepend((at.East, at.North)));
    }
}
