namespace Sets.Ros;

/// <summary>A goal that an action's server has accepted. Any thread may use it. Once it has ended, it ignores every call.</summary>
/// <param name="Goal">What the client asked for.</param>
/// <param name="Report">Publishes feedback.</param>
/// <param name="End">Gives the result.</param>
internal sealed record ActionGoal<TGoal, TResult, TFeedback>(TGoal Goal, Action<TFeedback> Report, Action<GoalOutcome, TResult> End);

/// <summary>How a goal ended. The numbers are those of <c>action_msgs/GoalStatus</c>.</summary>
internal enum GoalOutcome
{
    Succeeded = 4,
    Canceled = 5,
    Aborted = 6,
}
