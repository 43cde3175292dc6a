using System.Globalization;
using Serilog.Core;
using Serilog.Events;
using Serilog.Formatting.Display;
using RosLog = Sets.Ros.RclInterfaces.Log;

namespace Sets.Ros;

/// <summary>
/// A Serilog sink that writes to <c>/rosout</c>. The logger exists before the node, so lines wait here for <see cref="Attach"/>.
/// </summary>
internal sealed class RosoutSink : ILogEventSink
{
    /// <summary>The lines that are kept: before the node exists, and afterwards for a viewer that starts late.</summary>
    private const int Depth = 100;

    private static readonly MessageTemplateTextFormatter Formatter = new("{Message:l}", CultureInfo.InvariantCulture);

    private readonly Lock _gate = new();
    private readonly Queue<LogEvent> _early = new();
    private Action<LogEvent>? _publish;

    public void Attach(RosNode node)
    {
        var rosout = node.Advertise<RosLog>("/rosout", Qos.Latched with { Depth = Depth }, isQosFixed: true);
        lock (_gate)
        {
            _publish = line => rosout.Publish(new RosLog
            {
                Stamp = node.Transport.Clock.Now,
                Level = LevelOf(line.Level),
                Name = node.Name.LoggerName,
                Msg = TextOf(line),
            });
            while (_early.TryDequeue(out LogEvent? line))
            {
                _publish(line);
            }
        }
    }

    public void Emit(LogEvent logEvent)
    {
        lock (_gate)
        {
            if (_publish is not null)
            {
                _publish(logEvent);
            }
            else if (_early.Count < Depth)
            {
                _early.Enqueue(logEvent);
            }
        }
    }

    private static string TextOf(LogEvent line)
    {
        using var text = new StringWriter();
        Formatter.Format(line, text);
        return line.Exception is null ? text.ToString() : $"{text}: {line.Exception.Message}";
    }

    private static byte LevelOf(LogEventLevel level) => level switch
    {
        LogEventLevel.Fatal => RosLog.FATAL,
        LogEventLevel.Error => RosLog.ERROR,
        LogEventLevel.Warning => RosLog.WARN,
        LogEventLevel.Information => RosLog.INFO,
        _ => RosLog.DEBUG,
    };
}
