using System.Globalization;
using Serilog.Core;
using Serilog.Events;

namespace Sets.Onboard;

/// <summary>Gives each line of a log its <c>Clock</c>: the time of day, unless the run has a time of its own.</summary>
internal sealed class LogClock : ILogEventEnricher
{
    /// <summary>Seconds into a replay.</summary>
    public Func<double>? Elapsed { get; set; }

    public void Enrich(LogEvent logEvent, ILogEventPropertyFactory propertyFactory)
    {
        string time = Elapsed is null ? logEvent.Timestamp.ToString("HH:mm:ss.fff", CultureInfo.InvariantCulture) : $"{Elapsed():F3} s";
        logEvent.AddPropertyIfAbsent(new LogEventProperty("Clock", new ScalarValue(time)));
    }
}
