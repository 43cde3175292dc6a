using System.Runtime.CompilerServices;

namespace Sets.Onboard;

/// <summary>Brings inputs into the frame of the plan, through <c>/tf</c> and <c>/tf_static</c>.</summary>
/// <remarks>Only the loop may use it, but for <see cref="Locate"/>, <see cref="Breaks"/> and <see cref="Buffer"/>.</remarks>
internal sealed class Frames(RosNode node, double timeout)
{
    private readonly Dictionary<string, string> _bodies = [];
    private readonly Dictionary<(string Target, string Source), RigidTransform> _lastFound = [];
    private readonly ConditionalWeakTable<object, Framed<RigidTransform>> _pinned = [];

    public TransformBuffer Buffer { get; } = Listen(node, timeout);

    /// <summary>The robot's own odometry, which sets this as it subscribes.</summary>
    public OdometryInput? Odometry { get; set; }

    /// <summary>How often <see cref="Find"/> has met a link that was missing or stale.</summary>
    public long Misses { get; private set; }

    public long Dropped => Buffer.Dropped;

    /// <summary>
    /// How often the odometry's fixed frame has lost its continuity. What was remembered in it is void once this has changed, so read
    /// it before <see cref="Locate"/>.
    /// </summary>
    public int Breaks => Odometry?.Breaks ?? 0;

    /// <summary>
    /// Where a frame that the robot carries was at a stamp, in the odometry's fixed frame. The robot's pose comes from the odometry,
    /// as the planner's does, and only the rest from tf.
    /// </summary>
    /// <param name="frame">Such as a lidar's. An empty one is the base.</param>
    /// <param name="stamp">A <see cref="Sample{T}.Stamp"/>.</param>
    /// <param name="problem">What is missing, if the answer is null.</param>
    public Framed<RigidTransform>? Locate(string frame, RosTime stamp, out string problem)
    {
        problem = "the robot has no odometry";
        return Odometry?.Locate(frame, stamp, out problem);
    }

    /// <summary>
    /// What takes coordinates from one fixed frame to another, by the newest correction. A link that is missing or stale is a stop that
    /// names it. The answer is then the last one, against which that stop can be checked, or null.
    /// </summary>
    /// <param name="target">The frame of the plan.</param>
    /// <param name="source">A message's frame. An empty one is taken to be the plan's.</param>
    /// <param name="time">When the links must still hold.</param>
    /// <param name="faults">Takes the reason.</param>
    public RigidTransform? Find(string target, string source, RosTime time, Faults faults)
    {
        if (LookUp(target, source, time, faults, isNewest: true) is { } transform)
        {
            Remember(_lastFound, (target, source), transform);
        }
        else
        {
            Misses++;
        }

        return _lastFound.TryGetValue((target, source), out RigidTransform last) ? last : null;
    }

    /// <summary>Notes a frame that moves, and the one that its odometry is in, which does not.</summary>
    public void NoteBody(string body, string fixedFrame)
    {
        if (body.Length > 0)
        {
            Remember(_bodies, body, fixedFrame);
        }
    }

    /// <summary>
    /// The same as <see cref="Find"/>, for a description of the world. One in a fixed frame follows that frame's newest transform.
    /// One in a frame that the robot carries, such as a sensor's, stays where that frame was at its stamp.
    /// </summary>
    public RigidTransform? Place<T>(string target, Sample<Framed<T>> sample, RosTime now, Faults faults)
    {
        Framed<T> described = sample.Value;
        _pinned.TryGetValue(described, out Framed<RigidTransform>? pin);

        // For a while the answer may still improve, as the transform after the stamp arrives.
        if ((pin is null || now - sample.Time < timeout / 2)
            && _bodies.FirstOrDefault(body => Buffer.MovesWith(described.Frame, body.Key)).Value is { } fixedFrame)
        {
            if (LookUp(fixedFrame, described.Frame, sample.Stamp, pin is null ? faults : new Faults()) is { } then)
            {
                _pinned.AddOrUpdate(described, pin = new(fixedFrame, then));
            }
            else if (pin is null)
            {
                return null;
            }
        }

        return pin is null ? Find(target, described.Frame, now, faults) : Find(target, pin.Frame, now, faults) * pin.Value;
    }

    /// <summary>A publisher that keeps inventing frames must not fill the memory.</summary>
    private static void Remember<TKey, TValue>(Dictionary<TKey, TValue> memory, TKey key, TValue value)
        where TKey : notnull
    {
        const int Most = 32;
        if (memory.Count == Most && !memory.ContainsKey(key))
        {
            memory.Clear();
        }

        memory[key] = value;
    }

    private static TransformBuffer Listen(RosNode node, double timeout)
    {
        var buffer = TransformBuffer.ListenOn(node);
        buffer.MaxAge = timeout;
        return buffer;
    }

    private RigidTransform? LookUp(string target, string source, RosTime time, Faults faults, bool isNewest = false)
    {
        if (source.Length == 0 || target.Length == 0)
        {
            return RigidTransform.Identity;
        }

        if (Buffer.TryLookup(target, source, time, out RigidTransform transform, out string problem, isNewest))
        {
            return transform;
        }

        faults.Stop(problem);
        return null;
    }
}
