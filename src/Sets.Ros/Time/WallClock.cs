namespace Sets.Ros;

/// <summary>The computer's date. It too can jump, either way, when a robot with no battery clock first reaches a time server.</summary>
internal sealed class WallClock(TimeProvider source) : IClock
{
    /// <summary>The longest that a wait goes without looking for a jump.</summary>
    private const double LongestNapSeconds = 0.1;

    /// <summary>The seconds that the date must gain on the steady clock to have jumped ahead.</summary>
    private const double LeastJump = 0.1;

    private readonly Lock _gate = new();
    private (RosTime Date, long Steady)? _last;
    private int _epoch;

    public static WallClock System { get; } = new(TimeProvider.System);

    public RosTime Now => Read().Now;

    public int Epoch => Read().Epoch;

    public bool WaitUntil(RosTime time, CancellationToken cancel)
    {
        int startEpoch = Epoch;
        for (var read = Read(); read.Epoch == startEpoch && !cancel.IsCancellationRequested; read = Read())
        {
            if (read.Now >= time)
            {
                return true;
            }

            cancel.WaitHandle.WaitOne((int)Math.Ceiling(1000 * Math.Min(time - read.Now, LongestNapSeconds)));
        }

        return false;
    }

    private (RosTime Now, int Epoch) Read()
    {
        lock (_gate)
        {
            // The steady clock is read on both sides of the two dates, so a thread that is held up in between sees no jump.
            long steady = source.GetTimestamp();
            var now = new RosTime((source.GetUtcNow() - DateTimeOffset.UnixEpoch).Ticks * TimeSpan.NanosecondsPerTick);
            bool hasJumped = _last is var (date, then) && (now < date || now - date > source.GetElapsedTime(then).TotalSeconds + LeastJump);
            _epoch = _epoch + (hasJumped ? 1 : 0);
            _last = (now, steady);
            return (now, _epoch);
        }
    }
}
