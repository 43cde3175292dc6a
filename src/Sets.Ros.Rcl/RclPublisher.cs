using System.Runtime.InteropServices;
using Serilog;

namespace Sets.Ros.Rcl;

/// <summary>A publisher that any thread may use, even while it is being closed. After that it does nothing.</summary>
internal sealed class RclPublisher(string topic, SafeHandle handle, Action<byte[]> publish, ILogger log) : IPublisher
{
    private readonly Lock _gate = new();
    private bool _isFailing;

    public int SubscriberCount
    {
        get
        {
            lock (_gate)
            {
                if (handle.IsClosed)
                {
                    return 0;
                }

                Native.Check(Native.CountSubscriptions(handle, out nuint count), $"count the subscribers of {topic}");
                return (int)count;
            }
        }
    }

    public void Publish(IMessage message)
    {
        byte[] cdr = Cdr.Serialize(message);
        lock (_gate)
        {
            if (handle.IsClosed)
            {
                return;
            }

            try
            {
                publish(cdr);
                _isFailing = false;
            }
            catch (Exception error) when (error.GetType() == typeof(Exception))
            {
                // A congested network must not end the planner. It is said once, since saying it publishes on /rosout.
                if (!_isFailing)
                {
                    _isFailing = true;
                    log.Warning("Could not publish on {Topic:l}: {Problem:l}", topic, error.Message);
                }
            }
        }
    }

    /// <summary>Gives the subscribers time to acknowledge what was sent. A dead one never will, so a time-out is no fault.</summary>
    public void Close(TimeSpan patience)
    {
        lock (_gate)
        {
            // To rcl, a negative time is for ever.
            _ = Native.WaitForAcknowledgements(handle, (long)Math.Max(0, patience.TotalNanoseconds));
            handle.Dispose();
        }
    }
}
