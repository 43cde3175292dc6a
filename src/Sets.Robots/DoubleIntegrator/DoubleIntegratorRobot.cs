using static Sets.Robots.DoubleIntegrator.DoubleIntegratorModel;

namespace Sets.Robots.DoubleIntegrator;

/// <summary>The double integrator, which needs no more of a node than its parameters and a brake.</summary>
internal sealed class DoubleIntegratorRobot : Robot<DoubleIntegratorModel, Snapshot>
{
    private readonly DoubleIntegratorSettings _settings;
    private readonly Input<double[]> _state;

    public DoubleIntegratorRobot(Declarations p)
        : base(p)
    {
        _settings = Read(p);
        _state = p.State(CreateModel());
    }

    public static RobotKind Kind { get; } = new("double_integrator", Defaults.Of("double_integrator"), p => new DoubleIntegratorRobot(p));

    public override double PointSeconds => 0.1;

    public override IEnumerable<Chart> Charts => [new("Distance to the goal", "m", "distance"), new("Velocity", "m/s", "vx", "vy")];

    public override DoubleIntegratorModel CreateModel() => new(_settings);

    public override Snapshot Observe(Moment now) => new Arena(now, now.Read(_state), _settings);

    public override void Brake(DoubleIntegratorModel model, ReadOnlySpan<double> state, double time, Span<double> input)
    {
        input[X] = -state[Vx] / model.TimeStep;
        input[Y] = -state[Vy] / model.TimeStep;
    }

    private static DoubleIntegratorSettings Read(Declarations p)
    {
        double[] goal = p.Reals("world.goal", "x, y.", length: 2);
        return new DoubleIntegratorSettings
        {
            TimeStep = p.Real("robot.time_step", "Seconds in a step of a plan.", new(0.001, 10)),
            MaxSpeed = p.Real("robot.max_speed", "On each axis, in m/s.", Interval.Positive),
            MaxAcceleration = p.Real("robot.max_acceleration", "On each axis, in m/s².", new(0, 1e6)),
            Arena = p.Real("world.arena", "Half the side of the square arena, in metres.", Interval.Positive),
            Goal = (goal[0], goal[1]),
            Obstacles =
                [.. p.Reals("world.discs", "x, y, radius of each obstacle.", groupOf: 3).Chunk(3).Select(d => (d[0], d[1], d[2]))],
            RewardRadius = p.Real("reward.radius", "The distance from the goal at which the reward is zero.", Interval.Positive),
        };
    }

    private sealed record Arena : Snapshot
    {
        private readonly DoubleIntegratorSettings _settings;

        public Arena(Moment now, double[] state, DoubleIntegratorSettings settings)
            : base(now, state) => _settings = settings;

        public override IEnumerable<(string Name, double Value)> Explain(double[] command) =>
            [("distance", double.Hypot(State[X] - _settings.Goal.X, State[Y] - _settings.Goal.Y)), ("vx", State[Vx]), ("vy", State[Vy])];

        public override void Draw(Scene scene)
        {
            scene.Box(ShapeRole.Boundary, "arena", (-_settings.Arena, -_settings.Arena), (_settings.Arena, _settings.Arena));
            scene.Line(ShapeRole.Target, "goal", [_settings.Goal]);
            foreach ((double x, double y, double radius) in _settings.Obstacles)
            {
                scene.Circle(ShapeRole.Hazard, "obstacle", x, y, radius);
            }
        }
    }
}
