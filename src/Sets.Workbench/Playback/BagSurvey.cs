using Sets.Ros.NavMsgs;
using Sets.Ros.StdMsgs;
using Sets.Ros.Tf2Msgs;

namespace Sets.Workbench;

/// <summary>What a few of a bag's messages tell of the robot that made it: whether it flew, and how its frames are linked.</summary>
internal sealed class BagSurvey(Bag bag)
{
    private const int MessagesSearched = 5000, Glances = 20;

    /// <summary>Metres from zero within which a height is that of the floor.</summary>
    private const double Floor = 0.3;

    /// <summary>Whether any odometry leaves the floor, at one of some moments spread over the bag.</summary>
    public bool LeavesFloor() =>
        bag.Topics.Where(topic => topic.Type == MessageType.Of<Odometry>()).Any(topic => Enumerable.Range(0, Glances)
            .SelectMany(glance => bag.Read([topic], bag.Span.Start + ((bag.Span.End - bag.Span.Start) * glance / Glances)).Take(1))
            .Any(message => message.TryDecode(out _) is Odometry odometry && Math.Abs(odometry.Pose.Pose.Position.Z) > Floor));

    /// <summary>The frame of the first message of a topic whose type starts with a header.</summary>
    public string FrameOf(BagTopic topic) => bag.Read([topic]).Take(1)
        .Select(message => (message.TryDecode(out _, MessageType.Of<Header>()) as Header)?.FrameId.TrimStart('/')).FirstOrDefault() ?? "";

    /// <summary>The parent and the child of each of the first transforms on some topics.</summary>
    public IEnumerable<(string Parent, string Child)> Links(IEnumerable<BagTopic> topics) =>
        topics.Where(topic => topic.Type == MessageType.Of<TFMessage>())
            .SelectMany(topic => bag.Read([topic]).Take(MessagesSearched))
            .SelectMany(message => (message.TryDecode(out _) as TFMessage)?.Transforms ?? [])
            .Select(link => (link.Header.FrameId.TrimStart('/'), link.ChildFrameId.TrimStart('/')));

    /// <summary>The frames that an odometry topic names, and all that the transforms on some topics join to them.</summary>
    public HashSet<string> FramesJoinedTo(BagTopic odometry, IEnumerable<BagTopic> topics)
    {
        string? child =
            bag.Read([odometry]).Take(1).Select(message => (message.TryDecode(out _) as Odometry)?.ChildFrameId).FirstOrDefault();
        HashSet<string> joined = ["", FrameOf(odometry), child?.TrimStart('/') ?? "", InputSettings.UsualBase];
        ILookup<string, string> neighbours = Links(topics).Distinct()
            .SelectMany(link => new[] { link, (Parent: link.Child, Child: link.Parent) }).ToLookup(link => link.Parent, link => link.Child);
        for (var open = new Stack<string>(joined); open.TryPop(out string? frame);)
        {
            neighbours[frame].Where(joined.Add).ToList().ForEach(open.Push);
        }

        return joined;
    }
}
