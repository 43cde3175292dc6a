namespace Sets.Ros;

/// <summary>ROS 2's serialised form, as bags hold it: a four-byte header, then plain CDR with each number aligned to its size.</summary>
internal static class Cdr
{
    public const int HeaderSize = 4;

    public static byte[] Serialize(IMessage message)
    {
        // The first pass only measures, so that a large map is copied once and into an array of the right size.
        var measure = new CdrWriter(null);
        message.Visit(measure);
        byte[] bytes = new byte[measure.Position];
        bytes[1] = 1;
        message.Visit(new CdrWriter(bytes));
        return bytes;
    }

    /// <summary>Reads either byte order. The message shares no memory with <paramref name="bytes"/>.</summary>
    /// <exception cref="BadInputException">The bytes are no such message, or are past a limit.</exception>
    public static IMessage Deserialize(MessageType type, ReadOnlyMemory<byte> bytes)
    {
        try
        {
            IMessage message = type.Create();
            message.Visit(new CdrReader(bytes));
            return message;
        }
        catch (BadInputException error)
        {
            throw new BadInputException($"Not a valid {type.Name}: {error.Message}", error);
        }
    }

    /// <summary>The first position at or after <paramref name="position"/> where a number of this size may start.</summary>
    public static long Align(long position, int size) => position + (-(position - HeaderSize) & (size - 1));

    public static void CheckSize(long bytes)
    {
        if (bytes > InputLimits.MessageBytes)
        {
            throw new BadInputException($"the message has {bytes} bytes or more, and the limit is {InputLimits.MessageBytes}");
        }
    }

    public static void CheckItems(Field field, long items)
    {
        if (items > InputLimits.MessageItems)
        {
            throw new BadInputException($"{field.Name} takes the message's lists past the limit of {InputLimits.MessageItems} items");
        }
    }
}
