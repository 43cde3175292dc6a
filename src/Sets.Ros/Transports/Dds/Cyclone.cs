using System.Reflection;
using System.Runtime.InteropServices;

namespace Sets.Ros.Dds;

/// <summary>
/// The part of Eclipse Cyclone DDS's public C API that the transport uses, under its C names. Entities are <c>int</c> handles.
/// </summary>
internal static unsafe partial class Cyclone
{
    public const int PublicationsTopic = 0x7fff0003;
    public const uint AnyState = 0x7f;
    public const uint AliveInstance = 16;
    public const long Forever = long.MaxValue;

    private const string Library = "ddsc";

    private static readonly Lazy<nint> Handle = new(() =>
    {
        nint handle = CycloneLibrary.Load();
        NativeLibrary.SetDllImportResolver(Assembly.GetExecutingAssembly(), (name, _, _) => name == Library ? handle : 0);
        return handle;
    });

    /// <summary>Call before any other function.</summary>
    /// <exception cref="BadInputException">No version that can be used is installed.</exception>
    public static void Load() => _ = Handle.Value;

    /// <summary>Passes on a handle or a count, and throws for an error code.</summary>
    public static int Check(int result, string action) =>
        result >= 0 ? result : throw new IOException($"Cyclone DDS could not {action}: {Marshal.PtrToStringUTF8(dds_strretcode(result))}");

    [LibraryImport(Library, StringMarshalling = StringMarshalling.Utf8)]
    public static partial int dds_create_domain(uint domain, string config);

    [LibraryImport(Library)]
    public static partial int dds_create_participant(uint domain, nint qos, nint listener);

    [LibraryImport(Library, StringMarshalling = StringMarshalling.Utf8)]
    public static partial int dds_create_topic(int participant, TopicDescriptor* descriptor, string name, nint qos, nint listener);

    [LibraryImport(Library)]
    public static partial int dds_create_writer(int participant, int topic, nint qos, nint listener);

    [LibraryImport(Library)]
    public static partial int dds_create_reader(int participant, int topic, nint qos, nint listener);

    [LibraryImport(Library)]
    public static partial int dds_delete(int entity);

    [LibraryImport(Library)]
    public static partial int dds_get_guid(int entity, byte* guid);

    [LibraryImport(Library)]
    public static partial int dds_write(int writer, void* sample);

    [LibraryImport(Library)]
    public static partial int dds_take(int reader, void** samples, SampleInfo* infos, nuint capacity, uint most);

    [LibraryImport(Library)]
    public static partial int dds_return_loan(int reader, void** samples, int count);

    [LibraryImport(Library)]
    public static partial int dds_get_matched_subscriptions(int writer, ulong* handles, nuint capacity);

    [LibraryImport(Library)]
    public static partial Endpoint* dds_get_matched_subscription_data(int writer, ulong handle);

    [LibraryImport(Library)]
    public static partial Endpoint* dds_get_matched_publication_data(int reader, ulong handle);

    [LibraryImport(Library)]
    public static partial void dds_builtintopic_free_endpoint(Endpoint* endpoint);

    [LibraryImport(Library)]
    public static partial int dds_create_waitset(int participant);

    [LibraryImport(Library)]
    public static partial int dds_create_readcondition(int reader, uint states);

    [LibraryImport(Library)]
    public static partial int dds_waitset_attach(int waitset, int entity, nint attachment);

    [LibraryImport(Library)]
    public static partial int dds_waitset_set_trigger(int waitset, [MarshalAs(UnmanagedType.U1)] bool trigger);

    [LibraryImport(Library)]
    public static partial int dds_waitset_wait(int waitset, nint* attachments, nuint capacity, long nanoseconds);

    [LibraryImport(Library)]
    public static partial nint dds_create_qos();

    [LibraryImport(Library)]
    public static partial void dds_delete_qos(nint qos);

    [LibraryImport(Library)]
    public static partial void dds_qset_reliability(nint qos, int isReliable, long maxBlockingNanoseconds);

    [LibraryImport(Library)]
    public static partial void dds_qset_durability(nint qos, int isTransientLocal);

    [LibraryImport(Library)]
    public static partial void dds_qset_durability_service(
        nint qos, long delay, int keepsAll, int depth, int samples, int instances, int each);

    [LibraryImport(Library)]
    public static partial void dds_qset_history(nint qos, int keepsAll, int depth);

    [LibraryImport(Library)]
    public static partial void dds_qset_writer_data_lifecycle(nint qos, [MarshalAs(UnmanagedType.U1)] bool autodispose);

    [LibraryImport(Library)]
    public static partial void dds_qset_data_representation(nint qos, uint count, ReadOnlySpan<short> representations);

    [LibraryImport(Library)]
    public static partial void dds_qset_userdata(nint qos, ReadOnlySpan<byte> data, nuint size);

    [LibraryImport(Library)]
    public static partial byte dds_qget_reliability(nint qos, out int isReliable, out long maxBlockingNanoseconds);

    [LibraryImport(Library)]
    public static partial byte dds_qget_durability(nint qos, out int kind);

    [LibraryImport(Library)]
    public static partial byte dds_qget_history(nint qos, out int keepsAll, out int depth);

    /// <summary>The caller frees <paramref name="data"/>.</summary>
    [LibraryImport(Library)]
    public static partial byte dds_qget_userdata(nint qos, out nint data, out nuint size);

    [LibraryImport(Library)]
    public static partial void dds_free(nint memory);

    [LibraryImport(Library)]
    private static partial nint dds_strretcode(int code);
}
