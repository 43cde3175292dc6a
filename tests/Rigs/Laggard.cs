namespace Sets.Testing;

/// <summary>Runs each search at once, unless a test holds it back: it then misses its deadline, with no thread or timer.</summary>
internal sealed class Laggard : TaskScheduler
{
    private readonly Queue<Task> _held = new();
    private bool _isHolding;

    public void Hold(bool isHolding = true)
    {
        _isHolding = isHolding;
        while (!isHolding && _held.TryDequeue(out Task? task))
        {
            TryExecuteTask(task);
        }
    }

    protected override IEnumerable<Task> GetScheduledTasks() => _held;

    protected override void QueueTask(Task task)
    {
        _held.Enqueue(task);
        Hold(_isHolding);
    }

    protected override bool TryExecuteTaskInline(Task task, bool taskWasPreviouslyQueued) => false;
}
