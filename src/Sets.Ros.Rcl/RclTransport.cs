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

    private readonly ILogger log;
    private readonly Node node;
    private readonly GuardCondition wake;
    private readonly Thread spinner;
    private readonly List<RclPublisher> publishers = [];
    private readonly List<Listener> listeners = [];

    /// <summary>rcldotnet walks its lists of subscriptions and services while it spins, so only the spinner may add to them.</summary>
    private readonly ConcurrentQueue<Action> additions = new();

    /// <summary>An rcl node cannot make two endpoints at once.</summary>
    private readonly Lock gate = new();
    private volatile bool isClosed;

    public RclTransport(NodeName name, ILogger log)
    {
        this.log = log;
        node = Context.CreateNode(name);
        wake = node.CreateGuardCondition(() => { });
        spinner = new Thread(Spin) { Name = "rcl", IsBackground = true };
        spinner.Start();
    }

    public IClock Clock => WallClock.System;

    public IPublisher Advertise(string topic, MessageType type, Qos qos)
    {
        lock (gate)
        {
            ObjectDisposedException.ThrowIf(isClosed, this);
            (Publisher publisher, Action<byte[]> publish) = Binding.For(type).Advertise(node, topic, qos);
            publishers.Add(new RclPublisher(topic, Native.HandleOf(publisher), publish, log));
            return publishers[^1];
        }
    }

    public void Subscribe(string topic, MessageType type, Qos qos, Action<IMessage> receive)
    {
        var listener = new Listener(node, topic, type, qos, cdr => Guarded(topic, () => receive(Cdr.Deserialize(type, cdr))));
        Add(() =>
        {
            listener.Update();
            listeners.Add(listener);
        });
    }

    public void Serve(string service, MessageType request, MessageType response, Func<IMessage, IMessage> answer)
    {
        (Binding requests, Binding responses) = (Binding.For(request), Binding.For(response));
        Add(() => requests.Serve(node, service, responses, cdr =>
        {
            IMessage reply = response.Create();
            Guarded(service, () => reply = answer(Cdr.Deserialize(request, cdr)));
            return Cdr.Serialize(reply);
        }));
    }

    public IReadOnlyList<PublisherInfo> PublishersOf(string topic)
    {
        lock (gate)
        {
            return isClosed ? [] : Graph.PublishersOf(node, topic);
        }
    }

    public void Dispose()
    {
        lock (gate)
        {
            if (!isClosed)
            {
                isClosed = true;
                wake.Trigger();
            }
        }

        if (Thread.CurrentThread != spinner)
        {
            spinner.Join();
        }
    }

    private void Add(Action addition)
    {
        lock (gate)
        {
            ObjectDisposedException.ThrowIf(isClosed, this);
            additions.Enqueue(addition);
            wake.Trigger();
        }
    }

    private void Spin()
    {
        var sinceGraph = Stopwatch.StartNew();
        while (!isClosed)
        {
            while (additions.TryDequeue(out Action? addition))
            {
                Change(addition);
            }

            if (sinceGraph.Elapsed >= GraphPeriod)
            {
                Change(() => listeners.ForEach(listener => listener.Update()));
                sinceGraph.Restart();
            }

            Guarded("rcl", () => RCLdotnet.SpinOnce(node, (long)GraphPeriod.TotalMilliseconds));
        }

        Guarded("rcl", Leave);
    }

    private void Change(Action change) => Guarded("rcl", () =>
    {
        lock (gate)
        {
            change();
        }
    });

    private void Leave()
    {
        var waited = Stopwatch.StartNew();
        publishers.ForEach(publisher => publisher.Close(Farewell - waited.Elapsed));
        Context.Destroy(node);
    }

    /// <summary>One bad message must not end the thread that all the others need. rcldotnet throws only the base exception.</summary>
    private void Guarded(string source, Action action)
    {
        try
        {
            action();
        }
        catch (BadInputException error)
        {
            log.Warning("{Source}: {Problem}", source, error.Message);
        }
        catch (Exception error)
        {
            log.Error(error, "{Source} failed", source);
        }
    }
}
