using System.Collections.Concurrent;
using Serilog;
using static Sets.Ros.Dds.Cyclone;

namespace Sets.Ros.Dds;

/// <summary>The one thread that takes samples from a participant's readers and hands them to their handlers.</summary>
internal sealed unsafe class Dispatcher : IDisposable
{
    private const long RetryNanoseconds = 5_000_000;

    /// <summary>How many samples one reader gives before the others have a turn.</summary>
    private const int Turn = 32;

    private readonly ConcurrentDictionary<nint, (string Topic, Action<nint, SampleInfo> Handle)> _readers = new();
    private readonly ConcurrentQueue<Func<bool>> _retries = new();
    private readonly int _waitset;
    private readonly DroppedMessages _dropped;
    private readonly Thread _thread;
    private volatile bool _isClosing;

    public Dispatcher(int participant, ILogger log)
    {
        _dropped = new DroppedMessages(log);
        _waitset = Check(dds_create_waitset(participant), "create a waitset");
        Check(dds_waitset_attach(_waitset, _waitset, 0), "attach a waitset");
        _thread = new Thread(Run) { Name = "dds", IsBackground = true };
        _thread.Start();
    }

    /// <summary>The sample that <paramref name="handle"/> gets is Cyclone's, on loan until it returns.</summary>
    public void Watch(int reader, string topic, Action<nint, SampleInfo> handle)
    {
        _readers[reader] = (topic, handle);
        Check(dds_waitset_attach(_waitset, Check(dds_create_readcondition(reader, AnyState), $"watch {topic}"), reader), $"watch {topic}");
    }

    /// <summary>
    /// Runs <paramref name="attempt"/> now, and then every few milliseconds until it returns true, while samples keep flowing.
    /// Any thread may ask.
    /// </summary>
    public void Retry(Func<bool> attempt)
    {
        if (!_isClosing && !attempt())
        {
            _retries.Enqueue(attempt);
            _ = dds_waitset_set_trigger(_waitset, true);
        }
    }

    public void Dispose()
    {
        _isClosing = true;
        Check(dds_waitset_set_trigger(_waitset, true), "wake its thread");
        if (Thread.CurrentThread != _thread)
        {
            _thread.Join();
        }
    }

    private void Run()
    {
        const int Capacity = 256;
        nint* ready = stackalloc nint[Capacity];
        while (!_isClosing)
        {
            long timeout = _retries.IsEmpty ? Forever : RetryNanoseconds;
            int count = Check(dds_waitset_wait(_waitset, ready, Capacity, timeout), "wait for messages");
            _ = dds_waitset_set_trigger(_waitset, false);
            for (int i = 0; i < Math.Min(count, Capacity); i++)
            {
                for (int taken = 0; taken < Turn && !_isClosing && TakeOne((int)ready[i]);)
                {
                    taken++;
                }
            }

            for (int left = _retries.Count; left > 0 && _retries.TryDequeue(out Func<bool>? attempt); left--)
            {
                if (!IsDone(attempt))
                {
                    _retries.Enqueue(attempt);
                }
            }
        }
    }

    private bool TakeOne(int reader)
    {
        void* sample = null;
        SampleInfo info;
        if (dds_take(reader, &sample, &info, 1, 1) <= 0)
        {
            return false;
        }

        (string topic, Action<nint, SampleInfo> handle) = _readers[reader];
        try
        {
            handle((nint)sample, info);
        }
        catch (Exception error)
        {
            _dropped.Report(topic, error);
        }

        return dds_return_loan(reader, &sample, 1) >= 0;
    }

    private bool IsDone(Func<bool> attempt)
    {
        try
        {
            return attempt();
        }
        catch (Exception error)
        {
            _dropped.Report("a service", error);
            return true;
        }
    }
}
