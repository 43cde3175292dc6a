namespace Sets.Workbench;

/// <summary>
/// Version 1 of the results file, which only v0.1.0 wrote. In place of <see cref="Conditions"/> it has a digest for each case, of all
/// the parameters that the release had. config/v0.1.0 holds those, and its topics, so the digests can be worked out again.
/// </summary>
internal static class FirstFormat
{
    private const string Release = "0.1.0";

    /// <summary>The digests that v0.1.0 gave a study, and what they stand for. Null if it could not have run the study.</summary>
    public static (string Digests, Conditions Conditions)? Of(RobotKind kind, string ranges, IEnumerable<StudyCase> cases)
    {
        if (Embedded($"{kind.Name}.yaml") is not { } dump)
        {
            return null;
        }

        var defaults = ParameterSource.FromText($"the defaults of v{Release}", dump);
        HashSet<string> names = [.. defaults.For(new NodeName(kind.Name)).Select(assignment => assignment.Name)];
        string[][] topics = [.. Embedded("topics.txt")!.Split('\n').Select(line => line.Split(' '))
            .Where(words => words is [var robot, "node", not "service", ..] && robot == kind.Name)];

        // The name of a QoS override holds its topic as it is remapped.
        bool IsKnown(CaseInputs inputs, string name) => names.Contains(name) || topics.Any(words => name.StartsWith(
            $"{ParameterSet.QosOverrides}{RemapRule.Resolve(inputs.Remaps, inputs.Node, RemapTarget.Topic, words[3])}.{words[2]}.",
            StringComparison.Ordinal));
        string DigestOf(CaseInputs inputs) => CaseInputs.Digest(inputs.Bag + ParameterFile.Write(
            inputs.Values.Select(entry => (entry.Parameter.Name, entry.Value)).Where(entry => IsKnown(inputs, entry.Name))));

        try
        {
            RobotKind then = kind.With(defaults);
            CaseInputs[] inputs = [.. cases.Select(one => one.Inspect(then, StudyCase.Quiet))];
            return (string.Join(' ', inputs.Select(DigestOf)), Conditions.Of(then, ranges, inputs, IsKnown) with { Program = Release });
        }
        catch (BadInputException)
        {
            return null;
        }
    }

    private static string? Embedded(string name)
    {
        using Stream? stream = typeof(FirstFormat).Assembly.GetManifestResourceStream($"v{Release}/{name}");
        return stream is null ? null : new StreamReader(stream).ReadToEnd();
    }
}
