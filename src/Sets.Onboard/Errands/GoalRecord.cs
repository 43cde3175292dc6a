using Path = Sets.Ros.NavMsgs.Path;

namespace Sets.Onboard;

/// <summary>
/// A bag holds topics and no actions, so the goals that come by an action are published on <c>~/goals</c>, which a replay reads. One pose
/// is a goal, more are a path, and none is a cancellation.
/// </summary>
internal sealed class GoalRecord
{
    public const string Topic = "~/goals";

    private readonly RosNode _node;
    private readonly Publisher<Path> _publisher;
    private Request? _replayed;

    public GoalRecord(NodeInputs inputs, Action<Request> submit)
    {
        _node = inputs.Node;
        _publisher = _node.Advertise<Path>(Topic, Qos.Default, isQosFixed: true);
        if (inputs.IsReplay)
        {
            _node.Subscribe<Path>(Topic, Qos.Default, path =>
            {
                if (path.Poses is [])
                {
                    _replayed?.Cancel();
                }
                else
                {
                    submit(_replayed = new Request(path.Poses, IsPath: path.Poses.Length > 1));
                }
            });
        }
    }

    public void Write(Request request) => Write(request, request.Poses);

    /// <summary>A replay comes to the other endings by itself.</summary>
    public void WriteEnd(Request request, Ending how)
    {
        if (how is Ending.Cancelled or Ending.Interrupted)
        {
            Write(request, []);
        }
    }

    private void Write(Request request, PoseStamped[] poses)
    {
        if (request.Ended is not null)
        {
            _publisher.Publish(new Path(new(_node.Clock.Now, request.Poses[^1].Header.FrameId), poses));
        }
    }
}
