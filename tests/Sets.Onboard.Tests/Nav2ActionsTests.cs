using Sets.Ros;
using Sets.Ros.ActionMsgs;
using Sets.Ros.GeometryMsgs;
using Sets.Ros.Nav2Msgs;
using Sets.Ros.StdMsgs;
using Sets.Ros.UniqueIdentifierMsgs;
using static Sets.Ros.ActionMsgs.GoalStatus;

namespace Sets.Onboard.Tests;

public sealed class Nav2ActionsTests
{
    private static readonly UUID Id = new([1, .. new byte[15]]);
    private static readonly PoseStamped Place = new(new Header(new(), "map"), new Pose { Position = new(1, 2, 0) });

    private readonly MemoryBus _bus = new();
    private readonly LogLines _log = new();
    private readonly List<Request> _requests = [];

    [Theory]
    [InlineData(nameof(Ending.Arrived), STATUS_SUCCEEDED, 0, 0)]
    [InlineData(nameof(Ending.Cancelled), STATUS_CANCELED, 0, 0)]
    [InlineData(nameof(Ending.Replaced), STATUS_ABORTED, 0, 0)]
    [InlineData(nameof(Ending.Malformed), STATUS_ABORTED, 200, 103)]
    [InlineData(nameof(Ending.UnknownFrame), STATUS_ABORTED, 202, 102)]
    [InlineData(nameof(Ending.InHazard), STATUS_ABORTED, 206, 106)]
    [InlineData(nameof(Ending.NoWay), STATUS_ABORTED, 208, 106)]
    [InlineData(nameof(Ending.Stuck), STATUS_ABORTED, 105, 105)]
    [InlineData(nameof(Ending.Interrupted), STATUS_ABORTED, 100, 100)]
    public void An_ending_becomes_a_status_with_Nav2s_code_and_the_cause(string ending, sbyte status, int navigator, int controller)
    {
        SendBoth();
        _requests.ForEach(request => request.Ended!(Enum.Parse<Ending>(ending), "why"));
        var pose = (NavigateToPoseGetResultResponse)_bus.Call(
            "/navigate_to_pose/_action/get_result", new NavigateToPoseGetResultRequest(Id));
        var path = (FollowPathGetResultResponse)_bus.Call("/follow_path/_action/get_result", new FollowPathGetResultRequest(Id));

        string cause = status == STATUS_SUCCEEDED ? "" : "why";
        Assert.Equal((status, navigator, cause), (pose.Status, pose.Result.ErrorCode, pose.Result.ErrorMsg));
        Assert.Equal((status, controller, cause), (path.Status, path.Result.ErrorCode, path.Result.ErrorMsg));
    }

    [Fact]
    public void A_goal_becomes_a_request_in_its_frame_and_a_cancel_reaches_that_one_alone()
    {
        SendBoth();
        _bus.Call("/follow_path/_action/cancel_goal", new CancelGoalRequest());
        Assert.Equal([(false, 1, false), (true, 2, true)], _requests.Select(r => (r.IsPath, r.Poses.Length, r.IsCancelled)));
        Assert.All(_requests.SelectMany(request => request.Poses), pose => Assert.Equal(Place, pose));
    }

    [Theory]
    [InlineData(-0.5, 6)]
    [InlineData(0, 0)]
    public void Progress_becomes_feedback(double speed, int secondsLeft)
    {
        SendBoth();
        List<IMessage> heard = [];
        _bus.Connect().Subscribe("/navigate_to_pose/_action/feedback", NavigateToPose.Type.FeedbackMessage, Qos.Default, heard.Add);
        _bus.Connect().Subscribe("/follow_path/_action/feedback", FollowPath.Type.FeedbackMessage, Qos.Default, heard.Add);
        _requests.ForEach(request => request.Reporting!(new Progress(Place, Remaining: 3, speed, Seconds: 4, Recoveries: 2)));
        _bus.Deliver();

        Assert.Equal(
            new NavigateToPoseFeedback(Place, new(4, 0), new(secondsLeft, 0), 2, 3, 0, 0),
            ((NavigateToPoseFeedbackMessage)heard[0]).Feedback);
        FollowPathFeedback path = ((FollowPathFeedbackMessage)heard[1]).Feedback;
        Assert.Contains((3f, (float)speed), new[]
        {
            (path.DistanceToGoal, path.Speed), (path.TrackingFeedback.DistanceToGoal, path.TrackingFeedback.Speed),
        });
    }

    [Fact]
    public void A_transport_that_lacks_the_package_leaves_the_actions_off_and_says_so()
    {
        Serve(new Lacking(_bus.Connect()));
        Assert.Contains("are off. No nav2_msgs", Assert.Single(_log.Lines));
        Assert.Empty(_bus.Connect().PublishersOf("/navigate_to_pose/_action/status"));
    }

    private void Serve(ITransport transport) =>
        Nav2Actions.Serve(new RosNode(new ParameterSet(new NodeName("node"), []), [], transport, _log.Logger), _requests.Add);

    private void SendBoth()
    {
        Serve(_bus.Connect());
        PoseStamped bare = Place with { Header = new() };
        _bus.Call("/navigate_to_pose/_action/send_goal", new NavigateToPoseSendGoalRequest(Id, new(Place, "")));
        _bus.Call("/follow_path/_action/send_goal", new FollowPathSendGoalRequest(Id, new() { Path = new(Place.Header, [bare, bare]) }));
    }

    private sealed class Lacking(ITransport inner) : ForwardingTransport(inner)
    {
        public override IPublisher Advertise(string topic, MessageType type, Qos qos) =>
            type.Name.StartsWith("nav2_msgs", StringComparison.Ordinal)
                ? throw new BadInputException("No nav2_msgs")
                : base.Advertise(topic, type, qos);
    }
}
