using System.Collections.Concurrent;
using Serilog.Core;
using Serilog.Events;

namespace Sets.Onboard;

/// <summary>
/// Log lines on their way to the console. A terminal that is paused, or a pipe that nobody reads, blocks whoever writes to it.
/// On a robot that must never be the watchdog, so there a thread of its own writes, and lines are lost if too many wait.
/// </summary>
internal sealed class ConsoleLog(ILogEventSink console) : ILogEventSink, IDisposable
{
    private const int MostWaiting = 10_000;

    private static readonly TimeSpan Patience = TimeSpan.FromSeconds(1);

    private readonly BlockingCollection<LogEvent> _waiting = new(MostWaiting);
    private volatile Task? _writer;

    /// <summary>From here on, <see cref="Emit"/> returns at once.</summary>
    public void NeverBlock() => _writer ??= Task.Factory.StartNew(Write, TaskCreationOptions.LongRunning);

    public void Emit(LogEvent logEvent)
    {
        if (_writer is null)
        {
            console.Emit(logEvent);
        }
        else if (!_waiting.IsAddingCompleted)
        {
            _waiting.TryAdd(logEvent);
        }
    }

    public void Dispose()
    {
        _waiting.CompleteAdding();
        _writer?.Wait(Patience);
    }

    private void Write()
    {
        foreach (LogEvent line in _waiting.GetConsumingEnumerable())
        {
            console.Emit(line);
        }
    }
}
