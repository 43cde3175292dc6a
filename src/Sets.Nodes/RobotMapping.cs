using Sets.Nodes.Loop;
using Sets.Ros;

namespace Sets.Nodes;

/// <summary>
/// A robot's own topics. It lasts as long as the node; the settings in force are <c>NodeInputs.Robot</c>. Only the loop calls it.
/// </summary>
internal abstract class RobotMapping
{
    /// <summary>The world as last heard of. Null, with a reason in the faults, if not even a stop can be planned from it.</summary>
    public abstract Snapshot? Observe(RosTime now, Faults faults);

    /// <summary>Publishes what the robot has beside the common topics. It is called for every cycle of an active node.</summary>
    public virtual void Publish(Cycle cycle)
    {
    }

    /// <summary>Forgets what it has worked out from the past, when the clock has jumped. The inputs forget by themselves.</summary>
    public virtual void Reset()
    {
    }
}
