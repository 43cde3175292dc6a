using System.Runtime.InteropServices;
using ROS2;

namespace Sets.Ros.Rcl;

/// <summary>Reads the ROS graph from rcl, since rcldotnet has no view of it.</summary>
internal static class Graph
{
    // Byte offsets in rmw_topic_endpoint_info_t and in the rmw_qos_profile_t that ends it, on a 64-bit machine.
    private const int TypeNameAt = 16, DepthAt = 8, ReliabilityAt = 16, DurabilityAt = 20, QosSize = 88;

    /// <summary>After Humble, a type hash came before the QoS, and the endpoint's id got shorter.</summary>
    private static readonly int QosAt =
        NativeLibrary.TryGetExport(NativeLibrary.Load(Native.Library), "rmw_topic_endpoint_info_set_topic_type_hash", out _) ? 80 : 56;

    public static PublisherInfo[] PublishersOf(Node node, string topic)
    {
        Native.Allocator allocator = Native.DefaultAllocator();
        Native.Endpoints found = default;
        Native.Check(
            Native.ListPublishers(Native.HandleOf(node), allocator, topic, noMangle: 0, ref found), $"list the publishers of {topic}");
        PublisherInfo[] publishers = [.. Enumerable.Range(0, (int)found.Count).Select(i => Read(found.First + (i * (QosAt + QosSize))))];
        Native.Check(Native.Free(ref found, allocator), $"free the publishers of {topic}");
        return publishers;
    }

    private static PublisherInfo Read(nint endpoint)
    {
        nint qos = endpoint + QosAt;
        bool isReliable = (QosReliabilityPolicy)Marshal.ReadInt32(qos, ReliabilityAt) == QosReliabilityPolicy.Reliable;
        bool isLatched = (QosDurabilityPolicy)Marshal.ReadInt32(qos, DurabilityAt) == QosDurabilityPolicy.TransientLocal;
        return new PublisherInfo(
            Marshal.PtrToStringUTF8(Marshal.ReadIntPtr(endpoint, TypeNameAt))!,
            new Qos(
                isReliable ? Reliability.Reliable : Reliability.BestEffort,
                isLatched ? Durability.TransientLocal : Durability.Volatile,
                (int)Math.Min(Marshal.ReadInt64(qos, DepthAt), int.MaxValue)));
    }
}
