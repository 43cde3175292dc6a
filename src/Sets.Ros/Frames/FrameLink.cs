namespace Sets.Ros;

/// <summary>
/// The recent transforms from one frame to its parent. The oldest to arrive is dropped first, so a wild stamp evicts nothing.
/// </summary>
internal sealed class FrameLink(string parent, bool isStatic)
{
    /// <summary>tf2's ten seconds at 200 Hz.</summary>
    private const int Capacity = 2000;

    /// <summary>The most seconds by which a localiser dates its corrections ahead. AMCL's default is 1.</summary>
    private const double MostAhead = 5;

    /// <summary>The most seconds by which one transform overtakes another on the way.</summary>
    private const double Overtaking = 0.5;

    private readonly Queue<(RosTime Stamp, RigidTransform Transform)> _samples = new();
    private (RosTime Stamp, RigidTransform Transform)? _newest;

    public string Parent => parent;

    public bool IsStatic => isStatic;

    /// <summary>When the last transform arrived.</summary>
    public RosTime Heard { get; private set; }

    public void Add(RosTime stamp, RigidTransform transform, RosTime now)
    {
        Heard = now;
        if (_samples.Count == (isStatic ? 1 : Capacity))
        {
            _samples.Dequeue();
        }

        _samples.Enqueue((stamp, transform));

        // A stamp far ahead of the one that follows it was wild, unless it is the follower that is old.
        bool isNewest = _newest is not { Stamp: var newest } || stamp >= newest
            || (newest - stamp > Overtaking && now - stamp < Overtaking);
        _newest = isNewest && stamp - now <= MostAhead ? (stamp, transform) : _newest;
    }

    /// <summary>The last word on this link, even if it is dated ahead. Null if it is over <paramref name="maxAge"/> seconds old.</summary>
    public RigidTransform? Newest(RosTime time, double maxAge) =>
        isStatic ? At(time, maxAge) : time - _newest?.Stamp <= maxAge ? _newest?.Transform : null;

    /// <summary>
    /// Between the samples on either side, or held from the only side. Null if none is within <paramref name="maxAge"/> seconds.
    /// </summary>
    public RigidTransform? At(RosTime time, double maxAge)
    {
        if (isStatic)
        {
            return _samples.Peek().Transform;
        }

        (RosTime Stamp, RigidTransform Transform)? before = null, after = null;
        RosTime earliest = time - maxAge, latest = time + maxAge;
        foreach (var sample in _samples)
        {
            if (sample.Stamp <= time && sample.Stamp >= earliest)
            {
                before = sample;
                earliest = sample.Stamp;
            }
            else if (sample.Stamp > time && sample.Stamp <= latest)
            {
                after = sample;
                latest = sample.Stamp;
            }
        }

        return before is { } a && after is { } b
            ? RigidTransform.Interpolate(a.Transform, b.Transform, (time - a.Stamp) / (b.Stamp - a.Stamp))
            : (before ?? after)?.Transform;
    }
}
