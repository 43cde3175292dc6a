using Microsoft.Data.Sqlite;

namespace Sets.Ros.Bags.Sqlite;

/// <summary>The ways to open a bag's database, none of which writes in or beside it.</summary>
internal static class SqliteDatabase
{
    public static SqliteConnection Open(StoredFile stored)
    {
        // A recorder that died in rosbag2's resilient mode leaves its newest messages in a log. Reading that writes, so it is done on a
        // copy.
        var log = new FileInfo(stored.Path + "-wal");
        if (log is not { Exists: true, Length: > 0 })
        {
            return Connect(
                $"file://{string.Join('/', Path.GetFullPath(stored.PlainPath).Split('/').Select(Uri.EscapeDataString))}?immutable=1"
            );
        }

        string copy = stored.Scratch("logged");
        if (!File.Exists(copy))
        {
            Copy(stored.PlainPath, copy);
            Copy(log.FullName, copy + "-wal");
        }

        return Connect(copy);
    }

    /// <summary>A temporary database with the topics and messages that are left in a damaged file.</summary>
    public static SqliteConnection Salvage(StoredFile stored)
    {
        bool isMade = File.Exists(stored.Scratch("salvaged"));
        SqliteConnection database = Connect(stored.Scratch("salvaged"));
        if (isMade)
        {
            return database;
        }

        database.Run("""
            PRAGMA journal_mode = OFF; PRAGMA synchronous = OFF; BEGIN;
            CREATE TABLE topics(id INTEGER PRIMARY KEY, name, type, serialization_format);
            CREATE TABLE messages(id INTEGER PRIMARY KEY, topic_id, timestamp, data);
            CREATE INDEX by_time ON messages(timestamp);
            """);
        using Stream file = stored.OpenRead();
        using SqliteCommand topic = database.Command("INSERT OR IGNORE INTO topics VALUES($0, $1, $2, $3)");
        using SqliteCommand message = database.Command("INSERT OR IGNORE INTO messages VALUES($0, $1, $2, $3)");
        foreach ((long id, List<object?> values) in new SqlitePages(file).Rows())
        {
            // A page does not say which table it is from, but the shape of a row does. The id is kept outside the row.
            if (
                values switch
                {
                    [null, long, long, byte[]] => message,
                    [null, string, string, "cdr", ..] => topic,
                    _ => null,
                } is
                { } insert)
            {
                insert.Parameters.Clear();
                insert.Parameters.AddRange(values.Take(4).Select((value, column) => new SqliteParameter($"${column}", value ?? id)));
                insert.ExecuteNonQuery();
            }
        }

        database.Run("COMMIT");
        return database;
    }

    public static SqliteCommand Command(this SqliteConnection database, string sql) => new(sql, database);

    /// <summary>Returns the first value of the first row.</summary>
    public static object? Run(this SqliteConnection database, string sql)
    {
        using SqliteCommand command = database.Command(sql);
        return command.ExecuteScalar();
    }

    private static SqliteConnection Connect(string source)
    {
        var settings = new SqliteConnectionStringBuilder { DataSource = source, Pooling = false };
        settings.Mode = source.StartsWith("file:", StringComparison.Ordinal) ? SqliteOpenMode.ReadOnly : SqliteOpenMode.ReadWriteCreate;
        var database = new SqliteConnection(settings.ToString());
        database.Open();
        return database;
    }

    /// <summary>Not File.Copy, which would carry a read-only mode over.</summary>
    private static void Copy(string from, string to)
    {
        using FileStream source = File.OpenRead(from), target = File.Create(to);
        source.CopyTo(target);
    }
}
