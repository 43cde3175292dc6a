using Sets.Ros.ActionMsgs;
using Sets.Ros.UniqueIdentifierMsgs;
using static Sets.Ros.ActionMsgs.CancelGoalResponse;
using static Sets.Ros.ActionMsgs.GoalStatus;

namespace Sets.Ros;

/// <summary>
/// ROS 2's action protocol, on any transport: three services and two topics. A goal is acknowledged before its owner sees it, since a
/// behaviour tree waits only some milliseconds for that. So an owner refuses a goal by aborting it, which can also give the cause.
/// </summary>
internal sealed class ActionServer<TGoal, TResult, TFeedback>
    where TResult : new()
{
    /// <summary>The bound on goals under way, on ended ones whose results are kept, and on the clients that wait for one result.</summary>
    public const int Capacity = 100;

    private readonly Lock _gate = new();
    private readonly RosNode _node;
    private readonly string _name;
    private readonly ActionType<TGoal, TResult, TFeedback> _type;
    private readonly Func<ActionGoal<TGoal, TResult, TFeedback>, Action> _start;
    private readonly IPublisher _feedback;
    private readonly Publisher<GoalStatusArray> _status;
    private readonly List<Entry> _goals = [];
    private readonly Queue<Entry> _ended = new();

    /// <param name="start">Takes up a goal, and returns what asks it to cancel. Both run on the transport's thread.</param>
    /// <exception cref="BadInputException">The transport lacks the action's package. Nothing has then been opened.</exception>
    public ActionServer(
        RosNode node, string name, ActionType<TGoal, TResult, TFeedback> type, Func<ActionGoal<TGoal, TResult, TFeedback>, Action> start)
    {
        (_node, _name, _type, _start) = (node, node.ResolveAction(name), type, start);
        _feedback = node.Transport.Advertise(node.ResolveOutput($"{_name}/_action/feedback"), type.FeedbackMessage, Qos.Default);
        _status = node.Advertise<GoalStatusArray>($"{_name}/_action/status", Qos.Latched, isQosFixed: true);
        PublishStatus();
        node.Serve($"{_name}/_action/get_result", type.GetResult, GetResult);
        node.Serve<CancelGoalRequest, CancelGoalResponse>($"{_name}/_action/cancel_goal", Cancel);
        node.Serve($"{_name}/_action/send_goal", type.SendGoal, SendGoal);
    }

    private void SendGoal(IMessage request, Action<IMessage> reply)
    {
        (UUID id, TGoal goal) = _type.ReadGoalRequest(request);
        var entry = new Entry(new GoalInfo(id, _node.Clock.Now));
        string? refusal;
        lock (_gate)
        {
            refusal = Find(id) is not null ? "its id is that of an earlier goal"
                : _goals.Count - _ended.Count >= Capacity ? $"{Capacity} goals are under way"
                : null;
            reply(_type.GoalResponse(refusal is null, entry.Info.Stamp));
            if (refusal is null)
            {
                _goals.Add(entry);
                PublishStatus();
            }
        }

        if (refusal is not null)
        {
            _node.Log.Warning("Rejected a goal on {Action:l}: {Cause:l}", _name, refusal);
            return;
        }

        try
        {
            entry.Cancel = _start(new(goal, feedback => Report(entry, feedback), (outcome, result) => End(entry, outcome, result)));
        }
        catch
        {
            End(entry, GoalOutcome.Aborted, new TResult());
            throw;
        }
    }

    private void GetResult(IMessage request, Action<IMessage> reply)
    {
        lock (_gate)
        {
            Entry? entry = Find(_type.ReadResultRequest(request));
            if (entry is { Response: null, Waiting.Count: < Capacity })
            {
                entry.Waiting.Add(reply);
            }
            else
            {
                reply(entry?.Response ?? _type.ResultResponse(STATUS_UNKNOWN, new TResult()));
            }
        }
    }

    /// <summary>An id names one goal, and a stamp all that were accepted by then. With neither, all goals are meant.</summary>
    private CancelGoalResponse Cancel(CancelGoalRequest request)
    {
        RosTime stamp = request.GoalInfo.Stamp;
        bool hasId = request.GoalInfo.GoalId.Uuid.AsSpan().ContainsAnyExcept((byte)0), hasStamp = stamp != default;
        Entry? named;
        List<Entry> chosen;
        lock (_gate)
        {
            named = hasId ? Find(request.GoalInfo.GoalId) : null;
            chosen = _goals.FindAll(entry => entry.Response is null && (entry == named || (hasStamp ? entry.Info.Stamp <= stamp : !hasId)));
            chosen.ForEach(entry => entry.Status = STATUS_CANCELING);
            PublishStatus();
        }

        chosen.ForEach(entry => entry.Cancel?.Invoke());
        sbyte code = chosen.Count > 0 || !hasId || hasStamp ? ERROR_NONE : named is null ? ERROR_UNKNOWN_GOAL_ID : ERROR_GOAL_TERMINATED;
        return new CancelGoalResponse(code, [.. chosen.Select(entry => entry.Info)]);
    }

    private void Report(Entry entry, TFeedback feedback)
    {
        lock (_gate)
        {
            if (entry.Response is null)
            {
                _feedback.Publish(_type.Feedback(entry.Info.GoalId, feedback));
            }
        }
    }

    private void End(Entry entry, GoalOutcome outcome, TResult result)
    {
        lock (_gate)
        {
            if (entry.Response is not null)
            {
                return;
            }

            IMessage response = _type.ResultResponse((sbyte)outcome, result);
            (entry.Status, entry.Response, entry.Cancel) = ((sbyte)outcome, response, null);
            _ended.Enqueue(entry);
            if (_ended.Count > Capacity)
            {
                _goals.Remove(_ended.Dequeue());
            }

            PublishStatus();
            entry.Waiting.ForEach(reply => reply(response));
            entry.Waiting.Clear();
        }
    }

    private Entry? Find(UUID id) => _goals.Find(entry => entry.Info.GoalId.Uuid.AsSpan().SequenceEqual(id.Uuid));

    private void PublishStatus() => _status.Publish(new([.. _goals.Select(entry => new GoalStatus(entry.Info, entry.Status))]));

    private sealed class Entry(GoalInfo info)
    {
        public GoalInfo Info => info;

        public sbyte Status { get; set; } = STATUS_EXECUTING;

        public Action? Cancel { get; set; }

        /// <summary>The answer to <c>get_result</c>, once the goal has ended.</summary>
        public IMessage? Response { get; set; }

        public List<Action<IMessage>> Waiting { get; } = [];
    }
}
