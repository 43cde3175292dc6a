using static Sets.Robots.Spacecraft.Formation;

namespace Sets.Robots.Spacecraft;

/// <summary>Two craft that move an unpowered target with the tether between them.</summary>
/// <param name="pair">The constants, until <see cref="Update"/>.</param>
/// <param name="mission">Where the target should go.</param>
/// <param name="herdingSpeeds">One own branch herds towards each, in multiples of the mission's speed.</param>
internal sealed class SpacecraftModel(SpacecraftPair pair, Redirection mission, IReadOnlyList<double> herdingSpeeds)
    : Model(
        pair.TimeStep,
        Variables(),
        ((string[])["craft0_fx", "craft0_fy", "craft1_fx", "craft1_fy"]).Select(name => new Variable(name, -pair.Thrust, pair.Thrust)))
{
    public const int BrakeBranch = 0;

    /// <summary>
    /// The counter of seconds for which the target has been on course. It is <see cref="Lost"/> once the target is out too soon.
    /// </summary>
    public const int Held = StateCount, Lost = -1;

    /// <summary>A plan holds the course this many seconds longer than it must, since the true target may come on course later.</summary>
    private const double SpareTime = 2;

    /// <summary>
    /// Leaving fast or slow matters less than leaving the right way, so an error along the direction counts for this share.
    /// </summary>
    private const double AlongShare = 0.25;

    /// <summary>
    /// An error within this share of the mission's tolerances is free. Paid for precision, a plan gives up seconds for it.
    /// </summary>
    private const double FreeShare = 0.5;

    private readonly double _freeSlope = Math.Tan(FreeShare * mission.Tolerance);
    private SpacecraftSafety _safety = new(pair, HazardMap.Open);
    private Herding _herding = new(pair);
    private double[] _start = [];

    public TetherDynamics Dynamics { get; private set; } = new(pair);

    public override int OwnBranchCount => 1 + herdingSpeeds.Count;

    public override int? StopBranch => BrakeBranch;

    public override int ClearanceCount => 1;

    public void Update(SpacecraftPair adapted, HazardMap map, ReadOnlySpan<double> start)
    {
        Dynamics = new(adapted);
        _safety = new(adapted, map);
        _herding = new(adapted);
        _start = start.ToArray();
    }

    public override (double Min, double Max) Range(int state) =>
        state % BodySize < Vx ? pair.Arena : (-pair.PlannedSpeed, pair.PlannedSpeed);

    public override void Advance<T>(ReadOnlySpan<T> state, ReadOnlySpan<T> input, T time, Span<T> after)
    {
        state[..StateCount].CopyTo(after);
        Dynamics.Advance(after, input, TimeStep);
    }

    public override void UpdateCounters<T>(Span<T> state, T time)
    {
        T held = state[Held], isOut = _safety.IsTargetOut<T>(state) & (held < mission.HoldTime + SpareTime);
        state[Held] = T.Select(isOut | (held < 0), Lost, mission.IsOnCourse<T>(state) & (held + TimeStep));
    }

    /// <remarks>The paper's three terms, each c·s(error, a) with s(d, a) = 1 − (2/π)·atan(d/a). A lost target earns nothing.</remarks>
    public override T Reward<T>(ReadOnlySpan<T> state, ReadOnlySpan<T> input, T time)
    {
        Planar<T> centroid = default, drift = default;
        foreach (int body in Chain)
        {
            centroid += Position(state, body);
            drift += Velocity(state, body);
        }

        T share = 1.0 / Chain.Length;
        T reward = Term(0, ((centroid * share) - Position(state, Target)).Length) + Term(2, Miss(Velocity(state, Target)));
        reward += mission.Weights[1] > 0 ? Term(1, Miss(drift * share)) : default;
        return (state[Held] >= 0) & reward;
    }

    public override T IsSafe<T>(ReadOnlySpan<T> before, ReadOnlySpan<T> after, T time) => _safety.Allows(before, after);

    public override void Clearances<T>(ReadOnlySpan<T> state, T time, Span<T> clearances) => clearances[0] = _safety.Room(_start, state);

    public override T CanEnd<T>(ReadOnlySpan<T> state, T time) => _safety.CanStop(state);

    public override void Steer<T>(int branch, ReadOnlySpan<T> state, T time, Span<T> input)
    {
        if (branch == BrakeBranch)
        {
            _herding.Brake(state, input);
        }
        else
        {
            _herding.Herd(state, mission.Heading<T>() * (mission.Speed * herdingSpeeds[branch - 1]), input);
        }
    }

    public void Swerve<T>(int index, ReadOnlySpan<T> state, Span<T> input)
        where T : unmanaged, ILane<T> => _herding.Swerve(index, state, input);

    /// <summary>
    /// The tree branches on the craft's velocities. Feedback holds the craft to their reference, and lets the rest follow.
    /// </summary>
    private static IEnumerable<Variable> Variables() => StateNames
        .Select((name, i) => new Variable(name)
        {
            IsPosition = i % BodySize < Vx,
            Branches = i / BodySize < FirstNode && i % BodySize >= Vx,
            FeedbackWeight = i / BodySize < FirstNode ? 1 : 0,
        })
        .Append(new Variable("held") { IsCounter = true });

    private T Term<T>(int term, in T error)
        where T : unmanaged, ILane<T> => Lane.Atan2(mission.Scales[term], error) * (mission.Weights[term] * 2 / Math.PI);

    /// <summary>How far a velocity is from the mission's. The shortfall below the least speed counts in full.</summary>
    private T Miss<T>(in Planar<T> velocity)
        where T : unmanaged, ILane<T>
    {
        T along = velocity.Dot(mission.Heading<T>()), aside = T.Abs(velocity.Dot(mission.Heading<T>().Left));
        T astray = T.Max(T.Abs(along - mission.Speed) - (FreeShare * (mission.Speed - mission.LeastSpeed)), 0);
        T lengthwise = (astray * AlongShare) + (T.Max(mission.LeastSpeed - along, 0) * (1 - AlongShare));
        return new Planar<T>(lengthwise, T.Max(aside - (T.Max(along, 0) * _freeSlope), 0)).Length;
    }
}
