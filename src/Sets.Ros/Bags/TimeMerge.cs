namespace Sets.Ros.Bags;

/// <summary>A place among messages that are in the order of time.</summary>
internal interface ICursor : IDisposable
{
    RosTime Time { get; }

    BagMessage Current { get; }

    bool MoveNext();

    /// <summary>Other cursors come first for now, so this one may give up its memory.</summary>
    void Rest();
}

internal sealed class SequenceCursor(IEnumerable<BagMessage> sequence) : ICursor
{
    private readonly IEnumerator<BagMessage> _messages = sequence.GetEnumerator();

    public RosTime Time => Current.Time;

    public BagMessage Current => _messages.Current;

    public bool MoveNext() => _messages.MoveNext();

    public void Rest()
    {
    }

    public void Dispose() => _messages.Dispose();
}

/// <summary>Merges chunks, or files, whose times may overlap. Each is begun only when its time comes, so few are open at once.</summary>
internal static class TimeMerge
{
    /// <param name="sources">Each with a time at or before its first message. Among equal times, the earlier source comes first.</param>
    public static IEnumerable<BagMessage> Of(IEnumerable<(RosTime Start, ICursor Cursor)> sources)
    {
        var waiting = new PriorityQueue<(ICursor Cursor, bool HasBegun), (long Time, int Order)>(
            sources.Select((source, order) => ((source.Cursor, false), (source.Start.Nanoseconds, order))));
        ICursor? cursor = null;
        try
        {
            while (waiting.TryDequeue(out var next, out var place))
            {
                cursor = next.Cursor;
                (long Time, int Order) rival = waiting.TryPeek(out _, out var first) ? first : (long.MaxValue, int.MaxValue);
                bool hasMore = next.HasBegun || cursor.MoveNext();
                for (; hasMore && (cursor.Time.Nanoseconds, place.Order).CompareTo(rival) < 0; hasMore = cursor.MoveNext())
                {
                    yield return cursor.Current;
                }

                if (hasMore)
                {
                    waiting.Enqueue((cursor, true), (cursor.Time.Nanoseconds, place.Order));
                    cursor.Rest();
                }
                else
                {
                    cursor.Dispose();
                }

                cursor = null;
            }
        }
        finally
        {
            cursor?.Dispose();
            foreach (((ICursor left, _), _) in waiting.UnorderedItems)
            {
                left.Dispose();
            }
        }
    }
}
