using Spectre.Console;

namespace Sets.Nodes;

/// <summary>How a run is going, on standard error: a live line on a terminal, and otherwise a plain one every few seconds.</summary>
internal static class RunProgress
{
    private const long PlainPeriodMilliseconds = 3000;

    /// <param name="simulator">The run.</param>
    /// <param name="setup">Its settings.</param>
    /// <param name="isLive">Whether the run takes real time, so that even its start is worth a line.</param>
    /// <param name="run">Does the work, and calls its argument after each step.</param>
    public static void Show(Simulator simulator, NodeSetup setup, bool isLive, Action<Action> run)
    {
        string Line() =>
            !simulator.HasHeardPlan
                ? $"{setup.Kind.Name}: waiting for the planner"
                : $"{setup.Kind.Name}: {simulator.World.Elapsed,5:F1} s, {simulator.Status.Plans} plans, "
                    + $"{simulator.Violations.Count} violations";

        if (Console.IsErrorRedirected)
        {
            ShowPlainly(Line, isLive, run);
        }
        else
        {
            Terminal().Status().Start(Line(), status => run(() => status.Status = Line()));
        }
    }

    /// <summary>A replay's length is known, so it has a bar.</summary>
    public static void Show(Replay replay, Action<Action> run)
    {
        string name = replay.Setup.Kind.Name;
        if (Console.IsErrorRedirected)
        {
            ShowPlainly(
                () => $"{name}: {replay.Progress.Done:F1} of {replay.Progress.Total:F1} s, {replay.Status.Plans} plans",
                isLive: false,
                run);
            return;
        }

        ProgressColumn[] columns =
        [new TaskDescriptionColumn(), new ProgressBarColumn(), new PercentageColumn(), new RemainingTimeColumn()];
        Terminal().Progress().AutoClear(true).Columns(columns).Start(display =>
        {
            ProgressTask bar = display.AddTask(name);
            run(() =>
            {
                // The bar keeps a sample of each change, and a bag has millions of messages.
                double percent = Math.Round(100 * replay.Progress.Done / replay.Progress.Total, 1);
                if (percent > bar.Value)
                {
                    bar.Value = percent;
                }
            });
        });
    }

    private static IAnsiConsole Terminal() => AnsiConsole.Create(new AnsiConsoleSettings { Out = new AnsiConsoleOutput(Console.Error) });

    private static void ShowPlainly(Func<string> line, bool isLive, Action<Action> run)
    {
        long next = Environment.TickCount64 + (isLive ? 0 : PlainPeriodMilliseconds);
        run(() =>
        {
            if (Environment.TickCount64 >= next)
            {
                next += PlainPeriodMilliseconds;
                Console.Error.WriteLine(line());
            }
        });
    }
}
