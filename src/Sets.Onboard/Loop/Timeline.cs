namespace Sets.Onboard;

/// <summary>What a robot has been told to do: each trajectory holds from its start until a later message's trajectory starts.</summary>
internal sealed class Timeline(Trajectory[] trajectories)
{
    private const int Remembered = 16;

    public static Timeline Empty { get; } = new([]);

    public Trajectory? Latest => trajectories.LastOrDefault();

    public Timeline With(Trajectory newest) =>
        new([.. trajectories.Where(older => older.Start < newest.Start).TakeLast(Remembered), newest]);

    /// <summary>The trajectory that holds at a time, if one has started.</summary>
    public Trajectory? At(RosTime time) => Array.FindLast(trajectories, trajectory => trajectory.Start <= time);

    /// <summary>The first instant after a time at which the input may change, or a limit if that is sooner.</summary>
    public RosTime NextChange(RosTime time, RosTime limit)
    {
        RosTime next = Array.Find(trajectories, trajectory => trajectory.Start > time)?.Start ?? limit;
        RosTime stepEnd = At(time) is { } current && time < current.End ? current.TimeOf(current.StepAt(time) + 1) : limit;
        return new[] { next, stepEnd, limit }.Min();
    }
}
