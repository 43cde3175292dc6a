using System.Runtime.InteropServices;
using System.Text;
using static Sets.Ros.Dds.Cyclone;

namespace Sets.Ros.Dds;

/// <summary>A <c>dds_qos_t</c>. Cyclone copies it into each entity that is made with it.</summary>
internal readonly struct DdsQos : IDisposable
{
    private const int KeepLast = 0, Unlimited = -1;
    private const short PlainCdr = 0, ExtendedCdr = 2;

    /// <summary>A writer that keeps its last few samples drops the oldest and does not block, so this is only a backstop.</summary>
    private const long MaxBlockingNanoseconds = 100_000_000;

    /// <param name="userData">ROS's <c>key=value;</c> pairs.</param>
    public DdsQos(string userData)
    {
        Handle = dds_create_qos();
        byte[] bytes = Encoding.UTF8.GetBytes(userData);
        dds_qset_userdata(Handle, bytes, (nuint)bytes.Length);
    }

    public DdsQos(Qos qos, string userData, bool isWriter)
        : this(userData)
    {
        dds_qset_reliability(Handle, qos.Reliability == Reliability.BestEffort ? 0 : 1, MaxBlockingNanoseconds);
        dds_qset_history(Handle, KeepLast, qos.Depth);
        dds_qset_writer_data_lifecycle(Handle, autodispose: false);
        dds_qset_durability(Handle, qos.Durability == Durability.Volatile ? 0 : 1);

        // Cyclone takes what a latched writer keeps from this policy, not from its history.
        dds_qset_durability_service(Handle, 0, KeepLast, qos.Depth, Unlimited, Unlimited, Unlimited);

        // ROS readers take plain CDR only. Ours take either.
        dds_qset_data_representation(Handle, isWriter ? 1u : 2u, [PlainCdr, ExtendedCdr]);
    }

    public nint Handle { get; }

    /// <summary>What a discovered writer offers.</summary>
    public static Qos Read(nint qos) => new(
        dds_qget_reliability(qos, out int isReliable, out _) != 0 && isReliable == 0 ? Reliability.BestEffort : Reliability.Reliable,
        dds_qget_durability(qos, out int durability) != 0 && durability != 0 ? Durability.TransientLocal : Durability.Volatile,
        dds_qget_history(qos, out _, out int depth) != 0 ? depth : 1);

    public static string ReadUserData(nint qos)
    {
        if (dds_qget_userdata(qos, out nint data, out nuint size) == 0 || data == 0)
        {
            return "";
        }

        string text = Marshal.PtrToStringUTF8(data, (int)size);
        dds_free(data);
        return text;
    }

    public void Dispose() => dds_delete_qos(Handle);
}
