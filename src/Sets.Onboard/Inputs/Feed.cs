namespace Sets.Onboard;

/// <summary>A value and when it was true.</summary>
internal sealed record Sample<T>(T Value, RosTime Time)
{
    /// <summary>Its message's stamp, if it has one and stamps are used; otherwise its arrival.</summary>
    public RosTime Stamp { get; init; } = Time;
}

/// <summary>
/// The last good message of one topic: one part of the snapshot. A callback replaces it whole, and the loop reads it without waiting.
/// A bad message is dropped, counted and named, and the last good one stays.
/// </summary>
internal sealed class Feed<T>(NodeInputs owner)
    where T : class
{
    /// <summary>
    /// Seconds for which a refusal is reported, by which a stamp may be ahead of the clock, and for which stamps from another clock
    /// must be in order. Theirs is not kept for longer, so a publisher that restarts with earlier stamps is heard again.
    /// </summary>
    private const double Memory = 1;

    /// <summary>A stamp further than this, in seconds, behind the node's clock is from another one.</summary>
    private const double SameClock = 60;

    /// <summary>Seconds by which a coarse <c>/clock</c> may lag behind the stamps.</summary>
    private const double Skew = 0.2;

    private const string ClockAdvice = "check use_sim_time, or set inputs.use_stamps to false";

    private volatile Entry? _last;
    private volatile Refusal? _refusal;
    private (RosTime Time, int Epoch) _lastRead, _lastStamp;

    /// <summary>Set once, on subscribing.</summary>
    public Subscription Subscription { get; set; } = null!;

    /// <summary>
    /// Whether it is a description that holds until replaced, such as a map: aged by arrival, and still fresh when the clock jumps.
    /// </summary>
    public bool IsLasting { get; init; }

    /// <summary>Is given each good sample, and its message's own stamp, before the loop can read it.</summary>
    public Action<Sample<T>, RosTime>? Accepting { get; set; }

    public string Topic => Subscription.Topic;

    /// <summary>Whether messages have arrived, but every one was refused.</summary>
    public bool HasOnlyRefused => _last is null && _refusal is not null;

    /// <summary>The last good value, however old.</summary>
    public T? Last => _last?.Sample.Value;

    /// <summary>
    /// Takes a message. <paramref name="convert"/> throws <see cref="BadInputException"/>, naming the field, to refuse it.
    /// </summary>
    /// <param name="stamp">Zero if it has none.</param>
    /// <param name="convert">Makes the value.</param>
    public void Offer(RosTime stamp, Func<T> convert)
    {
        RosTime now = owner.Node.Clock.Now;
        int epoch = owner.Node.Clock.Epoch;
        bool isStamped = stamp != default, isTrusted = isStamped && owner.Robot.Inputs.UsesStamps, isAged = isTrusted && !IsLasting;
        try
        {
            if (isStamped && _last is { } last && last.Epoch == epoch && IsOutOfOrder(stamp, last, now))
            {
                throw new BadInputException("header.stamp is out of order");
            }

            // It was under way when the clock jumped, or its publisher has hung. Either way its stamp understates its age.
            if (isAged && _last is not null && _lastStamp.Epoch != epoch && _lastStamp.Time - stamp is >= 0 and < Memory)
            {
                throw new BadInputException("header.stamp is from before the clock jumped");
            }

            if (isAged && stamp - now > Memory)
            {
                throw new BadInputException($"header.stamp is ahead of the node's clock; {ClockAdvice}");
            }

            var sample = new Sample<T>(convert(), isAged && stamp < now ? stamp : now) { Stamp = isTrusted ? stamp : now };
            Accepting?.Invoke(sample, stamp);
            _lastStamp = (stamp, epoch);
            _last = new Entry(sample, stamp, now, epoch, _refusal);
        }
        catch (Exception error) when (error is not OutOfMemoryException)
        {
            _refusal = new Refusal(error is BadInputException ? error.Message : $"internal error: {error.Message}", now, epoch);
            owner.CountDropped();
        }
    }

    /// <summary>The value if there is one younger than the timeout (0 is none). Otherwise null, and a stop that names the topic.</summary>
    public Sample<T>? Require(RosTime now, Faults faults, double timeout) =>
        Newest(now, faults, timeout, out bool isStale) is { } sample && !isStale ? sample : null;

    /// <summary>The same, but a stale value is given too: a stop is still checked against the last that is known.</summary>
    public Sample<T>? Newest(RosTime now, Faults faults, double timeout, out bool isStale)
    {
        Sample<T>? sample = Read(now, faults, timeout, out string? problem);
        isStale = problem is not null;
        if (isStale || sample is null)
        {
            faults.Stop(problem ?? Subscription.Problem() ?? $"nothing usable has arrived on {Topic}");
            faults.MissingTopics.AddRange(sample is null ? [Topic] : []);
        }

        return sample;
    }

    /// <summary>
    /// The value of a topic that need not be published. If falling silent is a stop, and not only a warning, then so is never starting.
    /// </summary>
    public Sample<T>? Optional(RosTime now, Faults faults, double timeout, bool stopsWhenStale = true)
    {
        if (stopsWhenStale && timeout > 0)
        {
            return Newest(now, faults, timeout, out _);
        }

        Sample<T>? sample = Read(now, faults, timeout, out string? problem);
        if (problem is not null)
        {
            faults.Warn(problem);
        }
        else if (sample is null && Subscription.Problem() is { } mismatch && owner.Node.Transport.PublishersOf(Topic).Count > 0)
        {
            faults.Warn(mismatch);
        }

        return sample;
    }

    /// <summary>A stamp that is still well in the future was wild, so it does not shut out those that are not.</summary>
    private bool IsOutOfOrder(RosTime stamp, Entry last, RosTime now) => stamp < last.Stamp && (last.Stamp <= now + Skew || stamp > now)
        && (now - last.Arrival < Memory || (owner.Robot.Inputs.UsesStamps && stamp <= now && now - stamp < SameClock));

    private Sample<T>? Read(RosTime now, Faults faults, double timeout, out string? problem)
    {
        Entry? last = _last;
        int epoch = owner.Node.Clock.Epoch;
        if (last is not null && last.Epoch != epoch)
        {
            // It keeps its age, so that what was stale stays so, and what moves is not put back. A stream's goes stale at once, but is
            // kept: without a state to give the frame, a stop could not be checked against the hazards that come next.
            double age = _lastRead.Epoch == last.Epoch ? Math.Max(_lastRead.Time - last.Arrival, 0) : 0;
            RosTime arrival = now - (IsLasting ? age : age + timeout + Skew);
            var carried = new Entry(last.Sample with { Time = arrival }, default, arrival, epoch, last.Refusal);
            Interlocked.CompareExchange(ref _last, carried, last);
            last = carried;
        }

        _lastRead = (now, epoch);
        if (_refusal is { } refusal
            && (!ReferenceEquals(last?.Refusal, refusal) || (refusal.Epoch == epoch && now - refusal.Time < Memory)))
        {
            faults.Warn($"a message on {Topic} was refused: {refusal.Reason}");
        }

        problem = last is null || timeout == 0 || now - last.Sample.Time <= timeout ? null
            : now - last.Arrival > timeout || last.Arrival - last.Sample.Time <= timeout
                ? $"{Topic} is stale: nothing newer than {timeout} s"
            : $"{Topic} is stale: its stamps are over {timeout} s behind the node's clock; {ClockAdvice}";
        return last?.Sample;
    }

    /// <summary>A good message, with the last refusal that came before it.</summary>
    private sealed record Entry(Sample<T> Sample, RosTime Stamp, RosTime Arrival, int Epoch, Refusal? Refusal);

    private sealed record Refusal(string Reason, RosTime Time, int Epoch);
}
