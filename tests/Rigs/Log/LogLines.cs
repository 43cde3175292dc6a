using System.Collections.Concurrent;
using System.Globalization;
using Serilog;
using Serilog.Core;
using Serilog.Events;

namespace Sets.Testing;

/// <summary>A logger that keeps its lines.</summary>
internal sealed class LogLines : ILogEventSink
{
    public ConcurrentQueue<string> Lines { get; } = new();

    public ILogger Logger => new LoggerConfiguration().WriteTo.Sink(this).CreateLogger();

    public void Emit(LogEvent logEvent) => Lines.Enqueue(logEvent.RenderMessage(CultureInfo.InvariantCulture));
}
