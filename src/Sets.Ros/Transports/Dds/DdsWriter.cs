using static Sets.Ros.Dds.Cyclone;

namespace Sets.Ros.Dds;

internal sealed unsafe class DdsWriter(int handle, NativeLayout layout) : IPublisher
{
    /// <summary>Cyclone's codes for a handle that is gone, and for a write that timed out.</summary>
    private const int BadParameter = -3, AlreadyDeleted = -9, PreconditionNotMet = -4, Timeout = -10;

    public int Handle => handle;

    public int SubscriberCount => Math.Max(0, dds_get_matched_subscriptions(handle, null, 0));

    public void Publish(IMessage message) => Write(message, default);

    /// <summary>A message that comes after the transport has closed, or that the network cannot take, is lost like any other.</summary>
    public void Write(IMessage message, RequestId id)
    {
        if (message.MessageType != layout.Type)
        {
            throw new ArgumentException($"A {message.MessageType} cannot go on a topic of {layout.Type}", nameof(message));
        }

        using var sample = new SampleWriter();
        int result = dds_write(handle, sample.Write(layout, message, id));
        if (result is not (BadParameter or AlreadyDeleted or PreconditionNotMet or Timeout))
        {
            Check(result, $"send a {layout.Type}");
        }
    }
}
