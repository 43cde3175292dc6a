using Sets.Ros.GeometryMsgs;
using Sets.Ros.Tf2Msgs;

namespace Sets.Ros;

/// <summary>
/// The tree of frames from <c>/tf</c> and <c>/tf_static</c>. Where tf2 would make a caller wait for a newer transform, this holds
/// the newest for <see cref="MaxAge"/>, since a planner cannot wait. Any thread may use it.
/// </summary>
internal sealed class TransformBuffer(IClock clock)
{
    public const int MaxFrames = 1000;

    /// <summary>Seconds of silence after which a moving frame may give up its place. It is how long tf2 remembers.</summary>
    private const double Abandoned = 10;

    private readonly Lock _gate = new();
    private readonly Dictionary<string, FrameLink> _links = [];
    private int _epoch = clock.Epoch;

    /// <summary>The seconds for which a transform that is not static stays good.</summary>
    public double MaxAge { get; set; } = 1;

    /// <summary>
    /// The transforms that were ignored: not finite, not a rotation, without two frames, or past <see cref="MaxFrames"/>.
    /// </summary>
    public long Dropped { get; private set; }

    public static TransformBuffer ListenOn(RosNode node)
    {
        const int Depth = 100;
        var buffer = new TransformBuffer(node.Clock);
        node.Subscribe<TFMessage>("/tf", Qos.SensorData with { Depth = Depth }, message => buffer.Add(message, isStatic: false));
        node.Subscribe<TFMessage>("/tf_static", Qos.BestAvailable with { Depth = Depth }, message => buffer.Add(message, isStatic: true));
        return buffer;
    }

    public void Add(TFMessage message, bool isStatic)
    {
        lock (_gate)
        {
            ForgetAfterJump();
            RosTime now = clock.Now;
            if (_links.Count + message.Transforms.Length > MaxFrames)
            {
                // A detector may name a new frame for each thing that it sees.
                Forget(link => now - link.Heard > Math.Max(Abandoned, MaxAge));
            }

            foreach (TransformStamped stamped in message.Transforms)
            {
                string parent = Plain(stamped.Header.FrameId), child = Plain(stamped.ChildFrameId);
                FrameLink? link = _links.GetValueOrDefault(child);
                bool isLink = IsName(parent) && IsName(child) && parent != child && (link is not null || _links.Count < MaxFrames);
                if (!isLink || RigidTransform.From(stamped.Transform) is not { } transform)
                {
                    Dropped++;
                    continue;
                }

                _links[child] = link = link?.Parent == parent && link.IsStatic == isStatic ? link : new FrameLink(parent, isStatic);
                link.Add(stamped.Header.Stamp, transform, now);
            }
        }
    }

    /// <summary>The transform that takes points in <paramref name="source"/> to <paramref name="target"/>.</summary>
    /// <param name="time">When; zero means now.</param>
    /// <param name="problem">On failure, the link that is missing or stale.</param>
    /// <param name="isNewest">Whether each link gives its newest transform, if that still holds, and not the one at the time.</param>
    public bool TryLookup(
        string target, string source, RosTime time, out RigidTransform transform, out string problem, bool isNewest = false)
    {
        target = Plain(target);
        source = Plain(source);
        transform = RigidTransform.Identity;
        problem = "";
        if (target == source)
        {
            return true;
        }

        lock (_gate)
        {
            ForgetAfterJump();
            time = time == default ? clock.Now : time;
            List<string> up = Ancestry(source), down = Ancestry(target);
            if (up.Find(down.Contains) is not string common)
            {
                problem = $"no transform from {source} to {target}: nothing on /tf or /tf_static links {up[^1]} and {down[^1]}";
                return false;
            }

            RigidTransform? Step(FrameLink link) => (isNewest ? link.Newest(time, MaxAge) : null) ?? link.At(time, MaxAge);
            if (Climb(up, common, Step, ref problem) is not { } fromSource || Climb(down, common, Step, ref problem) is not { } fromTarget)
            {
                return false;
            }

            transform = fromTarget.Inverse * fromSource;
            return true;
        }
    }

    /// <summary>Whether any link names a frame.</summary>
    public bool Knows(string frame)
    {
        lock (_gate)
        {
            return _links.ContainsKey(Plain(frame)) || _links.Values.Any(link => link.Parent == Plain(frame));
        }
    }

    /// <summary>Whether a frame moves with a body: it is the body's, or hangs from a frame that static links join to the body's.</summary>
    public bool MovesWith(string frame, string body)
    {
        lock (_gate)
        {
            List<string> up = Ancestry(Plain(body));
            int rigid = up.TakeWhile(name => _links.GetValueOrDefault(name)?.IsStatic == true).Count();
            return Ancestry(Plain(frame)).Intersect(up.Take(rigid + 1)).Any();
        }
    }

    private static bool IsName(string frame) => frame.Length is > 0 and <= InputLimits.NameLength;

    /// <summary>ROS 1 wrote frames with a leading slash, and some drivers still do.</summary>
    private static string Plain(string frame) => frame.TrimStart('/');

    /// <summary>A frame, its parent, and so on to its root, or once round a loop.</summary>
    private List<string> Ancestry(string frame)
    {
        List<string> frames = [frame];
        while (_links.TryGetValue(frames[^1], out FrameLink? link) && !frames.Contains(link.Parent))
        {
            frames.Add(link.Parent);
        }

        return frames;
    }

    private RigidTransform? Climb(List<string> ancestry, string ancestor, Func<FrameLink, RigidTransform?> stepOf, ref string problem)
    {
        RigidTransform total = RigidTransform.Identity;
        foreach (string frame in ancestry.TakeWhile(frame => frame != ancestor))
        {
            FrameLink link = _links[frame];
            if (stepOf(link) is not { } step)
            {
                problem = $"the transform from {frame} to {link.Parent} is stale: none on /tf is within {MaxAge} s of the time needed";
                return null;
            }

            total = step * total;
        }

        return total;
    }

    /// <summary>Static links outlive a jump in time, because nobody sends them again.</summary>
    private void ForgetAfterJump()
    {
        int now = clock.Epoch;
        if (now != _epoch)
        {
            _epoch = now;
            Forget(_ => true);
        }
    }

    private void Forget(Func<FrameLink, bool> isOver) =>
        _links.Where(link => !link.Value.IsStatic && isOver(link.Value)).ToList().ForEach(link => _links.Remove(link.Key));
}
