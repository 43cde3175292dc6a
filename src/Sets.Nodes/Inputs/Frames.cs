using Sets.Nodes.Loop;
using Sets.Ros;

namespace Sets.Nodes.Inputs;

/// <summary>Brings inputs into the frame of the plan, through <c>/tf</c> and <c>/tf_static</c>.</summary>
internal sealed class Frames(RosNode node, double timeout)
{
    private readonly TransformBuffer _buffer = Listen(node, timeout);

    public long Dropped => _buffer.Dropped;

    /// <summary>What takes coordinates from one frame to another. Null, and a stop that names the missing link, if there is none.</summary>
    /// <param name="target">The frame of the plan.</param>
    /// <param name="source">A message's frame. An empty one is taken to be the plan's.</param>
    /// <param name="time">When.</param>
    /// <param name="faults">Takes the reason.</param>
    public RigidTransform? Find(string target, string source, RosTime time, Faults faults)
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

    private static TransformBuffer Listen(RosNode node, double timeout)
    {
        var buffer = TransformBuffer.ListenOn(node);
        buffer.MaxAge = timeout;
        return buffer;
    }
}
