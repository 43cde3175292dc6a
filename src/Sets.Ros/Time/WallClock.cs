namespace Sets.Ros;

/// <summary>The computer's date. It too can jump back, when a robot with no battery clock first reaches a time server.</summary>
internal sealed class WallClock(TimeProvider source) : IClock
{
    /// <summary>The longest that a wait goes without looking for a jump.</summary>
    private const double LongestNapSeconds = 0.1;

    private readonly Lock _gate = new();
    private RosTime _last;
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
            var now = new RosTime((source.GetUtcNow() - DateTimeOffset.UnixEpoch).Ticks * TimeSpan.NanosecondsPerTick);
            _epoch += now < _last ? 1 : 0;
            _last = now;
            return (now, _epoch);
        }
    }
}
