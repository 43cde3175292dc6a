namespace Sets.Ros;

/// <summary>A file, argument, parameter or message that cannot be meant. The text names the cause, and is fit to show as it is.</summary>
internal sealed class BadInputException(string message, Exception? cause = null) : Exception(message, cause);
