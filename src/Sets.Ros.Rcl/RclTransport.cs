using System.Collections.Concurrent;
using System.Diagnostics;
using ROS2;
using Serilog;

namespace Sets.Ros.Rcl;

/// <summary>The ros2_dotnet transport: an rcl node, on whichever RMW the environment selects. <see cref="RclPlugin"/> loads it.</summary>
internal sealed class RclTransport : ITransport
{
    /// <summary>How often the graph is searched for a new kind of publisher.</summary>
    private static readonly TimeSpan GraphPeriod = TimeSpan.FromMilliseconds(100);

    /// <summary>How long the last messages, which hold the robot's stop, get to be acknowledged.</summary>
    private static readonly TimeSpan Farewell = TimeSpan.FromMilliseconds(200);

    private readonly ILogger _log;
    private readonly DroppedMessages _dropped;
    private readonly Node _node;
    private readonly GuardCondition _wake;
    private readonly Thread _spinner;
    private readonly List<RclPublisher> _publishers = [];
    private readonly List<Listener> _listeners = [];
    private readonly List<RclService> _services = [];

    /// <summary>Replies that other threads have left to the spinner, since the RMW may wait for a client before it sends one.</summary>
    private readonly ConcurrentQueue<(string Service, Action Send)> _replies = new();

    /// <summary>rcldotnet walks its list of subscriptions while it spins, so only the spinner may add an endpoint.</summary>
    private readonly ConcurrentQueue<Action> _additions = new();

    /// <summary>An rcl node cannot make two endpoints at once.</summary>
    private readonly Lock _gate = new();
    private volatile bool _isClosed;

    public RclTransport(NodeName name, ILogger log)
    {
        _log = log;
        _dropped = new DroppedMessages(log);
        _node = Context.CreateNode(name);
        _wake = _node.CreateGuardCondition(() => { });
        _spinner = new Thread(Spin) { Name = "rcl", IsBackground = true };
        _spinner.Start();
    }

    public IClock Clock => WallClock.System;

    public IPublisher Advertise(string topic, MessageType type, Qos qos)
    {
        lock (_gate)
        {
            ObjectDisposedException.ThrowIf(_isClosed, this);
            (Publisher publisher, Action<byte[]> publish) = Binding.For(type).Advertise(_node, topic, qos);
            _publishers.Add(new RclPublisher(topic, Native.HandleOf(publisher), publish, _log));
            return _publishers[^1];
        }
    }

    public void Subscribe(string topic, MessageType type, Qos qos, Action<IMessage> receive)
    {
        var listener = new Listener(_node, topic, type, qos, cdr => Guarded(topic, () => receive(Cdr.Deserialize(type, cdr))));
        Add(() =>
        {
            listener.Update();
            _listeners.Add(listener);
        });
    }

    public void Serve(string service, ServiceType type, ServiceHandler handle)
    {
        var server = new RclService(service, type, handle, Reply);
        Add(() =>
        {
            server.Open(Native.HandleOf(_node), Native.HandleOf(_wake));
            _services.Add(server);
        });
    }

    public IReadOnlyList<PublisherInfo> PublishersOf(string topic)
    {
        lock (_gate)
        {
            return _isClosed ? [] : Graph.PublishersOf(_node, topic);
        }
    }

    public void Dispose()
    {
        lock (_gate)
        {
            if (!_isClosed)
            {
                _isClosed = true;
                _wake.Trigger();
            }
        }

        if (Thread.CurrentThread != _spinner)
        {
            _spinner.Join();
        }
    }

    private void Add(Action addition)
    {
        lock (_gate)
        {
            ObjectDisposedException.ThrowIf(_isClosed, this);
            _additions.Enqueue(addition);
            _wake.Trigger();
        }
    }

    private void Reply(string service, Action send)
    {
        if (Thread.CurrentThread == _spinner)
        {
            Guarded(service, send);
            return;
        }

        lock (_gate)
        {
            if (!_isClosed)
            {
                _replies.Enqueue((service, send));
                _wake.Trigger();
            }
        }
    }

    private void SendReplies()
    {
        while (_replies.TryDequeue(out (string Service, Action Send) reply))
        {
            Guarded(reply.Service, reply.Send);
        }
    }

    private void Spin()
    {
        var sinceGraph = Stopwatch.StartNew();
        while (!_isClosed)
        {
            while (_additions.TryDequeue(out Action? addition))
            {
                Change(addition);
            }

            if (sinceGraph.Elapsed >= GraphPeriod)
            {
                Change(() => _listeners.ForEach(listener => listener.Update()));
                sinceGraph.Restart();
            }

            Guarded("rcl", () => RCLdotnet.SpinOnce(_node, (long)GraphPeriod.TotalMilliseconds));
            _services.ForEach(service => service.Answer(_dropped));
            SendReplies();
        }

        Guarded("rcl", Leave);
    }

    private void Change(Action change) => Guarded("rcl", () =>
    {
        lock (_gate)
        {
            change();
        }
    });

    private void Leave()
    {
        SendReplies();
        var waited = Stopwatch.StartNew();
        _publishers.ForEach(publisher => publisher.Close(Farewell - waited.Elapsed));
        _services.ForEach(service => service.Close(Native.HandleOf(_node)));
        Context.Destroy(_node);
    }

    /// <summary>One bad message must not end the thread that all the others need. rcldotnet throws only the base exception.</summary>
    private void Guarded(string source, Action action)
    {
        try
        {
            action();
        }
        catch (Exception error)
        {
            _dropped.Report(source, error);
        }
    }
}
