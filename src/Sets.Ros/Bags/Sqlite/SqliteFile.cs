using Microsoft.Data.Sqlite;
using static SQLitePCL.raw;

namespace Sets.Ros.Bags.Sqlite;

/// <summary>
/// A file of rosbag2's sqlite3 storage. Only the columns that every version has are needed. It is open only while it is being read.
/// </summary>
internal sealed class SqliteFile : IBagFile
{
    private readonly StoredFile _stored;
    private readonly BagCatalog _catalog;
    private readonly Dictionary<long, BagTopic> _topics = [];
    private bool _isDamaged, _isInOrder;

    /// <param name="checksAll">Checks the pages that hold the messages' data, too.</param>
    /// <exception cref="BadInputException">It is some other database.</exception>
    public SqliteFile(StoredFile stored, BagCatalog catalog, bool checksAll)
    {
        _stored = stored;
        _catalog = catalog;
        try
        {
            using Stream file = stored.OpenRead();
            if (!new SqlitePages(file).IsCut && Survey(checksAll))
            {
                return;
            }
        }
        catch (SqliteException error) when (IsDamage(error))
        {
            // The salvage below takes over.
        }

        NoteDamage();
        if (!Survey(checksAll: false) || _topics.Count == 0)
        {
            throw new BadInputException($"{stored.Path} is a damaged SQLite file, in which no topic of a ROS 2 bag is left");
        }
    }

    public TimeRange Span { get; private set; }

    public IEnumerable<BagMessage> Read(BagQuery query)
    {
        // Damage that the survey did not meet is met here. The salvaged rows then go on from the last one read.
        (long Time, long Id) last = (query.From.Nanoseconds, long.MinValue);
        for (bool isDone = false; !isDone;)
        {
            using IEnumerator<(BagMessage Message, long Id)> rows = Rows(query, last).GetEnumerator();
            while (TryMove(rows, out isDone))
            {
                last = (rows.Current.Message.Time.Nanoseconds, rows.Current.Id);
                yield return rows.Current.Message;
            }
        }
    }

    /// <summary>A plain error is a table or a column that is not there.</summary>
    private static bool IsDamage(SqliteException error) =>
        error.SqliteErrorCode is SQLITE_CORRUPT or SQLITE_NOTADB or SQLITE_ERROR or SQLITE_TOOBIG;

    private SqliteConnection Open() => _isDamaged ? SqliteDatabase.Salvage(_stored) : SqliteDatabase.Open(_stored);

    private void NoteDamage()
    {
        _isDamaged = true;
        _catalog.Warn(_stored.Path, "the database is cut short or damaged: reading the messages that are still whole");
    }

    /// <summary>Returns false if the database is not sound.</summary>
    private bool Survey(bool checksAll)
    {
        // A view in a table's place could run for ever.
        using SqliteConnection database = Open();
        if (
            database.Run("SELECT count(*) FROM sqlite_master WHERE type = 'table' AND name IN ('topics', 'messages') AND rootpage > 0")
            is not 2L)
        {
            throw new BadInputException(
                $"{_stored.Path} is not a ROS 2 bag: it is an SQLite database without the tables topics and messages");
        }

        if (checksAll && database.Run("PRAGMA quick_check(1)") is not "ok")
        {
            return false;
        }

        ReadTopics(database);
        Dictionary<long, long> counts = [];
        Span = TimeRange.Empty;
        _isInOrder = true;
        using SqliteCommand command = database.Command("SELECT topic_id, timestamp FROM messages ORDER BY id");
        using SqliteDataReader row = command.ExecuteReader();
        while (row.Read())
        {
            long topic = sqlite3_column_int64(row.Handle, 0);
            var time = new RosTime(sqlite3_column_int64(row.Handle, 1));
            _isInOrder &= time >= Span.End;
            if (_topics.ContainsKey(topic) && time.Nanoseconds >= 0)
            {
                counts[topic] = counts.GetValueOrDefault(topic) + 1;
                Span = Span.With(time);
            }
            else
            {
                _catalog.Warn(_stored.Path, "messages with no topic or no time are skipped");
            }
        }

        foreach ((long topic, long count) in counts)
        {
            _topics[topic].Count += count;
        }

        return true;
    }

    private void ReadTopics(SqliteConnection database)
    {
        bool hasHashes = database.Run("SELECT count(*) FROM pragma_table_info('topics') WHERE name = 'type_description_hash'") is 1L;
        using SqliteCommand command = database.Command(
            $"SELECT id, name, type, serialization_format, {(hasHashes ? "type_description_hash" : "''")} FROM topics");
        using SqliteDataReader row = command.ExecuteReader();
        string Text(int column) => row.IsDBNull(column) ? "" : row.GetString(column);
        while (row.Read())
        {
            _topics[sqlite3_column_int64(row.Handle, 0)] = _catalog.Topic(Text(1), Text(2), Text(3), Text(4));
        }
    }

    private bool TryMove(IEnumerator<(BagMessage, long)> rows, out bool isDone)
    {
        try
        {
            return !(isDone = !rows.MoveNext());
        }
        catch (SqliteException error) when (IsDamage(error) && !_isDamaged)
        {
            NoteDamage();
            isDone = false;
            _isInOrder = false;
            return false;
        }
    }

    private IEnumerable<(BagMessage Message, long Id)> Rows(BagQuery query, (long Time, long Id) after)
    {
        // Rows that were written in the order of time are read straight through. A plus keeps SQLite from going by the index of times.
        string time = _isInOrder ? "+timestamp" : "timestamp";
        string wanted = string.Join(", ", _topics.Where(topic => query.Topics.Contains(topic.Value)).Select(topic => topic.Key));
        using var data = new PooledBytes();
        using SqliteConnection database = Open();
        using SqliteCommand command = database.Command($"""
            SELECT id, topic_id, timestamp, length(data), CASE WHEN length(data) <= {InputLimits.MessageBytes} THEN data END FROM messages
            WHERE +topic_id IN ({wanted}) AND {time} BETWEEN {after.Time} AND {query.To.Nanoseconds}
                AND (+timestamp > {after.Time} OR +id > {after.Id})
            ORDER BY {(_isInOrder ? "id" : "timestamp, id")}
            """);
        using SqliteDataReader row = command.ExecuteReader();
        while (row.Read())
        {
            long Integer(int column) => sqlite3_column_int64(row.Handle, column);
            BagTopic topic = _topics[Integer(1)];
            if (Integer(3) > InputLimits.MessageBytes)
            {
                _catalog.SkipOversized(_stored.Path, $"a message on {topic.Name}", (ulong)Integer(3), InputLimits.MessageBytes);
                continue;
            }

            ReadOnlySpan<byte> blob = sqlite3_column_blob(row.Handle, 4);
            blob.CopyTo(data.Resize(blob.Length));
            yield return (new BagMessage(topic, new RosTime(Integer(2)), data.Memory), Integer(0));
        }
    }
}
