using System.Collections.Concurrent;
using Serilog.Core;
using Sets.Ros.ActionMsgs;
using Sets.Ros.GeometryMsgs;
using Sets.Ros.Nav2Msgs;
using Sets.Ros.NavMsgs;
using Sets.Ros.RclInterfaces;
using Sets.Ros.UniqueIdentifierMsgs;

namespace Sets.Ros.Tests;

/// <summary>What every transport promises. A transport's own test class derives from this.</summary>
public abstract class TransportContract : IDisposable
{
    private readonly List<ITransport> _nodes = [];
    private readonly List<DdsProbe> _clients = [];

    /// <summary>A namespace of this test's own, since others may share the network.</summary>
    private readonly string _space = $"/t{Guid.NewGuid():N}";

    private static ServiceType Types => new(GetParameterTypesRequest.MessageType, GetParameterTypesResponse.MessageType);

    private string Topic => _space + "/topic";

    [Fact]
    public void Every_message_type_arrives_as_it_was_sent()
    {
        ITransport sender = Join(), receiver = Join();
        var random = new Random(1);

        // Only the newest Nav2 has TrackingFeedback, and rcl can send only what is installed.
        var names = MessageType.Names.Where(name => name.Contains("/msg/") && name != TrackingFeedback.MessageType.Name);
        var sent = names.Select((name, index) =>
        {
            MessageType type = MessageType.Find(name)!;
            IMessage[] messages = [type.Create(), RandomMessage.Of(type, random), RandomMessage.Of(type, random), type.Create()];
            IPublisher publisher = sender.Advertise(Topic + index, type, Qos.Latched with { Depth = messages.Length });
            Array.ForEach(messages, publisher.Publish);
            var heard = new ConcurrentQueue<IMessage>();
            receiver.Subscribe(Topic + index, type, Qos.Latched with { Depth = messages.Length }, heard.Enqueue);
            return (messages, heard);
        }).ToArray();

        Until(() => sent.All(topic => topic.heard.Count >= topic.messages.Length));
        Assert.All(sent, topic => Assert.Equal(topic.messages.Select(Cdr.Serialize), topic.heard.Select(Cdr.Serialize)));
    }

    [Fact]
    public void Reliable_messages_arrive_once_and_in_order()
    {
        Qos deep = Qos.Default with { Depth = 200 };
        ConcurrentQueue<double> heard = Listen(deep);
        IPublisher publisher = Advertise(deep);
        Until(() => publisher.SubscriberCount == 1);

        var reused = new Point();
        for (reused.X = 0; reused.X < 200; reused.X++)
        {
            publisher.Publish(reused);
        }

        Until(() => heard.Count >= 200);
        Assert.Equal(Enumerable.Range(0, 200).Select(x => (double)x), heard);
    }

    [Fact]
    public void A_late_subscriber_gets_the_last_latched_message_only()
    {
        IPublisher publisher = Advertise(Qos.Latched);
        publisher.Publish(new Point(1, 0, 0));
        publisher.Publish(new Point(2, 0, 0));
        ConcurrentQueue<double> heard = Listen(Qos.Latched with { Depth = 10 });
        Until(() => !heard.IsEmpty);
        Assert.Equal([2], heard);
    }

    [Theory]
    [InlineData(false, false)]
    [InlineData(false, true)]
    [InlineData(true, false)]
    [InlineData(true, true)]
    public void Best_available_hears_each_kind_of_publisher_with_no_repeat(bool isBestEffort, bool isLatched)
    {
        ConcurrentQueue<double> heard = Listen(Qos.BestAvailable with { Depth = 100 });
        IPublisher publisher = Advertise(new Qos(
            isBestEffort ? Reliability.BestEffort : Reliability.Reliable, isLatched ? Durability.TransientLocal : Durability.Volatile, 10));

        PublishUntil(publisher, () => heard.Count >= 20);
        double[] values = [.. heard];
        Assert.Equal(values.Distinct().Order(), values);
    }

    [Fact]
    public void Best_available_gets_what_was_latched_before_it_came_and_hears_a_volatile_publisher_too()
    {
        Advertise(Qos.Latched).Publish(new Point(-1, 0, 0));
        ConcurrentQueue<double> heard = Listen(Qos.BestAvailable);
        Until(() => heard.Contains(-1));
        PublishUntil(Advertise(Qos.Default), () => heard.Any(x => x >= 0));
        Assert.Single(heard, x => x < 0);
    }

