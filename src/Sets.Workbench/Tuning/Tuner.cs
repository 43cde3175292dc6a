namespace Sets.Workbench;

/// <summary>The end of a study.</summary>
/// <param name="Ranking">Every candidate on the search's seeds, best first.</param>
/// <param name="Start">The start on the fresh seeds.</param>
/// <param name="Winner">The first of the ranking on the fresh seeds.</param>
internal sealed record Verdict(IReadOnlyList<Standing> Ranking, Standing Start, Standing Winner)
{
    /// <summary>The best of many candidates has had luck too. It replaces the start only if it wins again.</summary>
    public bool IsConfirmed => Winner.Beats(Start);

    public Standing Chosen => IsConfirmed ? Winner : Start;

    public string Conclusion => IsConfirmed ? "The winner beat the start again on fresh seeds."
        : Winner.Candidate == Candidate.Start ? "No candidate beat the start, so its values are kept."
        : "The winner was not clearly better on fresh seeds, so the start's values are kept.";
}

/// <summary>Makes whichever runs of a study the results do not have yet.</summary>
/// <param name="study">The study.</param>
/// <param name="results">Holds every run.</param>
/// <param name="progress">Gets a line a candidate.</param>
internal sealed class Tuner(Study study, ResultsFile results, TextWriter progress)
{
    /// <summary>The runs that were made now, and not found in the results.</summary>
    public int RunsMade { get; private set; }

    /// <summary>Makes every <paramref name="count"/>-th run of the search, from number <paramref name="shard"/>, counting from 1.</summary>
    public void RunShard(int shard, int count)
    {
        int number = 0;
        foreach ((int index, Candidate candidate) in study.Candidates.Index())
        {
            RunKey[] mine = [.. study.RunsOf(candidate, study.Seeds).Where(_ => number++ % count == shard - 1)];
            Measure(candidate, mine, $"{index}/{study.Candidates.Count - 1}");
        }
    }

    /// <summary>The whole search, and then the confirmation.</summary>
    public Verdict Conclude()
    {
        RunShard(1, 1);
        Standing[] ranking = Standing.Rank(study.Candidates.Select(candidate => Recall(candidate, study.RunsOf(candidate, study.Seeds))));
        Standing Confirm(Candidate candidate) => Measure(candidate, [.. study.RunsOf(candidate, study.FreshSeeds)], "fresh seeds");
        return new Verdict(ranking, Confirm(Candidate.Start), Confirm(ranking[0].Candidate));
    }

    private Standing Recall(Candidate candidate, IEnumerable<RunKey> runs) =>
        new(candidate, [.. runs.Select(run => results.Outcomes[run])]);

    private Standing Measure(Candidate candidate, RunKey[] runs, string stage)
    {
        RunKey[] missing = Array.FindAll(runs, run => !results.Outcomes.ContainsKey(run));
        foreach (RunKey run in missing)
        {
            results.Add(run, Run(candidate, run));
            RunsMade++;
        }

        Standing standing = Recall(candidate, runs);
        if (missing.Length > 0)
        {
            progress.WriteLine(Printable.Of(
                $"{stage}: {standing.Refusal ?? $"{standing.Violations} violations, value {standing.Value:F4}"}: {candidate}"));
        }

        return standing;
    }

    private Outcome Run(Candidate candidate, RunKey run)
    {
        try
        {
            return study.Cases[run.Case].Run(candidate, run.Seed);
        }
        catch (BadInputException refusal) when (candidate != Candidate.Start)
        {
            // A map or a bag that has gone missing is not this candidate's fault, and must not be recorded as that.
            study.Cases[run.Case].Inspect(study.Kind, StudyCase.Quiet);
            return new Outcome(0, 0, false, 0) { Refusal = refusal.Message };
        }
    }
}
