using System.Runtime.ExceptionServices;

namespace Sets.Planning.Search;

/// <summary>Runs the workers together: the first on the caller's thread, the others on threads that sleep between searches.</summary>
internal sealed class Crew : IDisposable
{
    private readonly Worker[] _workers;
    private readonly Thread[] _threads;
    private readonly Barrier _barrier;
    private ExceptionDispatchInfo? _failure;
    private Action<Worker> _job = null!;
    private bool _isDisposed;

    public Crew(Worker[] workers)
    {
        _workers = workers;
        _barrier = new Barrier(workers.Length);
        _threads = [.. workers.Skip(1).Select(worker => new Thread(() => Serve(worker)) { IsBackground = true, Name = "sets search" })];
        Array.ForEach(_threads, thread => thread.Start());
    }

    public Worker First => _workers[0];

    public void Reset() => Array.ForEach(_workers, static worker => worker.Reset());

    /// <summary>Returns when every worker is done. What the model throws on any thread is thrown here.</summary>
    public void Run(Action<Worker> job)
    {
        ObjectDisposedException.ThrowIf(_isDisposed, typeof(Planner));
        _failure = null;
        _job = job;
        _barrier.SignalAndWait();
        RunAndMeet(First);
        _failure?.Throw();
    }

    public void Dispose()
    {
        if (!_isDisposed)
        {
            _isDisposed = true;
            _barrier.SignalAndWait();
            Array.ForEach(_threads, thread => thread.Join());
            _barrier.Dispose();
        }
    }

    private void Serve(Worker worker)
    {
        for (_barrier.SignalAndWait(); !_isDisposed; _barrier.SignalAndWait())
        {
            RunAndMeet(worker);
        }
    }

    private void RunAndMeet(Worker worker)
    {
        try
        {
            _job(worker);
        }
        catch (Exception failure)
        {
            _failure = ExceptionDispatchInfo.Capture(failure);
        }

        _barrier.SignalAndWait();
    }
}
