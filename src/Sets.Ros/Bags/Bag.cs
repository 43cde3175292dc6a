using Serilog;
using Sets.Ros.Bags.Mcap;
using Sets.Ros.Bags.Sqlite;

namespace Sets.Ros.Bags;

/// <summary>One file of a bag, surveyed.</summary>
internal interface IBagFile
{
    TimeRange Span { get; }

    /// <summary>In the order of time, and of the file among equal times.</summary>
    IEnumerable<BagMessage> Read(BagQuery query);
}

/// <summary>
/// A rosbag2 recording, read as a stream. The bytes say what each file is, whatever its name and the metadata say. Damage gives a
/// warning and every message that is still whole. Nothing is written in or beside the bag. One thread may use it at a time.
/// </summary>
internal sealed class Bag : IDisposable
{
    private readonly List<(StoredFile Stored, IBagFile Content)> _files = [];
    private readonly BagCatalog _catalog;

    private Bag(string path, ILogger log)
    {
        Path = path;
        _catalog = new BagCatalog(log);
    }

    public string Path { get; }

    /// <summary>Sorted by name.</summary>
    public IReadOnlyList<BagTopic> Topics { get; private set; } = [];

    /// <summary>Zero to zero for a bag with no message.</summary>
    public TimeRange Span { get; private set; }

    public long Count => Topics.Sum(topic => topic.Count);

    public IEnumerable<StoredFile> Files => _files.Select(file => file.Stored);

    /// <summary>What has been found wrong so far. Each has been logged.</summary>
    public IReadOnlyList<string> Warnings => _catalog.Warnings;

    /// <summary>MCAP's metadata records, by name.</summary>
    public IReadOnlyDictionary<string, IReadOnlyDictionary<string, string>> Notes => _catalog.Notes;

    /// <param name="path">A bag's folder, its metadata.yaml, or one file.</param>
    /// <param name="checksAll">Reads every byte now, so that the counts and warnings do not rest on the bag's own index.</param>
    /// <exception cref="BadInputException">It is no bag, or nothing of it can be read.</exception>
    public static Bag Open(string path, ILogger log, bool checksAll = false)
    {
        var bag = new Bag(path, log);
        try
        {
            bag.Survey(checksAll);
            return bag;
        }
        catch
        {
            bag.Dispose();
            throw;
        }
    }

    /// <summary>The messages of some topics in the order of time, optionally from one time to another, both included.</summary>
    public IEnumerable<BagMessage> Read(IEnumerable<BagTopic> topics, RosTime? from = null, RosTime? to = null)
    {
        var query = new BagQuery(topics.Where(topic => topic.Count > 0).ToHashSet(), from ?? Span.Start, to ?? Span.End);
        return TimeMerge.Of(_files
            .Where(file => query.Topics.Count > 0 && query.Overlaps(file.Content.Span))
            .Select(file => (file.Content.Span.Start, (ICursor)new SequenceCursor(Read(file.Stored, file.Content, query)))));
    }

    /// <summary>For damage that only the reader of a note or a message can see.</summary>
    public void Warn(string problem) => _catalog.Warn(Path, problem);

    public void Dispose() => _files.ForEach(file => file.Stored.Dispose());

    private void Survey(bool checksAll)
    {
        var folder = BagFolder.Find(Path, _catalog);
        List<BadInputException> refusals = [];
        foreach (string path in folder.Files)
        {
            var stored = new StoredFile(path, _catalog);
            try
            {
                _files.Add((stored, Guarded<IBagFile>(path, () => stored.Identify() == BagFormat.Mcap
                    ? new McapFile(path, stored.OpenRead, _catalog, checksAll)
                    : new SqliteFile(stored, _catalog, checksAll))));
            }
            catch (BadInputException refusal)
            {
                refusals.Add(refusal);
            }

            // Of a split bag, only the files that are being read stay unpacked.
            if (folder.Files.Count > 1 || refusals.Count > 0)
            {
                stored.Dispose();
            }
        }

        Topics = [.. _catalog.Topics.OrderBy(topic => topic.Name, StringComparer.Ordinal)];
        if (_files.Count == 0 || (Count == 0 && _catalog.PastLimit is not null))
        {
            throw refusals.FirstOrDefault() ?? new BadInputException(_catalog.PastLimit!);
        }

        refusals.ForEach(refusal => _catalog.Warn(Path, $"a file is skipped: {refusal.Message}"));
        if (folder.StatedCount is { } stated && stated != Count)
        {
            _catalog.Warn(Path, $"{BagFolder.MetadataName} counts {stated} messages, but the files hold {Count}");
        }

        TimeRange span = _files.Aggregate(TimeRange.Empty, (all, file) => all.With(file.Content.Span));
        Span = span.IsEmpty ? default : span;
    }

    private IEnumerable<BagMessage> Read(StoredFile stored, IBagFile content, BagQuery query)
    {
        using var unpacked = new PooledBytes();
        using IEnumerator<BagMessage> messages = content.Read(query).GetEnumerator();
        for (Func<bool> moveNext = messages.MoveNext; Guarded(stored.Path, moveNext);)
        {
            // With rosbag2's message compression each is a zstd frame, and no CDR header looks like one.
            BagMessage message = messages.Current;
            if (!message.Data.Span.StartsWith(Unpacker.ZstdMagic))
            {
                yield return message;
            }
            else if (Unpacker.Unpack(Unpacker.Zstd, message.Data, InputLimits.MessageBytes, unpacked))
            {
                yield return message with { Data = unpacked.Memory };
            }
            else
            {
                _catalog.Warn(
                    stored.Path,
                    $"a message on {message.Topic.Name} is damaged, or unpacks past the limit of {InputLimits.MessageBytes} bytes");
            }
        }

        if (_files.Count > 1)
        {
            stored.Dispose();
        }
    }

    private static T Guarded<T>(string path, Func<T> read)
    {
        try
        {
            return read();
        }
        catch (Exception error) when (error is IOException or UnauthorizedAccessException or System.Data.Common.DbException)
        {
            throw new BadInputException($"cannot read {path}: {error.Message}", error);
        }
    }
}
