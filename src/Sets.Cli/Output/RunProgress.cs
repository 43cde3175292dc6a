using Sets.Nodes.Hosting;
using Sets.Nodes.Simulation;
using Spectre.Console;

namespace Sets.Cli.Output;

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
        string Line() => !simulator.HasHeardPlan
            ? $"{setup.Kind.Name}: waiting for the planner"
            : $"{setup.Kind.Name}: {simulator.World.Elapsed,5:F1} s, {simulator.Status.Plans} plans, {simulator.Violations.Count} violations";

        if (Console.IsErrorRedirected)
        {
            long next = Environment.TickCount64 + (isLive ? 0 : PlainPeriodMilliseconds);
            run(() =>
            {
                if (Environment.TickCount64 >= next)
                {
                    next += PlainPeriodMilliseconds;
                    Console.Error.WriteLine(Line());
                }
            });
        }
        else
        {
            IAnsiConsole terminal = AnsiConsole.Create(new AnsiConsoleSettings { Out = new AnsiConsoleOutput(Console.Error) });
            terminal.Status().Start(Line(), status => run(() => status.Status = Line()));
        }
    }
}
