namespace Sets.Testing;

internal static class Refusal
{
    /// <summary>Asserts that the action is refused as bad input, with each of the words in the message.</summary>
    public static void Says(Func<object?> action, params string[] words)
    {
        string message = Assert.Throws<BadInputException>(action).Message;
        Assert.All(words, word => Assert.Contains(word, message));
    }
}
