namespace Sets.Ros;

/// <summary>A clock that moves only when it is set: by a simulation, a replay or <c>/clock</c>. It starts at zero.</summary>
internal sealed class SteppedClock : IClock
{
    private readonly object gate = new();
    private long nanoseconds;
    private int epoch;

    public RosTime Now => new(Volatile.Read(ref nanoseconds));

    public int Epoch => Volatile.Read(ref epoch);

    public void Set(RosTime time)
    {
        lock (gate)
        {
            Volatile.Write(ref epoch, time < Now ? epoch + 1 : epoch);
            Volatile.Write(ref nanoseconds, time.Nanoseconds);
            Monitor.PulseAll(gate);
        }
    }

    public bool WaitUntil(RosTime time, CancellationToken cancel)
    {
        int startEpoch = Epoch;
        using CancellationTokenRegistration wake = cancel.Register(Wake);
        lock (gate)
        {
            while (epoch == startEpoch && !cancel.IsCancellationRequested)
            {
                if (Now >= time)
                {
                    return true;
                }

                Monitor.Wait(gate);
            }

            return false;
        }
    }

    private void Wake()
    {
        lock (gate)
        {
            Monitor.PulseAll(gate);
        }
    }
}
