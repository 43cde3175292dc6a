using System.Runtime.InteropServices;
using ROS2;

namespace Sets.Ros.Rcl;

/// <summary>rcldotnet's one context, which lasts while any node of the process does.</summary>
internal static class Context
{
    private static readonly Lock Gate = new();
    private static int _nodes;

    public static Node CreateNode(NodeName name)
    {
        lock (Gate)
        {
            if (_nodes == 0)
            {
                Native.Load(Native.Library, "rcldotnet");
                StopCycloneLingering();
                HonourLocalhostOnly();

                // RCLdotnet.Init would hand rcl the process's arguments. rcl would then remap names that are remapped already,
                // and refuse parameter files that we accept.
                Native.Check(Native.Init(1, [name.Name]), "start");
            }

            try
            {
                Node node = RCLdotnet.CreateNode(name.Name, name.Namespace);
                _nodes++;
                return node;
            }
            catch (Exception error) when (error.GetType() == typeof(Exception))
            {
                throw new BadInputException($"rcl could not create the node {name}: {error.Message}", error);
            }
        }
    }

    /// <summary>Takes a node off the network now. rcldotnet leaves that to the garbage collector.</summary>
    public static void Destroy(Node node)
    {
        lock (Gate)
        {
            object[] parts = [.. node.Subscriptions, .. node.GuardConditions, node];
            foreach (object part in parts)
            {
                Native.HandleOf(part).Dispose();
            }

            if (--_nodes == 0)
            {
                RCLdotnet.Shutdown();
            }
        }
    }

    /// <summary>
    /// Cyclone would wait a second for each closing publisher that a lost subscriber has not answered, and so delay the exit. We do the
    /// waiting ourselves. The user's configuration comes later, and so wins. No other RMW reads this.
    /// </summary>
    private static void StopCycloneLingering()
    {
        const string Variable = "CYCLONEDDS_URI", Setting = "<Internal><WriterLingerDuration>0 s</WriterLingerDuration></Internal>,";
        string own = Read(Variable);
        if (!own.StartsWith(Setting, StringComparison.Ordinal))
        {
            _ = Native.SetVariable(Variable, Setting + own, overwrite: 1);
        }
    }

    /// <summary>After Jazzy, rcl no longer reads ROS_LOCALHOST_ONLY, and a robot that relies on it would be open to its network.</summary>
    private static void HonourLocalhostOnly()
    {
        if (Read("ROS_LOCALHOST_ONLY") == "1")
        {
            _ = Native.SetVariable("ROS_AUTOMATIC_DISCOVERY_RANGE", "LOCALHOST", overwrite: 1);
            _ = Native.SetVariable("ROS_STATIC_PEERS", "", overwrite: 1);
        }
    }

    private static string Read(string variable) => Marshal.PtrToStringUTF8(Native.GetVariable(variable)) ?? "";
}
