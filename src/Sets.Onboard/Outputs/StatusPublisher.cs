using Serilog.Events;
using Sets.Ros.DiagnosticMsgs;
using Sets.Ros.SetsMsgs;
using Sets.Ros.StdMsgs;

namespace Sets.Onboard;

/// <summary>
/// Says what the node is doing and why: on <c>~/status</c> every beat, on <c>/diagnostics</c> every second, in the log on a change.
/// </summary>
internal sealed class StatusPublisher(RosNode node)
{
    /// <summary>Seconds before the log repeats a line.</summary>
    private const double LogPeriod = 5;

    private readonly Publisher<Status> _status = node.Advertise<Status>("~/status", Qos.Default);
    private readonly Diagnostics _diagnostics = new(node);
    private readonly Dictionary<string, RosTime> _logged = [];
    private Cycle? _last;
    private SearchOutcome? _search;
    private ulong _stops;

    public void Publish(Cycle cycle, long dropped)
    {
        _search = cycle.Search ?? _search;
        _stops += IsFaultStop(cycle) && _last?.Mode != LoopMode.Stopped ? 1UL : 0;
        (string Name, double Value)[] figures = [.. cycle.World?.Figures.Where(figure => double.IsFinite(figure.Value)) ?? []];
        var status = new Status
        {
            Header = new Header(cycle.Time, cycle.Frame),
            State = StateOf(cycle.Mode),
            Reason = cycle.Reason,
            Plans = (ulong)cycle.Plans,
            Stops = _stops,
            MissedDeadlines = (ulong)cycle.MissedDeadlines,
            DroppedMessages = (ulong)dropped,
            SearchSeconds = _search?.Statistics.Seconds ?? 0,
            Simulations = (ulong)(_search?.Statistics.Simulations ?? 0),
            PlannedSteps = (ulong)(_search?.Statistics.PlannedSteps ?? 0),
            TreeNodes = (ulong)(_search?.TreeNodes ?? 0),
            Value = _search?.Plan?.Value ?? 0,
            Names = [.. figures.Select(figure => figure.Name)],
            Values = [.. figures.Select(figure => figure.Value)],
        };
        _status.Publish(status);

        string mode = ParameterDeclarations.Spelling(cycle.Mode), text = cycle.Reason.Length == 0 ? mode : $"{mode}: {cycle.Reason}";
        Diagnose(cycle, text, status);
        if ((cycle.Mode, cycle.Reason) != (_last?.Mode, _last?.Reason))
        {
            Log(cycle, text);
        }

        _last = cycle;
    }

    private static bool IsFaultStop(Cycle cycle) => cycle is { Mode: LoopMode.Stopped, IsRoutine: false };

    private static byte StateOf(LoopMode mode) => mode switch
    {
        LoopMode.Waiting => Status.STATE_WAITING,
        LoopMode.Planning => Status.STATE_PLANNING,
        LoopMode.Escaping => Status.STATE_ESCAPING,
        LoopMode.Reusing => Status.STATE_CONTINUING,
        LoopMode.Stopped => Status.STATE_STOPPING,
        _ => Status.STATE_INACTIVE,
    };

    private void Diagnose(Cycle cycle, string text, Status status)
    {
        byte level = IsFaultStop(cycle) ? DiagnosticStatus.ERROR : cycle.Reason.Length > 0 ? DiagnosticStatus.WARN : DiagnosticStatus.OK;
        _diagnostics.Publish(
            level, text, ("plans", status.Plans), ("stops", status.Stops), ("missed_deadlines", status.MissedDeadlines),
            ("dropped_messages", status.DroppedMessages), ("search_seconds", status.SearchSeconds), ("simulations", status.Simulations));
    }

    /// <summary>A node that flips between two states ten times a second says each of them once.</summary>
    private void Log(Cycle cycle, string text)
    {
        foreach ((string old, _) in _logged.Where(line => Math.Abs(cycle.Time - line.Value) >= LogPeriod).ToArray())
        {
            _logged.Remove(old);
        }

        if (_logged.TryAdd(text, cycle.Time))
        {
            node.Log.Write(cycle.IsRoutine ? LogEventLevel.Information : LogEventLevel.Warning, "{Status:l}", text);
        }
    }
}
