[module: SkipLocalsInit]

namespace Sets.Robots;

/// <summary>The files under config/, as they were built in.</summary>
internal static class Defaults
{
    public static string Of(string name)
    {
        using var reader = new StreamReader(typeof(Defaults).Assembly.GetManifestResourceStream($"{name}.yaml")!);
        return reader.ReadToEnd();
    }
}
