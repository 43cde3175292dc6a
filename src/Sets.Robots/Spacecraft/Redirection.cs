namespace Sets.Robots.Spacecraft;

/// <summary>The mission: to send the target off in a direction. Angles are radians.</summary>
internal sealed class Redirection
{
    private readonly (double Sin, double Cos) _heading;
    private readonly double _cosTolerance;

    public Redirection(Declarations p)
    {
        Direction = double.DegreesToRadians(
            p.Real("mission.direction", "Where the target should go: degrees anticlockwise from x.", new(-1e6, 1e6)));
        Speed = p.Real("mission.speed", "How fast it should go, in m/s.", new(0.001, 100));
        LeastSpeed = p.Real("mission.least_speed", "It is on course at this speed or more, in m/s.", new(0.001, 100));
        HoldTime = p.Real("mission.hold_time", "Seconds on course after which the mission is done.", new(0, 3600));
        Weights = p.Reals("reward.weights", "Of the net's distance, the net's velocity and the target's velocity.", 3, range: new(0, 1));
        Scales = p.Reals("reward.scales", "The error at which each of those terms has halved.", 3, range: Interval.Positive);
        _heading = Math.SinCos(Direction);
        Tolerance = double.DegreesToRadians(p.Real("mission.tolerance", "It is on course within this many degrees.", new(0.1, 90)));
        _cosTolerance = Math.Cos(Tolerance);
    }

    public double Direction { get; }

    public double Tolerance { get; }

    public double Speed { get; }

    public double LeastSpeed { get; }

    public double HoldTime { get; }

    /// <summary>The paper's c₁, c₂ and c₃.</summary>
    public IReadOnlyList<double> Weights { get; }

    /// <summary>The paper's a₁, a₂ and a₃.</summary>
    public IReadOnlyList<double> Scales { get; }

    public Planar<T> Heading<T>()
        where T : unmanaged, ILane<T> => new(_heading.Cos, _heading.Sin);

    public T IsOnCourse<T>(ReadOnlySpan<T> state)
        where T : unmanaged, ILane<T>
    {
        Planar<T> velocity = Formation.Velocity(state, Formation.Target);
        T speed = velocity.Length;
        return (speed >= LeastSpeed) & (velocity.Dot(Heading<T>()) >= speed * _cosTolerance);
    }

    /// <summary>The seconds for which the target has been on course, given those of <paramref name="seconds"/> ago.</summary>
    public double Held(ReadOnlySpan<double> state, double before, double seconds) =>
        Lane.Any(IsOnCourse(Scalar.Of(state))) ? before + seconds : 0;
}
