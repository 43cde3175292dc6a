using Sets.Nodes.Loop;
using Sets.Ros;

namespace Sets.Nodes.Inputs;

/// <summary>A value and when it was true.</summary>
internal sealed record Sample<T>(T Value, RosTime Time);

/// <summary>
/// The last good message of one topic: one part of the snapshot. A callback replaces it whole, and the loop reads it without waiting.
/// A bad message is dropped, counted and named, and the last good one stays.
/// </summary>
internal sealed class Input<T>(NodeInputs owner)
    where T : class
{
    /// <summary>
    /// Seconds for which a refusal is reported, stamps must be in order, and a stamp may be ahead of the clock. Order is not kept for
    /// longer, so a publisher that restarts with earlier stamps is heard again.
    /// </summary>
    private const double Memory = 1;

    private const string ClockAdvice = "check use_sim_time, or set inputs.use_stamps to false";

    private volatile Entry? _last;
    private volatile Sample<string>? _refusal;

    /// <summary>Set once, on subscribing.</summary>
    public Subscription Subscription { get; set; } = null!;

    /// <summary>
    /// Whether it is a description that holds until replaced, such as a map: aged by arrival, and kept when the clock jumps back.
    /// </summary>
    public bool IsLasting { get; init; }

    public string Topic => Subscription.Topic;

    /// <summary>The last good value, however old.</summary>
    public T? Last => _last?.Sample.Value;

    /// <summary>Takes a message. <paramref name="convert"/> throws <see cref="BadInputException"/>, naming the field, to refuse it.</summary>
    /// <param name="stamp">Zero if it has none.</param>
    /// <param name="convert">Makes the value.</param>
    public void Offer(RosTime stamp, Func<T> convert)
    {
        (RosTime now, int epoch) = (owner.Node.Clock.Now, owner.Node.Clock.Epoch);
        bool isStamped = stamp != default, isAged = isStamped && !IsLasting && owner.Robot.Inputs.UsesStamps;
        try
        {
            if (isStamped && _last is { } last && last.Epoch == epoch && stamp < last.Stamp && now - last.Arrival < Memory)
            {
                throw new BadInputException("header.stamp is out of order");
            }

            if (isAged && stamp - now > Memory)
            {
                throw new BadInputException($"header.stamp is ahead of the node's clock; {ClockAdvice}");
            }

            _last = new Entry(new Sample<T>(convert(), isAged && stamp < now ? stamp : now), stamp, now, epoch);
        }
        catch (BadInputException refusal)
        {
            _refusal = new Sample<string>(refusal.Message, now);
            owner.CountDropped();
        }
    }

    /// <summary>The value if there is one younger than the timeout (0 is none). Otherwise null, and a stop that names the topic.</summary>
    public Sample<T>? Require(RosTime now, Faults faults, double timeout)
    {
        Sample<T>? sample = Read(now, faults, timeout, out string? problem);
        if (problem is not null || sample is null)
        {
            faults.Stop(problem ?? Subscription.Problem() ?? $"nothing usable has arrived on {Topic}");
            faults.MissingTopics.AddRange(sample is null ? [Topic] : []);
            return null;
        }

        return sample;
    }

    /// <summary>The value of a topic that need not be published. Once it has been, falling silent is a stop, or only a warning.</summary>
    public Sample<T>? Optional(RosTime now, Faults faults, double timeout, bool stopsWhenStale = true)
    {
        Sample<T>? sample = Read(now, faults, timeout, out string? problem);
        if (problem is not null)
        {
            (stopsWhenStale ? faults.Stop : (Action<string>)faults.Warn)(problem);
        }
        else if (sample is null && Subscription.Problem() is { } mismatch && owner.Node.Transport.PublishersOf(Topic).Count > 0)
        {
            faults.Warn(mismatch);
        }

        return sample;
    }

    private Sample<T>? Read(RosTime now, Faults faults, double timeout, out string? problem)
    {
        Entry? last = _last;
        int epoch = owner.Node.Clock.Epoch;
        if (last is not null && last.Epoch != epoch)
        {
            Entry? carried = IsLasting ? new Entry(last.Sample with { Time = now }, default, now, epoch) : null;
            Interlocked.CompareExchange(ref _last, carried, last);
            last = carried;
        }

        if (_refusal is { } refusal && (last is null || refusal.Time >= last.Arrival || Math.Abs(now - refusal.Time) < Memory))
        {
            faults.Warn($"a message on {Topic} was refused: {refusal.Value}");
        }

        problem = last is null || timeout == 0 || now - last.Sample.Time <= timeout ? null
            : now - last.Arrival > timeout || last.Arrival - last.Sample.Time <= timeout ? $"{Topic} is stale: nothing newer than {timeout} s"
            : $"{Topic} is stale: its stamps are over {timeout} s behind the node's clock; {ClockAdvice}";
        return last?.Sample;
    }

    private sealed record Entry(Sample<T> Sample, RosTime Stamp, RosTime Arrival, int Epoch);
}
