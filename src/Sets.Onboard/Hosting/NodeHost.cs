using System.Runtime.InteropServices;

namespace Sets.Onboard;

/// <summary>Runs a node's loop and turns SIGINT, SIGTERM and SIGQUIT into a cancellation.</summary>
internal static class NodeHost
{
    /// <summary>Runs the onboard node until it is signalled. It has then published a stop.</summary>
    /// <param name="setup">The robot and its parameters.</param>
    /// <param name="record">A new folder to record in.</param>
    /// <param name="ending">Ends it as a signal would.</param>
    public static void RunPlanner(NodeSetup setup, string? record = null, CancellationToken ending = default) => Run(signalled =>
    {
        using var stopping = CancellationTokenSource.CreateLinkedTokenSource(signalled, ending);
        using var recording = Recording.Of(setup, record);
        using var node = new PlannerNode(setup, () => setup.Connect(setup.Parameters.Node), realTime: !setup.IsInLockStep);
        recording?.Start();
        setup.Log.Information("ready");
        node.Run(stopping.Token);
    });

    /// <summary>Runs work on this thread until it ends by itself, or heeds the token that a signal cancels.</summary>
    public static void Run(Action<CancellationToken> work)
    {
        // It is not disposed, since a signal may still be on its way.
        var signalled = new CancellationTokenSource();
        PosixSignalRegistration Heed(PosixSignal signal) => PosixSignalRegistration.Create(signal, context =>
        {
            context.Cancel = true;
            signalled.Cancel();
        });

        using PosixSignalRegistration interrupt = Heed(PosixSignal.SIGINT), end = Heed(PosixSignal.SIGTERM);
        using PosixSignalRegistration quit = Heed(PosixSignal.SIGQUIT);
        work(signalled.Token);
    }
}
