namespace Sets.Ros.Bags;

/// <summary>Which files make up a bag. Its metadata.yaml is believed only about that, and only where the files bear it out.</summary>
/// <param name="Files">In the order of recording.</param>
/// <param name="StatedCount">The messages that the metadata counts.</param>
internal sealed record BagFolder(IReadOnlyList<string> Files, long? StatedCount = null)
{
    public const string MetadataName = "metadata.yaml", MetadataRoot = "rosbag2_bagfile_information";

    private const string PackedEnding = ".zstd";

    /// <exception cref="BadInputException">There is no such path, or no bag in the folder.</exception>
    public static BagFolder Find(string path, BagCatalog catalog)
    {
        if (File.Exists(path))
        {
            return Path.GetFileName(path) == MetadataName ? Find(Path.GetDirectoryName(Path.GetFullPath(path))!, catalog) : new([path]);
        }

        BadInputException.ThrowIf(!Directory.Exists(path), $"{path}: no such file or folder");
        try
        {
            return FromMetadata(path, catalog, out string problem) ?? FromListing(path, catalog, problem);
        }
        catch (Exception error) when (error is IOException or UnauthorizedAccessException)
        {
            throw new BadInputException($"cannot read {path}: {error.Message}", error);
        }
    }

    private static BagFolder? FromMetadata(string folder, BagCatalog catalog, out string problem)
    {
        string path = Path.Join(folder, MetadataName);
        problem = File.Exists(path) ? $"no file that {MetadataName} lists is here" : $"there is no {MetadataName}";
        try
        {
            return File.Exists(path)
                ? FromMetadata(folder, catalog, Yaml.Load(path).AsMap(MetadataName)[MetadataRoot].AsMap(MetadataRoot))
                : null;
        }
        catch (BadInputException error)
        {
            problem = error.Message;
            return null;
        }
    }

    /// <summary>These keys are the same in every version of the metadata, from 1 to 9.</summary>
    private static BagFolder? FromMetadata(string folder, BagCatalog catalog, YamlMap keys)
    {
        string[] listed =
        [.. keys["relative_file_paths"].AsList("relative_file_paths").Select(entry => entry.AsText("a file's name")).Distinct()];
        string[] files = [.. listed.Select(name => Locate(folder, name)).OfType<string>().Distinct()];
        if (files.Length == 0)
        {
            return null;
        }

        foreach (string missing in listed.Where(name => Locate(folder, name) is null))
        {
            catalog.Warn(folder, $"{missing}, which {MetadataName} lists, is missing");
        }

        // A topic that had no message may be in no file.
        foreach (YamlMap entry in ((keys.Find("topics_with_message_count") as YamlList)?.Items ?? []).OfType<YamlMap>())
        {
            if (entry.Find("message_count") is YamlScalar { Text: "0" } && entry.Find("topic_metadata") is YamlMap topic)
            {
                catalog.Topic(
                    topic["name"].AsText("name"), topic["type"].AsText("type"), topic.Find("serialization_format")?.AsText("format") ?? "");
            }
        }

        return new BagFolder(files, keys.Find("message_count")?.AsInteger("message_count"));
    }

    /// <summary>Before version 4 a path starts with the folder's own name. People pack and unpack files without editing the list.</summary>
    private static string? Locate(string folder, string listed)
    {
        string path = Path.Join(folder, Path.GetFileName(listed.Replace('\\', '/')));
        return new[] { path, path + PackedEnding, WithoutPackedEnding(path) }.FirstOrDefault(File.Exists);
    }

    private static BagFolder FromListing(string folder, BagCatalog catalog, string problem)
    {
        // A recorder that dies while it packs a file leaves both forms, and the plain one is whole. Shorter names put _9 before _10.
        string[] files =
        [
            .. Directory.EnumerateFiles(folder)
                .Where(path => StoredFile.MayBeBag(path) && (WithoutPackedEnding(path) == path || !File.Exists(WithoutPackedEnding(path))))
                .OrderBy(path => WithoutPackedEnding(path).Length)
                .ThenBy(path => path, StringComparer.Ordinal),
        ];
        if (files.Length == 0)
        {
            string? inner = Directory
                .EnumerateDirectories(folder)
                .Order()
                .FirstOrDefault(path => File.Exists(Path.Join(path, MetadataName)));
            throw new BadInputException(
                $"{folder} is not a bag: it has no MCAP or SQLite file{(inner is null ? "" : $". {inner} is one")}");
        }

        catalog.Warn(folder, $"{problem}; reading the folder's {(files.Length == 1 ? "one bag file" : $"{files.Length} bag files")}");
        return new BagFolder(files);
    }

    private static string WithoutPackedEnding(string path) =>
        path.EndsWith(PackedEnding, StringComparison.Ordinal) ? path[..^PackedEnding.Length] : path;
}
