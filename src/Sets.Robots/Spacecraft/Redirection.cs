using Sets.Planning;

namespace Sets.Robots.Spacecraft;

/// <summary>The mission: to send the target off in a direction. Angles are radians.</summary>
/// <param name="Direction">Anticlockwise from x.</param>
/// <param name="Speed">The size of the paper's desired velocity.</param>
/// <param name="Tolerance">The target is on course within this angle of the direction…</param>
/// <param name="LeastSpeed">…and at this speed or more.</param>
/// <param name="HoldTime">The seconds on course after which the mission is done.</param>
internal sealed record Redirection(double Direction, double Speed, double Tolerance, double LeastSpeed, double HoldTime)
{
    private readonly (double Sin, double Cos) _heading = Math.SinCos(Direction);
    private readonly double _cosTolerance = Math.Cos(Tolerance);

    /// <summary>The paper's c₁, c₂ and c₃: the net near the target, the net's velocity, the target's velocity.</summary>
    public required IReadOnlyList<double> Weights { get; init; }

    /// <summary>The paper's a₁, a₂ and a₃: the error at which each term has halved.</summary>
    public required IReadOnlyList<double> Scales { get; init; }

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
        Lane.Any(IsOnCourse(Model.AsLanes(state))) ? before + seconds : 0;
}
