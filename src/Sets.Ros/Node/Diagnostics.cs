using System.Globalization;
using Sets.Ros.DiagnosticMsgs;
using Sets.Ros.StdMsgs;

namespace Sets.Ros;

/// <summary>
/// A node's entry on <c>/diagnostics</c>. Call it as often as you like: it sends once a second, and at once when the level changes.
/// While the transport has a problem, a second entry gives it.
/// </summary>
internal sealed class Diagnostics(RosNode node)
{
    private const double Period = 1;

    private readonly Publisher<DiagnosticArray> _publisher = node.Advertise<DiagnosticArray>("/diagnostics", Qos.Default);
    private (byte Level, RosTime Time)? _last;

    /// <param name="level">A constant of <see cref="DiagnosticStatus"/>.</param>
    public void Publish(byte level, string message, params IEnumerable<(string Key, object Value)> values)
    {
        RosTime now = node.Clock.Now;
        if (_last is { } sent && sent.Level == level && now - sent.Time is >= 0 and < Period)
        {
            return;
        }

        _last = (level, now);
        KeyValue[] pairs =
            [.. values.Select(pair => new KeyValue(pair.Key, Convert.ToString(pair.Value, CultureInfo.InvariantCulture) ?? ""))];
        var status = new DiagnosticStatus(level, $"{node.Name.FullName[1..]}: planner", message, node.Name.FullName, pairs);
        DiagnosticStatus[] entries = node.Transport.Problem is { } problem
            ? [status, new(DiagnosticStatus.WARN, $"{node.Name.FullName[1..]}: transport", problem, node.Name.FullName, [])]
            : [status];
        _publisher.Publish(new DiagnosticArray(new Header(now, ""), entries));
    }
}
