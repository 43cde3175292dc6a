using System.Runtime.InteropServices;
using Serilog;

namespace Sets.Ros.Bags;

/// <summary>
/// Records messages from any thread, and writes them on a thread of its own. A slow disk loses messages and a full one ends the
/// recording, each with a line in the log; neither holds up the node. Messages that come before <see cref="Start"/> are kept for it.
/// </summary>
internal sealed class Recorder(ILogger log) : IDisposable
{
    /// <summary>The most that waits for the disk. One message may always wait, whatever its size.</summary>
    public const int QueueBytes = 64 << 20;

    /// <summary>SIGXFSZ, with which a limit on a file's size ends the process unless it is handled.</summary>
    private const PosixSignal FileTooLarge = (PosixSignal)25;

    /// <summary>ENOSPC and EDQUOT.</summary>
    private const int NoSpace = 28, OverQuota = 122;

    private const int FlushMilliseconds = 400;

    /// <summary>Kept for the life of the process: the signal is handled some time after the write has failed.</summary>
    private static PosixSignalRegistration? _sizeLimit;

    private readonly object _gate = new();
    private List<(RecordedTopic Topic, RosTime Time, byte[] Data)> _queue = [];
    private long _queuedBytes, _lost;
    private bool _isEnding;
    private Thread? _thread;

    /// <summary>Returns false if the disk is full already, which is no reason to refuse to plan.</summary>
    /// <param name="open">Makes the bag, which the recorder then owns.</param>
    /// <exception cref="BadInputException">The bag cannot be made, for another reason.</exception>
    public bool Start(Func<BagWriter> open)
    {
        _sizeLimit ??= PosixSignalRegistration.Create(FileTooLarge, signal => signal.Cancel = true);
        try
        {
            BagWriter bag = open();
            _thread = new Thread(() => Run(bag)) { Name = "recorder", IsBackground = true };
            _thread.Start();
            return true;
        }
        catch (BadInputException refusal) when (refusal.InnerException is IOException { HResult: NoSpace or OverQuota })
        {
            GiveUp(refusal);
            return false;
        }
    }

    /// <param name="mayWait">
    /// Whether to wait for room sooner than lose the message: on a clock that waits too, it costs no deadline.
    /// </param>
    public void Add(RecordedTopic topic, RosTime time, IMessage message, bool mayWait)
    {
        byte[] data = Cdr.Serialize(message);
        lock (_gate)
        {
            bool IsFull() => !_isEnding && _queuedBytes > 0 && _queuedBytes + data.Length > QueueBytes;
            while (IsFull() && mayWait && _thread is not null)
            {
                Monitor.PulseAll(_gate);
                Monitor.Wait(_gate);
            }

            if (IsFull())
            {
                _lost++;
            }
            else if (!_isEnding)
            {
                _queue.Add((topic, time, data));
                _queuedBytes += data.Length;
                if (_queuedBytes > QueueBytes / 16)
                {
                    Monitor.PulseAll(_gate);
                }
            }
        }
    }

    /// <summary>Writes what still waits, and finishes the bag.</summary>
    public void Dispose()
    {
        End();
        _thread?.Join();
    }

    private void End()
    {
        lock (_gate)
        {
            _isEnding = true;
            Monitor.PulseAll(_gate);
        }
    }

    private void GiveUp(Exception error)
    {
        End();
        _queue.Clear();
        string cause = error is ArgumentOutOfRangeException ? "The file has reached the largest size allowed" : error.Message;
        log.Error("the recording has stopped, and the node goes on. Whatever was written can be read. {Cause:l}", cause);
    }

    private void Run(BagWriter bag)
    {
        try
        {
            while (WriteBatch(bag))
            {
                bag.Flush();
            }

            bag.Finish();
            if (_lost > 0)
            {
                log.Warning("the recording lacks {Count} messages, for which the disk was too slow", _lost);
            }
        }
        catch (Exception error)
            when (error is IOException or UnauthorizedAccessException or ArgumentOutOfRangeException or BadInputException)
        {
            // .NET reports a file that is too large for its file system as an argument out of range.
            GiveUp(error);
        }
        finally
        {
            bag.Dispose();
        }
    }

    /// <summary>Returns whether more may come.</summary>
    private bool WriteBatch(BagWriter bag)
    {
        List<(RecordedTopic Topic, RosTime Time, byte[] Data)> batch;
        bool isLast;
        lock (_gate)
        {
            if (!_isEnding && _queuedBytes <= QueueBytes / 16)
            {
                Monitor.Wait(_gate, FlushMilliseconds);
            }

            batch = _queue;
            _queue = [];
            isLast = _isEnding;
        }

        batch.ForEach(entry => bag.Add(entry.Topic, entry.Time, entry.Data));
        lock (_gate)
        {
            _queuedBytes -= batch.Sum(entry => (long)entry.Data.Length);
            Monitor.PulseAll(_gate);
        }

        return !isLast;
    }
}
