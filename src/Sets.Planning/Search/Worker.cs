namespace Sets.Planning.Search;

/// <summary>One thread's share of a search: it keeps its simulations running, and swaps each for a new one when it ends.</summary>
/// <remarks>
/// A model's own branch, or a regulated one, needs no linearisation, which is most of a segment's cost. Lanes run in step, so that work is
/// saved only if a whole batch can skip it. The worker therefore begins simulations until one kind, steered or not, fills a batch, and the
/// other kind waits.
/// </remarks>
internal sealed class Worker(Problem problem, SharedSearch search, int thread)
{
    /// <summary>The same at every vector width, so that a plan does not depend on the processor.</summary>
    public const int BatchSize = 8;

    /// <summary>The time of a batch that needs no linearisation, against <see cref="Problem.SpectralCost"/>.</summary>
    private const int PlainCost = 2;

    private readonly SegmentRunner _runner = Widths.Create<SegmentRunner>(typeof(LaneRunner<>), problem.Options, problem);

    // The first _active have begun and not yet been handed back, oldest first.
    private readonly Simulation[] _simulations = [.. Enumerable.Range(0, (2 * BatchSize) - 1).Select(_ => new Simulation(problem))];
    private readonly Simulation[] _batch = new Simulation[BatchSize];
    private int _active;
    private long _segments;

    public int Thread => thread;

    public void Reset() => _segments = 0;

    public void Run()
    {
        _active = 0;
        try
        {
            for (; TakeTurn(search.MustStop(_segments)); _segments++)
            {
                Advance(NextBatch());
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
    /// <param name="path">The path.</param>
    /// <param name="plan">Receives the inputs.</param>
    /// <param name="isShared">Whether every worker is doing so, and this one takes only its share.</param>
    public void Replay(Simulation path, Plan plan, bool isShared = false)
    {
        int branches = (path.Step + problem.BranchLength - 1) / problem.BranchLength;
        for (int first = isShared ? thread * BatchSize : 0; first < branches; first += (isShared ? problem.Options.Threads : 1) * BatchSize)
        {
            int count = Math.Min(BatchSize, branches - first);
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

    private void Advance(ReadOnlySpan<Simulation> batch)
    {
        int cost = 0;
        foreach (Simulation simulation in batch)
        {
            cost = Math.Max(cost, Math.Max(simulation.StepCost, PlainCost));
        }

        search.Turnstile.Tick(thread, Math.Max(cost, 1));
        _runner.Advance(batch);
        foreach (Simulation simulation in batch)
        {
            if (!simulation.IsRunning)
            {
                search.Appraise(simulation);
            }
        }
    }

    /// <summary>None while the oldest is an opening, which must never wait: a short search falls back on those plans.</summary>
    private int CountSteered()
    {
        if (!problem.IsSpectral || (_active > 0 && _simulations[0].IsOpening))
        {
            return 0;
        }

        int steered = 0;
        foreach (Simulation simulation in _simulations.AsSpan(0, _active))
        {
            steered += Branch.IsCheap(simulation.Choice) ? 1 : 0;
        }

        return steered;
    }

    private bool HasEnded() => Array.FindIndex(_simulations, 0, _active, static simulation => !simulation.IsRunning) >= 0;

    /// <summary>Whether either kind fills a batch.</summary>
    private bool IsFull()
    {
        int steered = CountSteered();
        return Math.Max(steered, _active - steered) >= BatchSize;
    }

    /// <summary>The oldest of the commoner kind. The other kind rides along in lanes that a linearising batch has to spare.</summary>
    private ReadOnlySpan<Simulation> NextBatch()
    {
        int steered = CountSteered(), unsteered = _active - steered, count = 0;
        int steeredLeft = steered > unsteered ? BatchSize : BatchSize - unsteered, unsteeredLeft = steered > unsteered ? 0 : BatchSize;
        foreach (Simulation simulation in _simulations.AsSpan(0, _active))
        {
            if ((steered > 0 && Branch.IsCheap(simulation.Choice) ? steeredLeft-- : unsteeredLeft--) > 0)
            {
                _batch[count++] = simulation;
            }
        }

        return _batch.AsSpan(0, count);
    }

    /// <summary>Hands back what has ended and begins more. False when this thread is done.</summary>
    private bool TakeTurn(bool mustStop)
    {
        if (!mustStop && !HasEnded() && IsFull())
        {
            return true;
        }

        search.Turnstile.Enter(thread);
        try
        {
            HandBack(mustStop);
            for (int tries = _simulations.Length - _active; tries > 0 && !mustStop && !IsFull(); tries--)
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
