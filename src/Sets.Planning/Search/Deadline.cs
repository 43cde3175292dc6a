using System.Diagnostics;

namespace Sets.Planning.Search;

/// <summary>When a part of a search must give up. The default never does.</summary>
/// <param name="Timestamp">A <see cref="Stopwatch"/> timestamp; 0 is none.</param>
/// <param name="Cancellation">Brings it forward to now.</param>
internal readonly record struct Deadline(long Timestamp, CancellationToken Cancellation)
{
    public bool HasPassed => !Leaves(0);

    /// <summary>The end of a budget in seconds, of which some is spent. A budget of 0 has none.</summary>
    public static Deadline Of(double budget, double spent, CancellationToken cancellation) =>
        new(budget > 0 ? Stopwatch.GetTimestamp() + (long)((budget - spent) * Stopwatch.Frequency) : 0, cancellation);

    /// <summary>Whether there is time for work of so many <see cref="Stopwatch"/> ticks.</summary>
    public bool Leaves(long ticks) =>
        !Cancellation.IsCancellationRequested && (Timestamp == 0 || Stopwatch.GetTimestamp() + ticks < Timestamp);
}
