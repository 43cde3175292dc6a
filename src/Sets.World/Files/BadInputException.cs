namespace Sets.World;

/// <summary>A file, argument, parameter or message that cannot be meant. The text names the cause, and is fit to show as it is.</summary>
public sealed class BadInputException(string message, Exception? cause = null) : Exception(Printable.Of(message), cause)
{
    public static void ThrowIf(bool isWrong, string problem)
    {
        if (isWrong)
        {
            throw new BadInputException(problem);
        }
    }

    /// <summary>Refuses a field unless all of its numbers are finite, and small enough to square and sum.</summary>
    public static void ThrowIfNotFinite(string field, params ReadOnlySpan<double> values)
    {
        foreach (double value in values)
        {
            if (!(Math.Abs(value) <= InputLimits.Magnitude))
            {
                throw new BadInputException($"{field} {(double.IsFinite(value) ? "is absurdly large" : "is not finite")}");
            }
        }
    }
}
