namespace Sets.Ros;

/// <summary>The ROS distribution whose message layouts this process speaks.</summary>
internal static class Distribution
{
    /// <summary>Those in which a layout of <c>msg/</c> changed, and the one before them.</summary>
    public static IReadOnlyList<string> Known { get; } = ["humble", "iron", "jazzy", "lyrical"];

    public static string Current { get; } =
        Environment.GetEnvironmentVariable("ROS_DISTRO")?.Trim().ToLowerInvariant() is { Length: > 0 } name ? name : "jazzy";

    /// <summary>Distributions are named in the order of the alphabet, and <c>rolling</c> comes after all of them so far.</summary>
    public static bool Reaches(string distribution, string other) => string.CompareOrdinal(distribution, other) >= 0;
}
