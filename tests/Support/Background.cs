using System.Collections.Concurrent;
using System.Diagnostics;

namespace Sets.Testing;

/// <summary>Another program that runs beside a test, and is killed when the test ends.</summary>
internal sealed class Background : IDisposable
{
    public Background(ProcessStartInfo start)
    {
        start.RedirectStandardOutput = start.RedirectStandardError = true;
        Process = Process.Start(start)!;
        Process.OutputDataReceived += (_, line) => Keep(Output, line.Data);
        Process.ErrorDataReceived += (_, line) => Keep(Errors, line.Data);
        Process.BeginOutputReadLine();
        Process.BeginErrorReadLine();
    }

    public Process Process { get; }

    /// <summary>The lines so far.</summary>
    public ConcurrentQueue<string> Output { get; } = new();

    public ConcurrentQueue<string> Errors { get; } = new();

    public void AssertRunning() => Assert.False(Process.HasExited, $"{Process.StartInfo.FileName} has ended:\n{string.Join('\n', Errors)}");

    public void Dispose()
    {
        Process.Kill(entireProcessTree: true);
        Process.WaitForExit();
        Process.Dispose();
    }

    private static void Keep(ConcurrentQueue<string> lines, string? line)
    {
        if (line is not null)
        {
            lines.Enqueue(line);
        }
    }
}
