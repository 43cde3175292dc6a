using Serilog.Core;
using Sets.Ros;
using Sets.Ros.ActionMsgs;
using Sets.Ros.Nav2Msgs;
using Sets.Ros.UniqueIdentifierMsgs;
using static Sets.Ros.ActionMsgs.GoalStatus;

namespace Sets.Onboard.Tests.Parsers;

/// <summary>One long exchange with a server, beside a plain account of what it must remember. A case is one step of it.</summary>
[Trait("Kind", "Fuzz")]
public sealed class ActionFuzzTests
{
    private const int Capacity = 100;
    private const string Prefix = "/navigate_to_pose/_action/";

    private readonly MemoryBus _bus = new();
    private readonly List<Goal> _live = [];
    private readonly Queue<Goal> _ended = new();
    private Request? _submitted;
    private int _cases, _mostLive, _mostWaiting;

    [Fact]
    public void Each_goal_cancel_and_result_request_gets_its_one_answer_from_a_bounded_memory()
    {
        Nav2Actions.Serve(new RosNode(new ParameterSet(new NodeName("node")), [], _bus.Connect(), Logger.None), one => _submitted = one);
        Fuzz.Drawn<BadInputException>(random =>
        {
            // By turns the goals pile up, the clients of one goal do, and the goals end.
            _bus.Clock.Set(_bus.Clock.Now + 0.1);
            int phase = _cases++ / 300 % 4;
            Action<Random> step = random.OneIn(3) ? random.Pick<Action<Random>>(Send, Cancel, Ask, End) : phase switch
            {
                0 => Send,
                1 => Ask,
                _ => End,
            };
            step(random);
            _mostLive = Math.Max(_mostLive, _live.Count);
            if (_cases % 50 == 0)
            {
                AssertStatuses();
            }
        });
        Assert.Equal((Capacity, Capacity), (_mostLive, _mostWaiting));
    }

    private UUID Id(Random random) => random.Next(4) switch
    {
        0 when _live.Count > 0 => _live[random.Next(_live.Count)].Id,
        1 when _ended.Count > 0 => _ended.Peek().Id,
        _ => new(random.OneIn(20) ? new byte[16] : random.GetItems<byte>([0, 1, 255], 16)),
    };

    private Goal? Find(UUID id) => _live.Concat(_ended).FirstOrDefault(goal => goal.Id.Uuid.AsSpan().SequenceEqual(id.Uuid));

    private void Send(Random random)
    {
        _submitted = null;
        UUID id = random.OneIn(4) ? Id(random) : new(random.GetItems<byte>([0, 1, 255], 16));
        NavigateToPoseSendGoalRequest request = random.Carry(new NavigateToPoseSendGoalRequest(id, new()));
        bool isAccepted = ((NavigateToPoseSendGoalResponse)_bus.Call(Prefix + "send_goal", request)).Accepted;
        Assert.Equal((Find(request.GoalId) is null && _live.Count < Capacity, isAccepted), (isAccepted, _submitted is not null));
        _live.AddRange(isAccepted ? [new Goal(request.GoalId, _bus.Clock.Now, _submitted!)] : []);
    }

    private void Cancel(Random random)
    {
        RosTime sent = random.OneIn(4) ? _bus.Clock.Now - random.Between(0, 60) : default;
        CancelGoalRequest request = random.Carry(new CancelGoalRequest(new(Id(random), sent)));
        RosTime stamp = request.GoalInfo.Stamp;
        bool hasId = request.GoalInfo.GoalId.Uuid.Any(part => part != 0);
        Goal? named = hasId ? Find(request.GoalInfo.GoalId) : null;
        List<Goal> meant = _live.FindAll(goal => goal == named || (stamp == default ? !hasId : goal.Accepted <= stamp));

        var response = (CancelGoalResponse)_bus.Call(Prefix + "cancel_goal", request);
        meant.ForEach(goal => goal.Status = STATUS_CANCELING);
        Assert.True(meant.SelectMany(goal => goal.Id.Uuid).SequenceEqual(response.GoalsCanceling.SelectMany(info => info.GoalId.Uuid)));
        Assert.True(_live.TrueForAll(goal => goal.Request.IsCancelled == (goal.Status == STATUS_CANCELING)));
    }

    private void Ask(Random random)
    {
        UUID id = _live.Count > 0 && !random.OneIn(8) ? _live[0].Id : Id(random);
        NavigateToPoseGetResultRequest request = random.Carry(new NavigateToPoseGetResultRequest(id));
        List<sbyte> answers = [];
        _bus.Call(Prefix + "get_result", request, response => answers.Add(((NavigateToPoseGetResultResponse)response).Status));

        Goal? goal = Find(request.GoalId);
        if (goal is { Status: < STATUS_SUCCEEDED, Waiting.Count: < Capacity })
        {
            Assert.Empty(answers);
            goal.Waiting.Add(answers);
            _mostWaiting = Math.Max(_mostWaiting, goal.Waiting.Count);
        }
        else
        {
            Assert.Equal(goal is { Status: >= STATUS_SUCCEEDED } ? goal.Status : STATUS_UNKNOWN, Assert.Single(answers));
        }
    }

    private void End(Random random)
    {
        if (_live.Count == 0)
        {
            Send(random);
            return;
        }

        Goal goal = _live[random.Next(_live.Count)];
        (Ending how, goal.Status) =
            random.Pick((Ending.Arrived, STATUS_SUCCEEDED), (Ending.Cancelled, STATUS_CANCELED), (Ending.NoWay, STATUS_ABORTED));
        goal.Request.Ended!(how, "why");
        _live.Remove(goal);
        _ended.Enqueue(goal);
        _ = _ended.Count > Capacity ? _ended.Dequeue() : null;
        Assert.True(goal.Waiting.TrueForAll(answers => answers is [var only] && only == goal.Status));
    }

    private void AssertStatuses()
    {
        GoalStatus[] listed = [];
        using ITransport late = _bus.Connect();
        late.Subscribe(Prefix + "status", GoalStatusArray.MessageType, Qos.Latched, all => listed = ((GoalStatusArray)all).StatusList);
        _bus.Deliver();
        Assert.Equal(
            _live.Concat(_ended).OrderBy(goal => goal.Accepted).Select(goal => (goal.Accepted, goal.Status)),
            listed.Select(goal => ((RosTime)goal.GoalInfo.Stamp, goal.Status)));
    }

    private sealed class Goal(UUID id, RosTime accepted, Request request)
    {
        public UUID Id => id;

        public RosTime Accepted => accepted;

        public Request Request => request;

        public sbyte Status { get; set; } = STATUS_EXECUTING;

        /// <summary>What each client that waits for the result has been told.</summary>
        public List<List<sbyte>> Waiting { get; } = [];
    }
}
