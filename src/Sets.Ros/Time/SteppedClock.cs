namespace Sets.Ros;

/// <summary>A clock that moves only when it is set: by a simulation, a replay or <c>/clock</c>. It starts at zero.</summary>
internal sealed class SteppedClock : IClock
{
    private readonly object _gate = new();
    private long _nanoseconds;
    private int _epoch;

    public RosTime Now => new(Volatile.Read(ref _nanoseconds));

    public int Epoch => Volatile.Read(ref _epoch);

    public void Set(RosTime time)
    {
        lock (_gate)
        {
            Volatile.Write(ref _epoch, time < Now ? _epoch + 1 : _epoch);
            Volatile.Write(ref _nanoseconds, time.Nanoseconds);
            Monitor.PulseAll(_gate);
        }
    }

    public bool WaitUntil(RosTime time, CancellationToken cancel)
    {
        int startEpoch = Epoch;
        using CancellationTokenRegistration wake = cancel.Register(Wake);
        lock (_gate)
        {
            while (_epoch == startEpoch && !cancel.IsCancellationRequested)
            {
                if (Now >= time)
                {
                    return true;
                }

                Monitor.Wait(_gate);
            }

            return false;
        }
    }

    private void Wake()
    {
        lock (_gate)
        {
            Monitor.PulseAll(_gate);
        }
    }
}
