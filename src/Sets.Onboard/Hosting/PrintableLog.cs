using Serilog.Core;
using Serilog.Events;

namespace Sets.Onboard;

/// <summary>Makes every text in a log line <see cref="Printable"/>, before any sink has it.</summary>
internal sealed class PrintableLog : ILogEventEnricher
{
    public void Enrich(LogEvent logEvent, ILogEventPropertyFactory propertyFactory)
    {
        foreach ((string name, LogEventPropertyValue value) in logEvent.Properties.ToArray())
        {
            logEvent.AddOrUpdateProperty(new LogEventProperty(name, Escaped(value)));
        }
    }

    private static LogEventPropertyValue Escaped(LogEventPropertyValue value) => value switch
    {
        ScalarValue { Value: string text } => new ScalarValue(Printable.Of(text)),
        SequenceValue list => new SequenceValue(list.Elements.Select(Escaped)),
        _ => value,
    };
}
