using System.Globalization;
using Sets.Ros.DiagnosticMsgs;
using Sets.Ros.StdMsgs;

namespace Sets.Ros;

/// <summary>
/// A node's entry on <c>/diagnostics</c>. Call it as often as you like: it sends once a second, and at once when the level changes.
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
        _publisher.Publish(new DiagnosticArray(new Header(now, ""), [status]));
    }
}
