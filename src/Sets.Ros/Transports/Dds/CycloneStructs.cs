using System.Runtime.InteropServices;

namespace Sets.Ros.Dds;

// Cyclone's structures on a 64-bit machine, with only the members that the transport touches.

/// <summary><c>dds_topic_descriptor_t</c>.</summary>
[StructLayout(LayoutKind.Explicit, Size = 96)]
internal unsafe struct TopicDescriptor
{
    [FieldOffset(0)] public int Size;
    [FieldOffset(4)] public int Alignment;
    [FieldOffset(16)] public byte* TypeName;
    [FieldOffset(32)] public int OpCount;
    [FieldOffset(40)] public int* Ops;
    [FieldOffset(48)] public byte* Meta;
}

/// <summary><c>dds_sequence_t</c>.</summary>
[StructLayout(LayoutKind.Explicit, Size = Size)]
internal unsafe struct Sequence
{
    public const int Size = 24;

    [FieldOffset(0)] public int Capacity;
    [FieldOffset(4)] public int Length;
    [FieldOffset(8)] public byte* Items;
}

/// <summary><c>dds_sample_info_t</c>.</summary>
[StructLayout(LayoutKind.Explicit, Size = 64)]
internal struct SampleInfo
{
    [FieldOffset(8)] public uint InstanceState;
    [FieldOffset(12)] public byte HasData;
    [FieldOffset(16)] public long SourceTimestamp;
    [FieldOffset(24)] public ulong Instance;
    [FieldOffset(32)] public ulong Publication;
}

/// <summary><c>dds_builtintopic_endpoint_t</c>.</summary>
[StructLayout(LayoutKind.Explicit, Size = 64)]
internal struct Endpoint
{
    /// <summary>The first two bytes of its GUID.</summary>
    [FieldOffset(0)] public Vendor Vendor;
    [FieldOffset(40)] public nint TopicName;
    [FieldOffset(48)] public nint TypeName;
    [FieldOffset(56)] public nint Qos;
}

/// <summary>The OMG's number for an implementation of DDS.</summary>
internal readonly record struct Vendor(byte High, byte Low)
{
    public static Vendor Connext => new(1, 1);

    public static Vendor FastDds => new(1, 15);
}

/// <summary>What rmw_cyclonedds puts before a request, and expects again before its reply.</summary>
internal readonly record struct RequestId(ulong Client, long Sequence);
