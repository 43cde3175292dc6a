namespace Sets.Workbench;

/// <summary>One value, as YAML, for each tuned parameter.</summary>
internal sealed class Candidate(IEnumerable<(string Name, string Value)> values)
{
    /// <summary>Draws for each candidate that is wanted. Short lists of choices run out of new ones.</summary>
    private const int Attempts = 50;

    /// <summary>The parameters as the user gave them, with nothing changed.</summary>
    public static Candidate Start { get; } = new([]);

    public IReadOnlyList<(string Name, string Value)> Values { get; } = [.. values];

    public IEnumerable<ParameterSource> Sources => Values.Select(value => ParameterSource.FromAssignment($"{value.Name}:={value.Value}"));

    /// <summary>
    /// Distinct candidates that cover the ranges evenly, by the additive recurrence xₙ = ½ + n·(φ⁻¹, φ⁻², …) mod 1, where φ^(d+1) = φ + 1.
    /// They depend on no result, so shards need not talk, and asking for more keeps the first ones.
    /// </summary>
    public static IEnumerable<Candidate> Covering(IReadOnlyList<ParameterRange> ranges, int count)
    {
        double phi = 2;
        for (int round = 0; round < 64; round++)
        {
            phi = Math.Pow(1 + phi, 1.0 / (ranges.Count + 1));
        }

        return Enumerable.Range(0, Attempts * count)
            .Select(n => new Candidate(ranges.Select((range, d) => (range.Name, range.At((0.5 + (n / Math.Pow(phi, d + 1))) % 1)))))
            .DistinctBy(candidate => candidate.ToString())
            .Take(count);
    }

    /// <summary>Its name in the results file.</summary>
    public override string ToString() =>
        Values.Count == 0 ? "start" : string.Join(' ', Values.Select(value => $"{value.Name}:={value.Value}"));
}
