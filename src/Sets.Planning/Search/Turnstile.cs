using System.Runtime.InteropServices;

namespace Sets.Planning.Search;

/// <summary>
/// Hands caseloads to threads, and lets one at a time into the shared search. When ordered, they go in by the work that they have done,
/// not by who arrives first, so that a search is repeatable whatever the scheduler does. A thread whose caseload is not next takes up the
/// one that is, so a faster core does more of the work, and a thread that is busy elsewhere holds up nobody.
/// </summary>
internal sealed class Turnstile(int caseloads, bool isOrdered)
{
    public const int None = -1;

    private const long Retired = long.MaxValue;

    // The last is the lock of an unordered search.
    private readonly Place[] _places = new Place[caseloads + 1];
    private volatile bool _isClosed;

    public void Reset()
    {
        Array.Clear(_places);
        _isClosed = false;
    }

    /// <summary>Sends every thread away, after one has failed.</summary>
    public void Close() => _isClosed = true;

    /// <param name="held">The caseload that the thread has, or <see cref="None"/>.</param>
    /// <returns>The one that it is inside with; <see cref="None"/> when other threads have all that are left.</returns>
    public int Enter(int held)
    {
        for (var wait = default(SpinWait); !_isClosed;)
        {
            int next = isOrdered ? First() : held == None ? FirstFree() : held;
            if (held != None && next == held && (isOrdered || TryTake(caseloads)))
            {
                return held;
            }

            if (next != None && next != held && TryTake(next))
            {
                // It may have moved on since it was seen, so it is looked at again.
                Release(held);
                held = next;
            }
            else if (held == None && FirstFree() == None)
            {
                break;
            }
            else
            {
                wait.SpinOnce(sleep1Threshold: -1);
            }
        }

        return None;
    }

    public void Leave() => Release(isOrdered ? None : caseloads);

    /// <summary>Ends a caseload's turn, whether it went in or not, with the work that it will do before its next.</summary>
    public void Tick(int caseload, int work) => Volatile.Write(ref _places[caseload].Ticks, _places[caseload].Ticks + work);

    /// <summary>Leaves with a caseload that takes no more turns. Nobody can take it again.</summary>
    public void Retire(int caseload)
    {
        Volatile.Write(ref _places[caseload].Ticks, Retired);
        Leave();
    }

    private bool TryTake(int place) =>
        Volatile.Read(ref _places[place].IsTaken) == 0 && Interlocked.Exchange(ref _places[place].IsTaken, 1) == 0;

    private void Release(int place)
    {
        if (place != None)
        {
            Volatile.Write(ref _places[place].IsTaken, 0);
        }
    }

    /// <summary>Ticks only rise, so a caseload that its holder finds to be first stays so until it ticks.</summary>
    private int First()
    {
        (int first, long least) = (None, Retired);
        for (int c = 0; c < caseloads; c++)
        {
            long ticks = Volatile.Read(ref _places[c].Ticks);
            (first, least) = ticks < least ? (c, ticks) : (first, least);
        }

        return first;
    }

    private int FirstFree()
    {
        for (int c = 0; c < caseloads; c++)
        {
            if (Volatile.Read(ref _places[c].IsTaken) == 0)
            {
                return c;
            }
        }

        return None;
    }

    /// <summary>On cache lines of its own.</summary>
    [StructLayout(LayoutKind.Explicit, Size = 128)]
    private struct Place
    {
        [FieldOffset(64)]
        public long Ticks;

        [FieldOffset(72)]
        public int IsTaken;
    }
}
