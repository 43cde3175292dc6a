namespace Sets.Onboard;

/// <summary>One message of a <see cref="ReportedList{T}"/>.</summary>
/// <param name="Good">The entries that passed their check.</param>
/// <param name="Told">How many entries it had.</param>
/// <param name="Problem">What is wrong with it, naming the entry; null if it is whole.</param>
internal sealed record Report<T>(Framed<T[]> Good, int Told, string? Problem)
{
    /// <param name="check">Given an entry's name, throws <see cref="BadInputException"/> if the entry is bad.</param>
    public static Report<T> Of(string frame, string field, T[] entries, int most, Action<string, T> check)
    {
        string? problem = entries.Length > most ? $"{field} has {entries.Length} entries, but the limit is {most}" : null;
        List<T> good = [];
        for (int i = 0; i < entries.Length; i++)
        {
            try
            {
                check($"{field}[{i}]", entries[i]);
                good.Add(entries[i]);
            }
            catch (BadInputException refusal)
            {
                problem ??= refusal.Message;
            }
        }

        return new(new(frame, [.. good]), entries.Length, problem);
    }

    /// <summary>The entries, for a reader that takes all or none.</summary>
    public Framed<T[]> Whole() => Problem is null ? Good : throw new BadInputException(Problem);
}

/// <summary>
/// A list of obstacles or of wind columns, in which a bad entry costs no other. A whole message replaces the list. A flawed one only
/// adds its good entries, since any that was known before may be the bad one.
/// </summary>
internal sealed class ReportedList<T>(NodeInputs inputs, Feed<ReportedList<T>.History> feed, ListRules<T> rules)
{
    /// <summary>How many flawed messages are kept beside the last whole one.</summary>
    private const int MostFlawed = 8;

    /// <summary>How many entries of one message a stop is checked against: the nearest.</summary>
    private const int MostChecked = 4 * InputLimits.ListEntries;

    public bool HasArrived => feed.Last is not null;

    public static ReportedList<T> Subscribe<TMessage>(NodeInputs inputs, string topic, Func<TMessage, Report<T>> check, ListRules<T> rules)
        where TMessage : IMessage, new()
    {
        Feed<History>? input = null;

        // A flawed message must not shut out a whole one that was sent before it, so it is ordered as the last whole one was.
        RosTime OrderOf(TMessage list) => check(list).Problem is null ? list.Stamp
            : new[] { list.Stamp, input?.Last?.WholeStamp ?? default }.Min();

        input = inputs.Lasting<TMessage, History>(topic, (list, last) => Add(inputs, list.Stamp, check(list), last), stampOf: OrderOf);
        return new(inputs, input, rules);
    }

    /// <summary>
    /// All that is known, in the odometry's frame and at its time. Null, with a reason in the faults, if the newest cannot be placed.
    /// </summary>
    /// <param name="now">Has the odometry.</param>
    /// <param name="given">What holds until a whole message has arrived.</param>
    /// <param name="timeout">Seconds; 0 is never.</param>
    public T[]? Read(Moment now, T[] given, double timeout)
    {
        Sample<History>? sample = feed.Optional(now.Time, now.Faults, timeout, rules.StopsWhenStale);
        if (sample is null)
        {
            return given;
        }

        Heard[] heard = sample.Value.Heard;
        Heard? whole = heard[^1].Report.Problem is null ? heard[^1] : null;
        if (heard[0].Report is { Problem: { } problem } newest)
        {
            // What was known before can stand in for a bad entry only if there was as much of it, and while it is fresh.
            bool isStale = rules.StopsWhenStale && timeout > 0 && !(now.Time - sample.Time + whole?.Age <= timeout);
            Action<string> say = newest.Told > (whole?.Report.Told ?? given.Length) || isStale ? now.Stop : now.Warn;
            say($"a message on {feed.Topic} was refused in part: {problem}");
        }

        if (now.Base is not { } odometry)
        {
            return null;
        }

        T[]? Place(Heard message)
        {
            var described = new Sample<Framed<T[]>>(message.Report.Good, sample.Time - message.Age) { Stamp = message.Stamp };
            if (inputs.Frames.Place(odometry.Frame, described, now.Time, now.Faults) is not { } frame)
            {
                return null;
            }

            T[] placed = [.. described.Value.Value.Select(entry => rules.Place(entry, frame, odometry.Time - described.Time))];
            return placed.Length <= MostChecked
                ? placed
                : [.. placed.OrderBy(entry => rules.Distance(entry, odometry.Body.Pose.Position)).Take(MostChecked)];
        }

        T[] Join(T[] newer, T[] older) => [.. newer, .. older.Where(old => !Array.Exists(newer, entry => rules.Replaces(entry, old)))];

        return Place(heard[0]) is { } known
            ? heard.Skip(1).Select(Place).Append(whole is null ? given : null).OfType<T[]>().Aggregate(known, Join)
            : null;
    }

    private static History Add(NodeInputs inputs, RosTime stamp, Report<T> report, History? last)
    {
        IClock clock = inputs.Node.Clock;
        RosTime now = clock.Now;
        var newest = new Heard(report, stamp != default && inputs.Robot.Inputs.UsesStamps ? stamp : now, 0);
        double passed = last?.Epoch == clock.Epoch ? now - last.Arrival : 0;
        IEnumerable<Heard> earlier = (last?.Heard ?? [])
            .Where((old, i) => old.Report.Problem is null || (i < MostFlawed - 1 && old.Report.Good.Value.Length <= MostChecked))
            .Select(old => old with { Age = old.Age + passed });
        if (report.Problem is not null)
        {
            inputs.CountDropped();
            return new([newest, .. earlier], now, clock.Epoch, last?.WholeStamp ?? default);
        }

        bool WasSentLater(Heard old) => old.Report.Problem is not null && old.Stamp > newest.Stamp && old.Stamp <= now;
        return new([.. earlier.Where(WasSentLater), newest], now, clock.Epoch, stamp);
    }

    /// <param name="Age">The seconds by which it arrived before the last to arrive.</param>
    internal sealed record Heard(Report<T> Report, RosTime Stamp, double Age);

    /// <param name="Heard">The flawed messages, newest first, and then the last whole one if there has been one.</param>
    internal sealed record History(Heard[] Heard, RosTime Arrival, int Epoch, RosTime WholeStamp);
}

/// <summary>How the entries of a <see cref="ReportedList{T}"/> are read.</summary>
/// <param name="StopsWhenStale">Otherwise it is a warning.</param>
/// <param name="Place">Brings an entry into the plan's frame, some seconds after its arrival.</param>
/// <param name="Distance">From the robot.</param>
/// <param name="Replaces">Whether the first is a newer report of the second.</param>
internal sealed record ListRules<T>(
    bool StopsWhenStale, Func<T, RigidTransform, double, T> Place, Func<T, Point, double> Distance, Func<T, T, bool> Replaces);
