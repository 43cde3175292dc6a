using System.Diagnostics;
using System.Runtime.CompilerServices;

namespace Sets.Testing;

/// <summary>Waits for what another thread or process brings about.</summary>
internal static class Wait
{
    /// <summary>Ends a test that hangs. It is no measure of speed.</summary>
    private static readonly TimeSpan Patience = TimeSpan.FromMinutes(2);

    public static void Until(Func<bool> condition, [CallerArgumentExpression(nameof(condition))] string what = "")
    {
        for (long start = Stopwatch.GetTimestamp(); !condition(); Thread.Sleep(10))
        {
            Assert.True(Stopwatch.GetElapsedTime(start) < Patience, $"Never true: {what}");
        }
    }
}
