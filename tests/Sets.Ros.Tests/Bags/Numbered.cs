using Microsoft.Data.Sqlite;
using Serilog.Core;
using Sets.Ros.Bags;
using Sets.Ros.Bags.Sqlite;
using Sets.Ros.GeometryMsgs;

namespace Sets.Ros.Tests.Bags;

/// <summary>
/// Bags whose message i is the vector (i, −i, 0.5), at 1000 s + i ms, on /even or /odd, as tests/peers/write.js makes them.
/// </summary>
internal static class Numbered
{
    public const int Count = 1000, ChunkBytes = 8000;

    private static readonly Lazy<Dictionary<string, byte[]>> Written = new(() => Peer.Layouts(Count, ChunkBytes));

    public static Dictionary<string, byte[]> Mcap => Written.Value;

    public static IEnumerable<int> All => Enumerable.Range(0, Count);

    public static RosTime TimeOf(int number) => RosTime.FromSeconds(1000 + (number / 1000.0));

    public static byte[] DataOf(int number) => Cdr.Serialize(new Vector3(number, -(double)number, 0.5));

    /// <summary>The numbers of the messages that are exactly as they were written.</summary>
    public static List<int> In(IEnumerable<BagMessage> messages) =>
    [
        .. messages.Select(message => message.TryDecode(out _) is Vector3 { Z: 0.5 } vector && vector.Y == -vector.X
            && message.Time == TimeOf((int)vector.X) && message.Topic.Name == (vector.X % 2 == 0 ? "/even" : "/odd") ? (int)vector.X : -1)
            .Where(number => number >= 0),
    ];

    /// <summary>Opens a bag both ways, and asserts that they read the same and that the checked one counts what it reads.</summary>
    public static (List<int> Numbers, string Warnings) Read(string path)
    {
        using Bag quick = Bag.Open(path, Logger.None), thorough = Bag.Open(path, Logger.None, checksAll: true);
        List<int> numbers = In(quick.Read(quick.Topics));
        Assert.Equal(quick.Warnings.Count > 0, thorough.Warnings.Count > 0);
        Assert.Equal(numbers, In(thorough.Read(thorough.Topics)));
        Assert.Equal(thorough.Count, thorough.Read(thorough.Topics).Count());
        return (numbers, string.Join('\n', quick.Warnings));
    }

    public static (List<int> Numbers, string Warnings) Read(byte[] file)
    {
        using var folder = new TempFolder();
        File.WriteAllBytes(folder["file"], file);
        return Read(folder["file"]);
    }

    /// <summary>A database with Foxy's tables, still open.</summary>
    public static SqliteConnection Database(
        string path,
        IEnumerable<int> numbers,
        Func<int, byte[]>? dataOf = null,
        string journal = "MEMORY")
    {
        var database = new SqliteConnection(new SqliteConnectionStringBuilder { DataSource = path, Pooling = false }.ToString());
        database.Open();
        database.Run($"PRAGMA page_size = 512; PRAGMA synchronous = OFF; PRAGMA journal_mode = {journal}");
        database.Run("""
            BEGIN;
            CREATE TABLE topics(id INTEGER PRIMARY KEY, name TEXT, type TEXT, serialization_format TEXT, offered_qos_profiles TEXT);
            CREATE TABLE messages(id INTEGER PRIMARY KEY, topic_id INTEGER, timestamp INTEGER, data BLOB);
            CREATE INDEX timestamp_idx ON messages(timestamp);
            INSERT INTO topics VALUES
                (1, '/even', 'geometry_msgs/msg/Vector3', 'cdr', ''), (2, '/odd', 'geometry_msgs/msg/Vector3', 'cdr', '');
            """);
        foreach (int i in numbers)
        {
            database.Run(
                $"INSERT INTO messages VALUES (NULL, {1 + (i % 2)}, {TimeOf(i).Nanoseconds}, "
                    + $"x'{Convert.ToHexString((dataOf ?? DataOf)(i))}')");
        }

        database.Run("COMMIT");
        return database;
    }

    public static byte[] Sqlite(IEnumerable<int> numbers, Func<int, byte[]>? dataOf = null)
    {
        using var folder = new TempFolder();
        Database(folder["bag.db3"], numbers, dataOf).Dispose();
        return File.ReadAllBytes(folder["bag.db3"]);
    }

    /// <summary>Where a message's data ends in a file that does not compress it.</summary>
    public static int EndOf(int number, byte[] file)
    {
        int start = file.AsSpan().IndexOf(DataOf(number));
        Assert.True(start >= 0, $"Message {number} is not in the file");
        return start + DataOf(number).Length;
    }

    public static byte[] Zstd(byte[] bytes)
    {
        using var compressor = new ZstdSharp.Compressor();
        return compressor.Wrap(bytes).ToArray();
    }
}
