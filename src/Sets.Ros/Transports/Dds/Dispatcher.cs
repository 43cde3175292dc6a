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

    private readonly ConcurrentDictionary<nint, (string Topic, Action<nint, SampleInfo> Handle)> readers = new();
    private readonly Dictionary<string, string> lastErrors = [];
    private readonly List<Func<bool>> retries = [];
    private readonly int waitset;
    private readonly ILogger log;
    private readonly Thread thread;
    private volatile bool isClosing;

    public Dispatcher(int participant, ILogger log)
    {
        this.log = log;
        waitset = Check(dds_create_waitset(participant), "create a waitset");
        Check(dds_waitset_attach(waitset, waitset, 0), "attach a waitset");
        thread = new Thread(Run) { Name = "dds", IsBackground = true };
        thread.Start();
    }

    /// <summary>The sample that <paramref name="handle"/> gets is Cyclone's, on loan until it returns.</summary>
    public void Watch(int reader, string topic, Action<nint, SampleInfo> handle)
    {
        readers[reader] = (topic, handle);
        Check(dds_waitset_attach(waitset, Check(dds_create_readcondition(reader, AnyState), $"watch {topic}"), reader), $"watch {topic}");
    }

    /// <summary>For handlers: runs <paramref name="attempt"/> every few milliseconds until it returns true, while samples keep flowing.</summary>
    public void Retry(Func<bool> attempt) => retries.Add(attempt);

    public void Dispose()
    {
        isClosing = true;
        Check(dds_waitset_set_trigger(waitset, true), "wake its thread");
        if (Thread.CurrentThread != thread)
        {
            thread.Join();
        }
    }

    private void Run()
    {
        const int Capacity = 256;
        nint* ready = stackalloc nint[Capacity];
        while (!isClosing)
        {
            int count = Check(dds_waitset_wait(waitset, ready, Capacity, retries.Count > 0 ? RetryNanoseconds : Forever), "wait for messages");
            for (int i = 0; i < Math.Min(count, Capacity); i++)
            {
                for (int taken = 0; taken < Turn && !isClosing && TakeOne((int)ready[i]);)
                {
                    taken++;
                }
            }

            retries.RemoveAll(IsDone);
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

        (string topic, Action<nint, SampleInfo> handle) = readers[reader];
        try
        {
            handle((nint)sample, info);
        }
        catch (Exception error)
        {
            Report(topic, error);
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
            Report("a service", error);
            return true;
        }
    }

    /// <summary>One bad message or handler must not silence the other topics, nor flood the log at the topic's rate.</summary>
    private void Report(string topic, Exception error)
    {
        if (lastErrors.GetValueOrDefault(topic) != error.Message)
        {
            lastErrors[topic] = error.Message;
            log.Error(error is BadInputException ? null : error, "Dropped a message on {Topic:l}: {Cause:l}", topic, error.Message);
        }
    }
}
