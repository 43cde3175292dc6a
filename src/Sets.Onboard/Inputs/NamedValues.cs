namespace Sets.Onboard;

/// <summary>The <c>names</c> and <c>values</c> of a message.</summary>
internal static class NamedValues
{
    /// <summary>Puts each value in the place that its name has among <paramref name="known"/>.</summary>
    /// <exception cref="BadInputException">A name is unknown or repeated, or a value is missing or not finite.</exception>
    public static void CopyTo(string[] names, double[] values, string[] known, Span<double> places)
    {
        if (names.Length != values.Length)
        {
            throw new BadInputException($"names has {names.Length} entries, but values has {values.Length}");
        }

        for (int i = 0; i < names.Length; i++)
        {
            int place = Array.IndexOf(known, names[i]);
            if (place < 0 || Array.IndexOf(names, names[i]) < i)
            {
                string name = names[i][..Math.Min(names[i].Length, InputLimits.NameLength)];
                throw new BadInputException(
                    $"names: '{name}' {(place < 0 ? $"is not one of {string.Join(", ", known)}" : "is given twice")}");
            }

            BadInputException.ThrowIfNotFinite($"values: {names[i]}", values[i]);
            places[place] = values[i];
        }
    }
}
