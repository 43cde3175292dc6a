namespace Sets.World;

/// <summary>Finds the name that a misspelt one was meant to be.</summary>
internal static class Spelling
{
    /// <summary>
    /// The nearest name, and whether it is near enough to be a slip. A name that is right but for its group, as when a line is
    /// indented wrongly, counts as a slip.
    /// </summary>
    public static (string? Name, bool IsSlip) Nearest(string wrong, IEnumerable<string> names)
    {
        const int Slip = 2;
        static string Leaf(string name) => name[(name.LastIndexOf('.') + 1)..];
        int Cost(string name) => Math.Min(Distance(wrong, name), Leaf(wrong) == Leaf(name) ? Slip : int.MaxValue);

        string? nearest = names.MinBy(name => (Cost(name), Distance(wrong, name)));
        return (nearest, nearest is not null && Cost(nearest) <= Slip);
    }

    /// <summary>Levenshtein's distance, blind to letter case.</summary>
    private static int Distance(string a, string b)
    {
        int[] row = [.. Enumerable.Range(0, b.Length + 1)];
        foreach (char letter in a)
        {
            int diagonal = row[0]++;
            for (int j = 1; j <= b.Length; j++)
            {
                int replace = diagonal + (char.ToLowerInvariant(letter) == char.ToLowerInvariant(b[j - 1]) ? 0 : 1);
                diagonal = row[j];
                row[j] = Math.Min(replace, Math.Min(row[j], row[j - 1]) + 1);
            }
        }

        return row[^1];
    }
}
