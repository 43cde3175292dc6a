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

    private const int FlushMilliseconds = 400;

    private readonly object _gate = new();
    private List<(RecordedTopic Topic, RosTime Time, byte[] Data)> _queue = [];
    private long _queuedBytes, _lost;
    private bool _isEnding;
    private Thread? _thread;

    /// <summary>Whether the disk has refused a write, so that nothing more is recorded.</summary>
    public bool HasFailed { get; private set; }

    /// <param name="bag">The recorder owns it.</param>
    public void Start(BagWriter bag)
    {
        _thread = new Thread(() => Run(bag)) { Name = "recorder", IsBackground = true };
        _thread.Start();
    }

    /// <param name="mayWait">Whether to wait for room sooner than lose the message: on a clock that waits too, it costs no deadline.</param>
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

    private void Run(BagWriter bag)
    {
        using var sizeLimit = PosixSignalRegistration.Create(FileTooLarge, signal => signal.Cancel = true);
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
        catch (Exception error) when (error is IOException or UnauthorizedAccessException or ArgumentOutOfRangeException or BadInputException)
        {
            // .NET reports a file that is too large for its file system as an argument out of range.
            HasFailed = true;
            End();
            _queue.Clear();
            log.Error("the recording has stopped, and the node goes on. What was written can be read. {Cause:l}", error.Message);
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

            (batch, _queue, isLast) = (_queue, [], _isEnding);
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
