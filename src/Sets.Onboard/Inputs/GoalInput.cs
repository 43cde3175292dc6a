namespace Sets.Onboard;

/// <summary>The <c>goal_pose</c> topic, as RViz's goal tool publishes it. A goal holds until the next replaces it.</summary>
internal sealed class GoalInput(NodeInputs inputs)
{
    public const string Topic = "goal_pose";

    private readonly Feed<Framed<Pose>> _feed = inputs.Lasting<PoseStamped, Framed<Pose>>(
        Topic, (message, _) => new(message.Header.FrameId, Poses.Checked(message.Pose, "pose")));

    /// <summary>Null, with a stop in the faults, if there is none or it cannot be placed.</summary>
    public Pose? Read(Moment now)
    {
        if (_feed.Optional(now.Time, now.Faults, 0) is not { } goal)
        {
            now.Stop($"waiting for a goal on {_feed.Topic}");
            return null;
        }

        return now.Frame is null ? null : inputs.Frames.Place(now.Frame, goal, now.Time, now.Faults)?.Apply(goal.Value.Value);
    }
}
