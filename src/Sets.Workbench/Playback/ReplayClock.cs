using Sets.Ros.BuiltinInterfaces;
using Sets.Ros.RosgraphMsgs;

namespace Sets.Workbench;

internal enum ClockSource
{
    /// <summary>The times at which the recorder received the messages.</summary>
    Recorder,

    /// <summary>The bag's <c>/clock</c>, as under <c>use_sim_time</c>.</summary>
    ClockTopic,

    /// <summary>
    /// The recorder's times, shifted to follow the state's stamps: a simulator whose /clock was not recorded, or a robot set wrong.
    /// </summary>
    Stamps,
}

/// <summary>The node's time at each message of a bag: the clock that the messages were stamped on, as nearly as the bag tells it.</summary>
internal sealed class ReplayClock
{
    /// <summary>The stamps whose median offset is followed, so that a few bad ones do not move the clock.</summary>
    private const int Window = 9;

    /// <summary>Seconds by which the stamps must go back for that to be a restart, and not jitter.</summary>
    private const double LeastJump = 1;

    private static readonly MessageType TimeType = MessageType.Of<Time>();

    private readonly Queue<long> _offsets = [];
    private long _offset;

    /// <param name="bag">The recording.</param>
    /// <param name="from">Where in it the replay starts.</param>
    /// <param name="state">A stamped topic by which to judge the clocks; null to take <c>/clock</c> if there is one, unjudged.</param>
    /// <param name="clockName">The name of <c>/clock</c>, after remapping.</param>
    /// <param name="timeout">Seconds by which a stamp may be off a clock that it is on.</param>
    public ReplayClock(Bag bag, RosTime from, BagTopic? state, string clockName, double timeout)
    {
        BagTopic? clock = bag.Topics.FirstOrDefault(topic => topic.Name == clockName && topic.Type == MessageType.Of<Clock>());
        (long Offset, RosTime Stamp)[] ticks = FirstStamps(bag, clock, from), stamps = FirstStamps(bag, state, from);
        _offset = stamps.Length == 0 ? 0 : Median(stamps.Select(stamp => stamp.Offset));
        bool Fits(long offset) => Math.Abs(new RosTime(_offset - offset).Seconds) <= timeout;

        if (ticks.Length > 0 && (stamps.Length == 0 || !Fits(0) || Fits(Median(ticks.Select(tick => tick.Offset)))))
        {
            Source = ClockSource.ClockTopic;
            Topic = clock;
            Now = ticks[0].Stamp;
        }
        else if (Fits(0))
        {
            Source = ClockSource.Recorder;
            _offset = 0;
            Now = Valid(from);
        }
        else
        {
            Source = ClockSource.Stamps;
            Topic = state;
            Now = Shifted(from);
            _offsets = new(Enumerable.Repeat(_offset, Window));
        }
    }

    public ClockSource Source { get; }

    /// <summary>The topic whose stamps it follows.</summary>
    public BagTopic? Topic { get; }

    public RosTime Now { get; private set; }

    /// <summary>Moves on to a message.</summary>
    public void Follow(BagMessage message)
    {
        if (message.Topic == Topic && StampOf(message) is { Nanoseconds: > 0 } stamp)
        {
            if (Source == ClockSource.ClockTopic)
            {
                Now = stamp;
                return;
            }

            _offsets.Dequeue();
            _offsets.Enqueue(stamp.Nanoseconds - message.Time.Nanoseconds);
            _offset = Median(_offsets);
        }

        Follow(message.Time);
    }

    /// <summary>Moves on to one of the recorder's times.</summary>
    public void Follow(RosTime recorded)
    {
        RosTime time = Shifted(recorded);
        bool hasRestarted = Source == ClockSource.Stamps && Now - time > LeastJump;
        Now = Source != ClockSource.ClockTopic && (time > Now || hasRestarted) ? time : Now;
    }

    private static (long Offset, RosTime Stamp)[] FirstStamps(Bag bag, BagTopic? topic, RosTime from) =>
    [
        .. bag.Read(topic is null ? [] : [topic], from)
            .Select(message => (message.Time, Stamp: StampOf(message)))
            .Where(message => message.Stamp != default)
            .Select(message => (message.Stamp.Nanoseconds - message.Time.Nanoseconds, message.Stamp))
            .Take(Window),
    ];

    /// <summary>A Clock is a time, and a stamped message starts with one. Zero is none.</summary>
    private static RosTime StampOf(BagMessage message) =>
        message.TryDecode(out _, TimeType) is Time { Sec: >= 0 } time ? time : default(RosTime);

    private static long Median(IEnumerable<long> offsets)
    {
        long[] sorted = [.. offsets.Order()];
        return sorted[sorted.Length / 2];
    }

    /// <summary>Within what a stamp can hold.</summary>
    private static RosTime Valid(RosTime time) => new(Math.Clamp(time.Nanoseconds, 0, RosTime.FromSeconds(int.MaxValue).Nanoseconds));

    private RosTime Shifted(RosTime recorded) => Valid(new RosTime(recorded.Nanoseconds + _offset));
}
