namespace Sets.Onboard;

/// <summary>Does slow work on another thread, one item at a time. An item that is overtaken while it waits is skipped.</summary>
internal sealed class NewestOnly<T>(Action<T> work)
{
    private readonly Lock _gate = new();
    private readonly Queue<T> _waiting = new(1);
    private bool _isWorking;

    public void Post(T item)
    {
        lock (_gate)
        {
            _waiting.Clear();
            _waiting.Enqueue(item);
            if (!_isWorking)
            {
                _isWorking = ThreadPool.QueueUserWorkItem(_ => Drain());
            }
        }
    }

    private void Drain()
    {
        while (true)
        {
            T? item;
            lock (_gate)
            {
                if (!_waiting.TryDequeue(out item))
                {
                    _isWorking = false;
                    return;
                }
            }

            work(item);
        }
    }
}
