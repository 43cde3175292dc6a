using Serilog;

namespace Sets.Ros;

/// <summary>
/// Logs what went wrong on a transport's one thread. A bad message or handler must not silence the other topics, nor flood the log at
/// the topic's rate, so a topic's cause is given again only when it changes.
/// </summary>
internal sealed class DroppedMessages(ILogger log)
{
    private readonly Dictionary<string, string> _lastCauses = [];

    public void Report(string topic, Exception error)
    {
        if (_lastCauses.GetValueOrDefault(topic) != error.Message)
        {
            _lastCauses[topic] = error.Message;
            log.Error(error is BadInputException ? null : error, "Dropped a message on {Topic:l}: {Cause:l}", topic, error.Message);
        }
    }
}
