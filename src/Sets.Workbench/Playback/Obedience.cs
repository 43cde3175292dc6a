namespace Sets.Workbench;

/// <summary>
/// Counts how many of a person's commands a node passes on unchanged. Each is judged by what the node commands at its next beat, and one
/// that is replaced before then shares the verdict of the one that replaced it.
/// </summary>
internal sealed class Obedience
{
    private readonly PlannerNode _node;
    private readonly string? _topic;
    private (long All, long Obeyed) _commands, _moving;
    private Twist? _newest;
    private long _unanswered;

    public Obedience(PlannerNode node)
    {
        _node = node;
        _topic = node.Robot.Driver?.Topic is { } topic ? node.Node.Resolve(topic) : null;
        node.Cycled += Judge;
    }

    public void Hear(NodeInput input, IMessage message)
    {
        if (input.Topic == _topic)
        {
            _newest = (message as TwistStamped)?.Twist ?? (Twist)message;
            _unanswered++;
        }
    }

    /// <summary>A robot that has no driver adds nothing. A share of no commands is null.</summary>
    public JsonObject AddTo(JsonObject summary)
    {
        if (_topic is not null)
        {
            summary["driver_commands"] = _commands.All;
            summary["obeyed"] = Share(_commands);
            summary["obeyed_in_motion"] = Share(_moving);
        }

        return summary;
    }

    private static double? Share((long All, long Obeyed) count) => count.All > 0 ? (double)count.Obeyed / count.All : null;

    private void Judge(Cycle cycle)
    {
        if (_unanswered > 0)
        {
            (bool asksMotion, bool isObeyed) = _node.Robot.Driver!.Judge(_newest!, cycle.Command);
            long obeyed = isObeyed ? _unanswered : 0;
            _commands = (_commands.All + _unanswered, _commands.Obeyed + obeyed);
            _moving = asksMotion ? (_moving.All + _unanswered, _moving.Obeyed + obeyed) : _moving;
            _unanswered = 0;
        }
    }
}
