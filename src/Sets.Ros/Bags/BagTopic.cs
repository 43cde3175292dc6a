namespace Sets.Ros.Bags;

/// <summary>One topic of a bag, with one type. A name that was recorded with two types is two of these.</summary>
internal sealed class BagTopic(string name, string typeName, string encoding)
{
    /// <summary>With its leading slash.</summary>
    public string Name => name;

    /// <summary>Such as <c>nav_msgs/msg/Odometry</c>.</summary>
    public string TypeName => typeName;

    /// <summary><c>cdr</c> in every bag that ROS 2 records.</summary>
    public string Encoding => encoding;

    /// <summary>The type, or null if its messages cannot be decoded here.</summary>
    public MessageType? Type { get; } = encoding == "cdr" ? MessageType.Find(typeName) : null;

    /// <summary>The type hash of REP 2011. Bags older than Iron have none.</summary>
    public string Hash { get; set; } = "";

    public long Count { get; set; }
}

/// <summary>One message of a bag, still serialised.</summary>
/// <param name="Time">When the recorder received it, on the recorder's clock.</param>
/// <param name="Data">Good only until the next message is read.</param>
internal readonly record struct BagMessage(BagTopic Topic, RosTime Time, ReadOnlyMemory<byte> Data)
{
    /// <exception cref="BadInputException">The type is not known here, or the bytes are no such message.</exception>
    public IMessage Decode() => TryDecode(out string problem) ?? throw new BadInputException(problem);

    /// <summary>Null, with the reason, if it cannot be decoded.</summary>
    /// <param name="leading">The type of the message's first field, to decode only that.</param>
    public IMessage? TryDecode(out string problem, MessageType? leading = null)
    {
        try
        {
            problem = Topic.Type is null ? $"{Topic.TypeName} in {Topic.Encoding} cannot be decoded" : "";
            return Topic.Type is null ? null : Cdr.Deserialize(leading ?? Topic.Type, Data);
        }
        catch (BadInputException refusal)
        {
            problem = refusal.Message;
            return null;
        }
    }
}

/// <summary>The messages that a reader wants: those of some topics, from one time to another, both included.</summary>
internal sealed record BagQuery(IReadOnlySet<BagTopic> Topics, RosTime From, RosTime To)
{
    public bool Overlaps(TimeRange range) => range.Start <= To && range.End >= From && !range.IsEmpty;
}

/// <summary>The times of the first and the last of some messages.</summary>
internal readonly record struct TimeRange(RosTime Start, RosTime End)
{
    public static TimeRange Empty { get; } = new(new(long.MaxValue), new(long.MinValue));

    public bool IsEmpty => End < Start;

    public TimeRange With(RosTime time) => With(new TimeRange(time, time));

    public TimeRange With(TimeRange other) => new(other.Start < Start ? other.Start : Start, other.End > End ? other.End : End);
}
