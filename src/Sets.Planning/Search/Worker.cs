using Sets.Planning.Expansion;

namespace Sets.Planning.Search;

/// <summary>One thread's share of a search: it keeps its simulations running, and swaps each for a new one when it ends.</summary>
internal sealed class Worker(Problem problem, SharedSearch search, int thread)
{
    /// <summary>The same at every vector width, so that a plan does not depend on the processor.</summary>
    private const int UnderWay = 8;

    private readonly SegmentRunner _runner = SegmentRunner.Create(problem);

    // The first _active have begun and not yet been handed back.
    private readonly Simulation[] _simulations = [.. Enumerable.Range(0, UnderWay).Select(_ => new Simulation(problem))];
    private int _active;

    public void Run()
    {
        _active = 0;
        try
        {
            for (long segments = 0; TakeTurn(search.MustStop(segments)); segments++)
            {
                search.Turnstile.Tick(thread);
                _runner.Advance(_simulations.AsSpan(0, _active));
            }
        }
        catch
        {
            search.Abort();
            throw;
        }
        finally
        {
            search.Turnstile.Retire(thread);
        }
    }

    /// <summary>Rolls a path out again, to write its inputs. Each branch starts from its own point, so they run side by side.</summary>
    public void Replay(Simulation path, Plan plan)
    {
        int branches = (path.Step + problem.Options.BranchLength - 1) / problem.Options.BranchLength;
        for (int first = 0; first < branches; first += UnderWay)
        {
            int count = Math.Min(UnderWay, branches - first);
            for (int i = 0; i < count; i++)
            {
                _simulations[i].BeginBranchOf(path, first + i);
            }

            while (count > 0)
            {
                _runner.Advance(_simulations.AsSpan(0, count), plan);

                // Only the path's last branch can be shorter than the others.
                while (count > 0 && !(_simulations[count - 1].IsRunning && _simulations[count - 1].Step < path.Step))
                {
                    count--;
                }
            }
        }
    }

    /// <summary>Hands back what has ended and begins more. False when this thread is done.</summary>
    private bool TakeTurn(bool mustStop)
    {
        if (!mustStop && _active == UnderWay && Array.TrueForAll(_simulations, static simulation => simulation.IsRunning))
        {
            return true;
        }

        search.Turnstile.Enter(thread);
        try
        {
            HandBack(mustStop);
            for (int tries = UnderWay - _active; tries > 0 && !mustStop; tries--)
            {
                _active += search.TryBegin(_simulations[_active]) ? 1 : 0;
            }

            return !mustStop && (_active > 0 || !search.IsSpent);
        }
        finally
        {
            search.Turnstile.Leave();
        }
    }

    private void HandBack(bool mustStop)
    {
        int kept = 0;
        for (int i = 0; i < _active; i++)
        {
            if (!_simulations[i].IsRunning)
            {
                search.End(_simulations[i]);
            }
            else if (mustStop)
            {
                search.Offer(_simulations[i]);
            }
            else
            {
                (_simulations[kept], _simulations[i]) = (_simulations[i], _simulations[kept]);
                kept++;
            }
        }

        _active = kept;
    }
}
