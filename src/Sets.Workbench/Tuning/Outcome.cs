namespace Sets.Workbench;

/// <summary>One run of a study.</summary>
/// <param name="Candidate">The candidate's name.</param>
/// <param name="Case">The scenario's or the bag's place in the study.</param>
/// <param name="Seed">Seeds the planner and the simulator.</param>
internal sealed record RunKey(string Candidate, int Case, int Seed);

/// <summary>How one run went.</summary>
/// <param name="Violations">As <c>sim</c> and <c>replay</c> count them.</param>
/// <param name="Value">From 0 to 1: see <see cref="Judge"/>.</param>
/// <param name="HasFinished">Whether the mission was carried out. A bag has none.</param>
/// <param name="DeadlineShare">The longest search, over the time that the loop allows one.</param>
internal sealed record Outcome(int Violations, double Value, bool HasFinished, double DeadlineShare)
{
    /// <summary>Why there was no run: values that are each allowed may not be allowed together.</summary>
    public string? Refusal { get; init; }
}

/// <summary>A candidate's runs, over every case and some seeds.</summary>
internal sealed record Standing(Candidate Candidate, IReadOnlyList<Outcome> Runs)
{
    public string? Refusal => Runs.Select(run => run.Refusal).FirstOrDefault(refusal => refusal is not null);

    public int Violations => Runs.Sum(run => run.Violations);

    public double Value => Runs.Average(run => run.Value);

    public int Finished => Runs.Count(run => run.HasFinished);

    public double DeadlineShare => Runs.Max(run => run.DeadlineShare);

    /// <summary>Best first: by violations, and then by value. Equals keep their order.</summary>
    public static Standing[] Rank(IEnumerable<Standing> standings) =>
        [.. standings.OrderBy(one => one.Refusal is not null).ThenBy(one => one.Violations).ThenByDescending(one => one.Value)];

    /// <summary>The mean gain in value over another candidate's same runs, and its standard error.</summary>
    public (double Mean, double Error) GainOver(Standing other)
    {
        double[] gains = [.. Runs.Zip(other.Runs, (mine, theirs) => mine.Value - theirs.Value)];
        double mean = gains.Average();
        return (mean, Math.Sqrt(gains.Sum(gain => (gain - mean) * (gain - mean)) / Math.Max(gains.Length - 1, 1) / gains.Length));
    }

    /// <summary>Fewer violations; or as many, and a gain of more than twice its standard error.</summary>
    public bool Beats(Standing other) => Refusal is null
        && (Violations != other.Violations ? Violations < other.Violations : GainOver(other) is var gain && gain.Mean > 2 * gain.Error);
}
