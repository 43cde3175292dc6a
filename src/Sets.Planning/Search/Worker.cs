namespace Sets.Planning.Search;

/// <summary>One thread of a search: it advances whichever <see cref="Caseload"/> the turnstile gives it.</summary>
internal sealed class Worker(Problem problem, SharedSearch search, int thread)
{
    private const int BatchSize = Caseload.BatchSize;

    /// <summary>The time of a batch that needs no linearisation, against <see cref="Problem.SpectralCost"/>.</summary>
    private const int PlainCost = 2;

    private readonly SegmentRunner _runner = Widths.Create<SegmentRunner>(typeof(LaneRunner<>), problem.Options, problem);
    private readonly Simulation[] _replayed = [.. Enumerable.Range(0, BatchSize).Select(_ => new Simulation(problem))];
    private readonly Simulation[] _batch = new Simulation[BatchSize];
    private long _segments;

    public int Thread => thread;

    public void Reset() => _segments = 0;

    /// <summary>Grows the tree until the turn is over.</summary>
    public void Grow()
    {
        Turnstile turnstile = search.Turnstile;
        for (int held = Turnstile.None; (held = turnstile.Enter(held)) != Turnstile.None;)
        {
            Caseload caseload = search.Caseloads[held];
            if (!caseload.TakeTurn(search.MustStop(_segments)))
            {
                turnstile.Retire(held);
                held = Turnstile.None;
                continue;
            }

            turnstile.Leave();
            do
            {
                Advance(held, caseload.NextBatch(_batch));
            }
            while (!caseload.NeedsTurn && !search.MustStop(_segments));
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
                _replayed[i].BeginBranchOf(path, first + i);
            }

            while (count > 0)
            {
                _runner.Advance(_replayed.AsSpan(0, count), plan);

                // Only the path's last branch can be shorter than the others.
                while (count > 0 && !(_replayed[count - 1].IsRunning && _replayed[count - 1].Step < path.Step))
                {
                    count--;
                }
            }
        }
    }

    private void Advance(int held, ReadOnlySpan<Simulation> batch)
    {
        int cost = 1;
        foreach (Simulation simulation in batch)
        {
            cost = Math.Max(cost, Math.Max(simulation.StepCost, PlainCost));
        }

        search.Turnstile.Tick(held, cost);
        _runner.Advance(batch);
        _segments++;
        foreach (Simulation simulation in batch)
        {
            if (!simulation.IsRunning)
            {
                search.Appraise(simulation);
            }
        }
    }
}