    [Fact]
    public void Sensor_data_hears_a_best_effort_publisher_and_a_reliable_subscription_says_why_it_does_not()
    {
        ITransport strict = Join();
        ConcurrentQueue<double> heardStrictly = Listen(Qos.Default, strict), heard = Listen(Qos.SensorData);
        IPublisher publisher = Advertise(Qos.SensorData);
        PublishUntil(publisher, () => heard.Count >= 5 && strict.PublishersOf(Topic).Count == 1);

        Assert.Empty(heardStrictly);
        Assert.Equal(1, publisher.SubscriberCount);
        Assert.Contains("best_effort", new Subscription(strict, Topic, Point.MessageType, Qos.Default).Problem());
    }

    [Fact]
    public void A_topic_of_another_type_is_named_with_both_types()
    {
        ITransport node = Join();
        Listen(Qos.Default, node);
        var subscription = new Subscription(node, Topic, Point.MessageType, Qos.Default);
        Assert.Equal($"nobody publishes {Topic}", subscription.Problem());

        Join().Advertise(Topic, TwistStamped.MessageType, Qos.Default);
        Until(() => node.PublishersOf(Topic).Count == 1);
        Assert.Equal($"{Topic} is published as geometry_msgs/msg/TwistStamped, but this node expects geometry_msgs/msg/Point",
            subscription.Problem());
    }

    [Fact]
    public void A_node_that_leaves_is_no_longer_counted_and_one_that_replaces_it_is_heard()
    {
        ITransport staying = Join(), leaving = Join();
        ConcurrentQueue<double> heard = Listen(Qos.Default, staying);
        IPublisher back = staying.Advertise(Topic + "_back", Point.MessageType, Qos.Default);
        leaving.Subscribe(Topic + "_back", Point.MessageType, Qos.Default, _ => { });
        IPublisher gone = leaving.Advertise(Topic, Point.MessageType, Qos.Default);
        Until(() => back.SubscriberCount == 1 && staying.PublishersOf(Topic).Count == 1);

        leaving.Dispose();
        gone.Publish(new Point(-1, 0, 0));
        Until(() => back.SubscriberCount == 0 && staying.PublishersOf(Topic).Count == 0);
        PublishUntil(Advertise(Qos.Default), () => !heard.IsEmpty);
        Assert.DoesNotContain(-1, heard);
    }

    [Fact]
    public void A_latched_map_of_4000_by_4000_cells_arrives_whole()
    {
        var map = new OccupancyGrid { Data = new sbyte[4000 * 4000] };
        new Random(2).NextBytes(System.Runtime.InteropServices.MemoryMarshal.AsBytes(map.Data.AsSpan()));
        Join().Advertise(Topic, OccupancyGrid.MessageType, Qos.Latched).Publish(map);

        var heard = new ConcurrentQueue<IMessage>();
        Join().Subscribe(Topic, OccupancyGrid.MessageType, Qos.BestAvailable, heard.Enqueue);
        Until(() => !heard.IsEmpty);
        Assert.True(map.Data.AsSpan().SequenceEqual(((OccupancyGrid)heard.Single()).Data));
    }

    [Fact]
    public void A_service_answers_each_request()
    {
        Join().Serve(Topic, Types, (request, reply) =>
            reply(new GetParameterTypesResponse([.. ((GetParameterTypesRequest)request).Names.Select(name => (byte)name.Length)])));

        byte[] Ask(params string[] names) =>
            Answer<GetParameterTypesResponse>(Call(Topic, new GetParameterTypesRequest(names), Types.Response)).Types;
        Assert.Equal([1, 3], Ask("a", "abc"));
        Assert.Equal([2], Ask("ab"));
    }

    [Fact]
    public void A_service_may_answer_later_from_another_thread_and_in_any_order()
    {
        var waiting = new ConcurrentQueue<Action<IMessage>>();
        ITransport server = Join();
        server.Serve(Topic, Types, (_, reply) => waiting.Enqueue(reply));
        Func<IMessage?> Ask(int count)
        {
            Func<IMessage?> call = Call(Topic, new GetParameterTypesRequest(), Types.Response);
            Until(() => waiting.Count == count);
            return call;
        }

        Func<IMessage?> first = Ask(1), second = Ask(2);
        waiting.Last()(new GetParameterTypesResponse([2]));
        Assert.Equal([2], Answer<GetParameterTypesResponse>(second).Types);
        Assert.Null(first());
        waiting.First()(new GetParameterTypesResponse([1]));
        Assert.Equal([1], Answer<GetParameterTypesResponse>(first).Types);

        Func<IMessage?> late = Ask(3);
        server.Dispose();
        waiting.Last()(new GetParameterTypesResponse([3]));
        Assert.Null(late());
    }

