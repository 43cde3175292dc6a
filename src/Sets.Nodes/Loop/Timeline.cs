using Sets.Ros;

namespace Sets.Nodes.Loop;

/// <summary>What a robot has been told to do: each trajectory holds from its start until a later message's trajectory starts.</summary>
internal sealed class Timeline
{
    private const int Remembered = 16;

    private readonly List<Trajectory> _trajectories = [];

    public Trajectory? Latest => _trajectories.Count == 0 ? null : _trajectories[^1];

    public void Add(Trajectory trajectory)
    {
        _trajectories.RemoveAll(older => older.Start >= trajectory.Start);
        _trajectories.RemoveRange(0, Math.Max(0, _trajectories.Count - Remembered));
        _trajectories.Add(trajectory);
    }

    public void Clear() => _trajectories.Clear();

    /// <summary>The trajectory that holds at a time, if one has started.</summary>
    public Trajectory? At(RosTime time) => _trajectories.FindLast(trajectory => trajectory.Start <= time);

    /// <summary>The first instant after a time at which the input may change, or a limit if that is sooner.</summary>
    public RosTime NextChange(RosTime time, RosTime limit)
    {
        RosTime next = _trajectories.Find(trajectory => trajectory.Start > time)?.Start ?? limit;
        RosTime stepEnd = At(time) is { } current && time < current.End ? current.TimeOf(current.StepAt(time) + 1) : limit;
        return new[] { next, stepEnd, limit }.Min();
    }
}
