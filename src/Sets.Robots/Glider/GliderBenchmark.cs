namespace Sets.Robots.Glider;

/// <summary>The glider's model in the authors' released experiment. Its world is fixed, so that values can be compared.</summary>
internal sealed class GliderBenchmark : Robot<GliderModel, GliderSnapshot>
{
    private readonly GliderSettings _settings;
    private readonly Input<double[]> _state;

    public GliderBenchmark(Declarations p)
        : base(p)
    {
        _settings = new() { TrimElevator = p.Real("robot.trim_elevator", "The elevator that modes are taken about.", new(-0.5, 0.5)) };
        _state = p.State(CreateModel());
        p.Warning("the model has no stop: it would glide on its nominal input");
    }

    public static RobotKind Kind { get; } = new("glider_benchmark", Defaults.Of("glider_benchmark"), p => new GliderBenchmark(p))
    {
        IsBenchmark = true,
    };

    public override double PointSeconds => 0.1;

    public override IEnumerable<Chart> Charts => GliderSnapshot.Charts(_settings);

    public override GliderModel CreateModel() => new(_settings);

    public override GliderSnapshot Observe(Moment now) => new(now, now.Read(_state), _settings);

    public override void Brake(GliderModel model, ReadOnlySpan<double> state, double time, Span<double> input) =>
        model.NominalInput(Scalar.Of(state), new Scalar[input.Length], Scalar.Of(input));
}