    [Fact]
    public void An_action_gives_feedback_and_is_cancelled_while_its_result_is_awaited()
    {
        using var node = new RosNode(new ParameterSet(new NodeName("server"), []), [], Join(), Logger.None);
        var goals = new ConcurrentQueue<ActionGoal<FollowPathGoal, FollowPathResult, FollowPathFeedback>>();
        _ = new ActionServer<FollowPathGoal, FollowPathResult, FollowPathFeedback>(node, Topic, FollowPath.Type, goal =>
        {
            goals.Enqueue(goal);
            return () => goal.End(GoalOutcome.Canceled, new FollowPathResult());
        });
        var id = new UUID(Guid.NewGuid().ToByteArray());
        var request = new FollowPathSendGoalRequest(id, new FollowPathGoal { ControllerId = "ours" });
        string action = Topic + "/_action";
        Assert.True(Answer<FollowPathSendGoalResponse>(Call($"{action}/send_goal", request, FollowPath.Type.SendGoal.Response)).Accepted);
        Func<IMessage?> result = Call($"{action}/get_result", new FollowPathGetResultRequest(id), FollowPath.Type.GetResult.Response);

        var heard = new ConcurrentQueue<IMessage>();
        Join().Subscribe($"{action}/feedback", FollowPath.Type.FeedbackMessage, Qos.Default, heard.Enqueue);
        Until(() =>
        {
            goals.SingleOrDefault()?.Report(new FollowPathFeedback());
            return !heard.IsEmpty;
        });
        Assert.Equal(id.Uuid, ((FollowPathFeedbackMessage)heard.First()).GoalId.Uuid);
        Assert.Equal("ours", goals.Single().Goal.ControllerId);
        Assert.Null(result());

        Func<IMessage?> cancel = Call($"{action}/cancel_goal", new CancelGoalRequest(), CancelGoalResponse.MessageType);
        Assert.Equal(id.Uuid, Assert.Single(Answer<CancelGoalResponse>(cancel).GoalsCanceling).GoalId.Uuid);
        Assert.Equal(GoalStatus.STATUS_CANCELED, Answer<FollowPathGetResultResponse>(result).Status);

        Join().Subscribe($"{action}/status", GoalStatusArray.MessageType, Qos.Latched, heard.Enqueue);
        Until(() => heard.Any(message => message is GoalStatusArray { StatusList: [{ Status: GoalStatus.STATUS_CANCELED }] }));
    }

    public void Dispose()
    {
        _nodes.ForEach(node => node.Dispose());
        _clients.ForEach(client => client.Dispose());
        GC.SuppressFinalize(this);
    }

    private protected abstract ITransport Connect(NodeName name);

    /// <summary>Calls a service as a client of this transport would. What it returns gives the response, once that has come.</summary>
    private protected abstract Func<IMessage?> Call(string service, IMessage request, MessageType response);

    /// <summary>Lets messages move, for a transport that needs to be told.</summary>
    private protected virtual void Deliver()
    {
    }

    private protected ITransport Join()
    {
        _nodes.Add(Connect(new NodeName($"node{_nodes.Count}", _space)));
        return _nodes[^1];
    }

    private protected DdsProbe Client(int domainId)
    {
        _clients.Add(new DdsProbe(domainId));
        return _clients[^1];
    }

    private T Answer<T>(Func<IMessage?> call)
    {
        Until(() => call() is not null);
        return (T)call()!;
    }

    private void Until(Func<bool> condition) => Wait.Until(() =>
    {
        Deliver();
        return condition();
    });

    private void PublishUntil(IPublisher publisher, Func<bool> condition)
    {
        int count = 0;
        Until(() =>
        {
            publisher.Publish(new Point(count++, 0, 0));
            return condition();
        });
    }

    private IPublisher Advertise(Qos qos) => Join().Advertise(Topic, Point.MessageType, qos);

    private ConcurrentQueue<double> Listen(Qos qos, ITransport? node = null)
    {
        var heard = new ConcurrentQueue<double>();
        (node ?? Join()).Subscribe(Topic, Point.MessageType, qos, message => heard.Enqueue(((Point)message).X));
        return heard;
    }
}
