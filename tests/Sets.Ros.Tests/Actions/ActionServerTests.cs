using Sets.Ros.ActionMsgs;
using Sets.Ros.Nav2Msgs;
using Sets.Ros.UniqueIdentifierMsgs;
using static Sets.Ros.ActionMsgs.CancelGoalResponse;
using static Sets.Ros.ActionMsgs.GoalStatus;
using Goal = Sets.Ros.ActionGoal<
    Sets.Ros.Nav2Msgs.FollowPathGoal, Sets.Ros.Nav2Msgs.FollowPathResult, Sets.Ros.Nav2Msgs.FollowPathFeedback>;
using Server = Sets.Ros.ActionServer<
    Sets.Ros.Nav2Msgs.FollowPathGoal, Sets.Ros.Nav2Msgs.FollowPathResult, Sets.Ros.Nav2Msgs.FollowPathFeedback>;

namespace Sets.Ros.Tests;

public sealed class ActionServerTests
{
    private readonly MemoryBus _bus = new();
    private readonly LogLines _log = new();
    private readonly List<Goal> _goals = [];
    private readonly List<int> _cancelled = [];

    /// <summary>Goals 1 to 4 are accepted at seconds 1 to 4, and the second has ended.</summary>
    [Theory]
    [InlineData(0, 0, ERROR_NONE, 1, 3, 4)]
    [InlineData(3, 0, ERROR_NONE, 3)]
    [InlineData(0, 3, ERROR_NONE, 1, 3)]
    [InlineData(4, 1, ERROR_NONE, 1, 4)]
    [InlineData(2, 0, ERROR_GOAL_TERMINATED)]
    [InlineData(9, 0, ERROR_UNKNOWN_GOAL_ID)]
    public void A_cancel_chooses_goals_by_id_and_by_stamp(int id, int second, sbyte code, params int[] chosen)
    {
        Start();
        for (int goal = 1; goal <= 4; goal++)
        {
            _bus.Clock.Set(RosTime.FromSeconds(goal));
            Send(goal);
        }

        _goals[1].End(GoalOutcome.Succeeded, new());
        var response = (CancelGoalResponse)_bus.Call("/go/_action/cancel_goal", new CancelGoalRequest(new(Id(id), new(second, 0))));

        Assert.Equal(code, response.ReturnCode);
        Assert.Equal(chosen, response.GoalsCanceling.Select(info => (int)info.GoalId.Uuid[0]));
        Assert.Equal(chosen, _cancelled);
        Assert.Equal(chosen, Statuses().Where(goal => goal.Status == STATUS_CANCELING).Select(goal => (int)goal.GoalInfo.GoalId.Uuid[0]));
    }

    [Fact]
    public void Every_client_gets_the_first_result_whether_it_asks_before_or_after()
    {
        Start();
        Send(1);
        List<IMessage> results = [], feedback = [];
        _bus.Connect().Subscribe("/go/_action/feedback", FollowPath.Type.FeedbackMessage, Qos.Default, feedback.Add);
        void Ask() => _bus.Call("/go/_action/get_result", new FollowPathGetResultRequest(Id(1)), results.Add);
        Ask();
        Ask();
        _goals[0].Report(new());
        Assert.Empty(results);

        _goals[0].End(GoalOutcome.Aborted, new() { ErrorCode = 7 });
        _goals[0].End(GoalOutcome.Succeeded, new());
        _goals[0].Report(new());
        Ask();
        _bus.Deliver();
        Assert.Equal(3, results.Count(r => r is FollowPathGetResultResponse { Status: STATUS_ABORTED, Result.ErrorCode: 7 }));
        Assert.Single(feedback);
    }

    [Fact]
    public void Only_the_last_results_are_kept_and_a_goal_under_way_is_never_forgotten()
    {
        Start();
        Send(1);
        for (int goal = 2; goal <= Server.Capacity + 2; goal++)
        {
            Send(goal);
            _goals[^1].End(GoalOutcome.Succeeded, new());
        }

        Assert.Equal((STATUS_UNKNOWN, STATUS_SUCCEEDED), (ResultOf(2), ResultOf(3)));
        Assert.Equal((Server.Capacity + 1, STATUS_EXECUTING), (Statuses().Length, Statuses()[0].Status));
    }

    [Fact]
    public void A_repeated_id_and_a_flood_of_goals_are_rejected_with_the_cause()
    {
        Start();
        Assert.Equal((true, false), (Send(1), Send(1)));
        Assert.Equal(Server.Capacity - 1, Enumerable.Range(2, Server.Capacity).Count(Send));
        Assert.Equal(Server.Capacity, _goals.Count);
        Assert.Collection(_log.Lines, line => Assert.Contains("earlier goal", line), line => Assert.Contains("under way", line));
    }

    [Fact]
    public void A_goal_is_acknowledged_before_its_owner_sees_it_and_aborted_if_that_throws()
    {
        using var node = new RosNode(new ParameterSet(new NodeName("server"), []), [], _bus.Connect(), _log.Logger);
        List<IMessage> replies = [];
        _ = new Server(node, "go", FollowPath.Type, _ => throw new InvalidOperationException($"{replies.Count} replies"));
        var error = Assert.Throws<InvalidOperationException>(
            () => _bus.Call("/go/_action/send_goal", new FollowPathSendGoalRequest(Id(1), new()), replies.Add));
        Assert.Equal(("1 replies", STATUS_ABORTED), (error.Message, ResultOf(1)));
    }

    [Theory]
    [InlineData("go:=elsewhere", "/elsewhere", "/elsewhere")]
    [InlineData("__ns:=/fleet", "/fleet/go", "/fleet/go")]
    [InlineData("go/_action/send_goal:=other/_action/send_goal", "/other", "/go")]
    [InlineData("rostopic://go:=elsewhere", "/go", "/go")]
    public void An_action_is_remapped_whole_or_part_by_part(string rule, string goals, string statuses)
    {
        Start("-r", rule);
        _bus.Call($"{goals}/_action/send_goal", new FollowPathSendGoalRequest(Id(1), new()));
        Assert.Single(Statuses(statuses));
    }

    private static UUID Id(int number) => new([(byte)number, .. new byte[15]]);

    private void Start(params string[] line)
    {
        var arguments = RosArguments.Parse(line);
        var node = new RosNode(new ParameterSet(arguments.NameOf("server"), []), arguments.Remaps, _bus.Connect(), _log.Logger);
        _ = new Server(node, "go", FollowPath.Type, goal =>
        {
            _goals.Add(goal);
            int number = _goals.Count;
            return () => _cancelled.Add(number);
        });
    }

    private bool Send(int id) =>
        ((FollowPathSendGoalResponse)_bus.Call("/go/_action/send_goal", new FollowPathSendGoalRequest(Id(id), new()))).Accepted;

    private sbyte ResultOf(int id) =>
        ((FollowPathGetResultResponse)_bus.Call("/go/_action/get_result", new FollowPathGetResultRequest(Id(id)))).Status;

    private GoalStatus[] Statuses(string action = "/go")
    {
        List<IMessage> heard = [];
        using ITransport late = _bus.Connect();
        late.Subscribe($"{action}/_action/status", GoalStatusArray.MessageType, Qos.Latched, heard.Add);
        _bus.Deliver();
        return ((GoalStatusArray)heard.Single()).StatusList;
    }
}
