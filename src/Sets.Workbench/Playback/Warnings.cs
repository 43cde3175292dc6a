using System.Globalization;
using Serilog;
using Serilog.Events;

namespace Sets.Workbench;

/// <summary>Warnings on standard error, from a command that has no node to give them.</summary>
internal static class Warnings
{
    public static ILogger Log { get; } = new LoggerConfiguration()
        .Enrich.With(new PrintableLog())
        .WriteTo.Console(
            outputTemplate: "sets: warning: {Message}{NewLine}",
            formatProvider: CultureInfo.InvariantCulture,
            standardErrorFromLevel: LogEventLevel.Verbose)
        .CreateLogger();

    public static Bag Open(string path, bool checksAll = false) => Bag.Open(path, Log, checksAll);
}
