using Sets.Ros.Nav2Msgs;

namespace Sets.Onboard;

/// <summary>Nav2's <c>navigate_to_pose</c> and <c>follow_path</c>: each goal becomes a <see cref="Request"/>.</summary>
internal static class Nav2Actions
{
    /// <summary>Nav2's navigator passes on the codes of its planner, which are these, and those of its controller.</summary>
    private const ushort PlannerUnknown = 200, PlannerTfError = 202, GoalOccupied = 206, NoValidPath = 208;

    /// <summary>In m/s. Below it, no time of arrival is estimated.</summary>
    private const double Crawl = 0.01;

    /// <param name="submit">Is called on the transport's thread.</param>
    public static void Serve(RosNode node, Action<Request> submit)
    {
        Action Start(Request request)
        {
            submit(request);
            return request.Cancel;
        }

        try
        {
            _ = new ActionServer<NavigateToPoseGoal, NavigateToPoseResult, NavigateToPoseFeedback>(
                node, "navigate_to_pose", NavigateToPose.Type, goal => Start(ToRequest(goal)));
            _ = new ActionServer<FollowPathGoal, FollowPathResult, FollowPathFeedback>(
                node, "follow_path", FollowPath.Type, goal => Start(ToRequest(goal)));
        }
        catch (BadInputException error)
        {
            node.Log.Warning("The actions navigate_to_pose and follow_path are off. {Cause:l}", error.Message);
        }
    }

    /// <summary>The path's frame holds for all its poses, as in Nav2, whose planners may leave the poses' own headers empty.</summary>
    public static PoseStamped[] PosesOf(Ros.NavMsgs.Path path) =>
        path.Header.FrameId.Length == 0 ? path.Poses : Array.ConvertAll(path.Poses, pose => pose with { Header = path.Header });

    private static Request ToRequest(ActionGoal<NavigateToPoseGoal, NavigateToPoseResult, NavigateToPoseFeedback> goal) =>
        new([goal.Goal.Pose])
        {
            Reporting = progress => goal.Report(new NavigateToPoseFeedback
            {
                CurrentPose = progress.Pose,
                NavigationTime = RosTime.ToDuration(progress.Seconds),
                EstimatedTimeRemaining = RosTime.ToDuration(SecondsLeft(progress)),
                NumberOfRecoveries = short.CreateSaturating(progress.Recoveries),
                DistanceRemaining = (float)progress.Remaining,
            }),
            Ended = (ending, cause) =>
                goal.End(OutcomeOf(ending), new NavigateToPoseResult { ErrorCode = NavigatorCode(ending), ErrorMsg = Text(ending, cause) }),
        };

    private static Request ToRequest(ActionGoal<FollowPathGoal, FollowPathResult, FollowPathFeedback> goal) =>
        new(PosesOf(goal.Goal.Path), IsPath: true)
        {
            Reporting = progress => goal.Report(new FollowPathFeedback
            {
                DistanceToGoal = (float)progress.Remaining,
                Speed = (float)progress.Speed,
                TrackingFeedback = new TrackingFeedback
                {
                    Header = progress.Pose.Header,
                    RobotPose = progress.Pose,
                    DistanceToGoal = (float)progress.Remaining,
                    Speed = (float)progress.Speed,
                    RemainingPathLength = (float)progress.Remaining,
                },
            }),
            Ended = (ending, cause) =>
                goal.End(OutcomeOf(ending), new FollowPathResult { ErrorCode = ControllerCode(ending), ErrorMsg = Text(ending, cause) }),
        };

    private static double SecondsLeft(Progress progress) =>
        Math.Abs(progress.Speed) > Crawl && progress.Remaining / Math.Abs(progress.Speed) is < int.MaxValue and var seconds ? seconds : 0;

    private static GoalOutcome OutcomeOf(Ending ending) =>
        ending switch { Ending.Arrived => GoalOutcome.Succeeded, Ending.Cancelled => GoalOutcome.Canceled, _ => GoalOutcome.Aborted };

    private static string Text(Ending ending, string cause) => ending == Ending.Arrived ? "" : cause;

    /// <summary>A goal that is replaced is aborted with no error, as in Nav2.</summary>
    private static ushort ControllerCode(Ending ending) => ending switch
    {
        Ending.Arrived or Ending.Cancelled or Ending.Replaced => FollowPathResult.NONE,
        Ending.Malformed => FollowPathResult.INVALID_PATH,
        Ending.UnknownFrame => FollowPathResult.TF_ERROR,
        Ending.InHazard or Ending.NoWay => FollowPathResult.NO_VALID_CONTROL,
        Ending.Stuck => FollowPathResult.FAILED_TO_MAKE_PROGRESS,
        _ => FollowPathResult.UNKNOWN,
    };

    private static ushort NavigatorCode(Ending ending) => ending switch
    {
        Ending.Malformed => PlannerUnknown,
        Ending.UnknownFrame => PlannerTfError,
        Ending.InHazard => GoalOccupied,
        Ending.NoWay => NoValidPath,
        _ => ControllerCode(ending),
    };
}
