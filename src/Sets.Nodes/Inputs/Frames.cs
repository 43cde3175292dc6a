using System.Runtime.CompilerServices;
using Sets.Nodes.Loop;
using Sets.Ros;

namespace Sets.Nodes.Inputs;

/// <summary>Brings inputs into the frame of the plan, through <c>/tf</c> and <c>/tf_static</c>. Only the loop asks it.</summary>
internal sealed class Frames(RosNode node, double timeout)
{
    private readonly TransformBuffer _buffer = Listen(node, timeout);
    private readonly Dictionary<string, string> _bodies = [];
    private readonly Dictionary<(string Target, string Source), RigidTransform> _lastFound = [];
    private readonly ConditionalWeakTable<object, Framed<RigidTransform>> _pinned = [];

    public long Dropped => _buffer.Dropped;

    /// <summary>
    /// What takes coordinates from one frame to another. A link that is missing or stale is a stop that names it. The answer is then
    /// the last one, against which that stop can be checked, or null.
    /// </summary>
    /// <param name="target">The frame of the plan.</param>
    /// <param name="source">A message's frame. An empty one is taken to be the plan's.</param>
    /// <param name="time">When.</param>
    /// <param name="faults">Takes the reason.</param>
    public RigidTransform? Find(string target, string source, RosTime time, Faults faults)
    {
        if (LookUp(target, source, time, faults) is { } transform)
        {
            Remember(_lastFound, (target, source), transform);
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
            && _bodies.FirstOrDefault(body => _buffer.MovesWith(described.Frame, body.Key)).Value is { } fixedFrame)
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

    private RigidTransform? LookUp(string target, string source, RosTime time, Faults faults)
    {
        if (source.Length == 0 || target.Length == 0)
        {
            return RigidTransform.Identity;
        }

        if (_buffer.TryLookup(target, source, time, out RigidTransform transform, out string problem))
        {
            return transform;
        }

        faults.Stop(problem);
        return null;
    }
}
