namespace Sets.Onboard;

/// <summary>
/// A tracking controller for a robot that has none. It runs as a node of its own at 50 Hz, with the robot's parameters, and hears the
/// planner's <c>~/plan</c>. Its odometry is brought into the frame of the plans.
/// </summary>
public abstract class Controller
{
    /// <param name="now">Has its inputs, all of them fresh.</param>
    /// <param name="effective">When a command that is sent now takes effect.</param>
    /// <param name="planAt">The plan that holds at a time, if any.</param>
    public abstract void Follow(Moment now, RosTime effective, Func<RosTime, Trajectory?> planAt);

    /// <summary>Called in place of <see cref="Follow"/> while an input or the plan is missing or stale.</summary>
    /// <param name="now">Has the time, the memory and the way to send.</param>
    /// <param name="effective">When a command that is sent now takes effect; null if it is the last, as the node shuts down.</param>
    public abstract void Brake(Moment now, RosTime? effective);
}
