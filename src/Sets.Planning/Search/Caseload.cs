namespace Sets.Planning.Search;

/// <summary>Simulations that run side by side. Each is swapped for a new one when it ends. One thread holds it at a time.</summary>
/// <remarks>
/// A model's own branch, or a regulated one, needs no linearisation, which is most of a segment's cost. Lanes run in step, so that work is
/// saved only if a whole batch can skip it. Simulations are therefore begun until one kind, steered or not, fills a batch, and the other
/// kind waits.
/// </remarks>
internal sealed class Caseload(Problem problem, SharedSearch search)
{
    /// <summary>The same at every vector width, so that a plan does not depend on the processor.</summary>
    public const int BatchSize = 8;

    // The first _active have begun and not yet been handed back, oldest first.
    private readonly Simulation[] _simulations = [.. Enumerable.Range(0, (2 * BatchSize) - 1).Select(_ => new Simulation(problem))];
    private int _active;

    public bool NeedsTurn => Array.FindIndex(_simulations, 0, _active, static simulation => !simulation.IsRunning) >= 0 || !IsFull();

    public void Clear() => _active = 0;

    /// <summary>The oldest of the commoner kind. The other kind rides along in lanes that a linearising batch has to spare.</summary>
    public ReadOnlySpan<Simulation> NextBatch(Span<Simulation> batch)
    {
        int steered = CountSteered(), unsteered = _active - steered, count = 0;
        int steeredLeft = steered > unsteered ? BatchSize : BatchSize - unsteered, unsteeredLeft = steered > unsteered ? 0 : BatchSize;
        foreach (Simulation simulation in _simulations.AsSpan(0, _active))
        {
            if ((steered > 0 && Branch.IsCheap(simulation.Choice) ? steeredLeft-- : unsteeredLeft--) > 0)
            {
                batch[count++] = simulation;
            }
        }

        return batch[..count];
    }

    /// <summary>Inside the turnstile, hands back what has ended and begins more. False when it is done.</summary>
    public bool TakeTurn(bool mustStop)
    {
        HandBack(mustStop);
        for (int tries = _simulations.Length - _active; tries > 0 && !mustStop && !IsFull(); tries--)
        {
            _active += search.TryBegin(_simulations[_active]) ? 1 : 0;
        }

        return !mustStop && (_active > 0 || !search.IsSpent);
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

    /// <summary>Whether either kind fills a batch.</summary>
    private bool IsFull()
    {
        int steered = CountSteered();
        return Math.Max(steered, _active - steered) >= BatchSize;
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
