namespace Sets.Planning.Search;

/// <summary>
/// Lets one thread at a time into the shared search. When ordered, threads go in by the work that they have done, not by who arrives
/// first, so that a search is repeatable whatever the scheduler does. A thread that does not need to go in never waits.
/// </summary>
internal sealed class Turnstile(int threads, bool isOrdered)
{
    /// <summary>Keeps each thread's counter on cache lines of its own.</summary>
    private const int Spacing = 16;

    private readonly long[] _ticks = new long[(threads + 1) * Spacing];
    private int _isTaken;

    public void Reset() => Array.Clear(_ticks);

    public void Enter(int thread)
    {
        var wait = default(SpinWait);
        while (isOrdered ? !IsFirst(thread) : Interlocked.Exchange(ref _isTaken, 1) != 0)
        {
            wait.SpinOnce(sleep1Threshold: -1);
        }
    }

    public void Leave() => Volatile.Write(ref _isTaken, 0);

    /// <summary>Ends the thread's turn, whether it went in or not, with the work that it will do before its next.</summary>
    public void Tick(int thread, int work) => Volatile.Write(ref Ticks(thread), Ticks(thread) + work);

    /// <summary>The thread takes no more turns.</summary>
    public void Retire(int thread) => Volatile.Write(ref Ticks(thread), long.MaxValue);

    private ref long Ticks(int thread) => ref _ticks[(thread + 1) * Spacing];

    private bool IsFirst(int thread)
    {
        for (int other = 0; other < threads; other++)
        {
            if (Volatile.Read(ref Ticks(other)) < Ticks(thread) + (other < thread ? 1 : 0))
            {
                return false;
            }
        }

        return true;
    }
}
