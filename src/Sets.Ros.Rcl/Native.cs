using System.Reflection;
using System.Runtime.InteropServices;

namespace Sets.Ros.Rcl;

/// <summary>The few native functions that rcldotnet does not wrap.</summary>
internal static unsafe partial class Native
{
    /// <summary>A symbol is also found in what a library links to, so this name reaches the rcl and rmw that rcldotnet uses.</summary>
    public const string Library = "librcldotnet_native.so";

    /// <summary>Loads a library by the loader's own search, and says what to do if that fails. rcldotnet's error hides the cause.</summary>
    /// <param name="package">The ROS package that installs it.</param>
    public static nint Load(string library, string package)
    {
        try
        {
            return NativeLibrary.Load(library);
        }
        catch (DllNotFoundException error)
        {
            string cause = error.Message.Trim().Split('\n')[^1];
            throw new BadInputException(
                $"The rcl transport needs the package {package} ({cause}). Source the workspace that holds it, or use transport:=dds",
                error);
        }
    }

    /// <summary>The rcl object inside one of rcldotnet's, which offers neither access to it nor a way to end it.</summary>
    public static SafeHandle HandleOf(object wrapper) =>
        wrapper.GetType().GetProperty("Handle", BindingFlags.Instance | BindingFlags.NonPublic)?.GetValue(wrapper) as SafeHandle
        ?? throw new BadInputException(
            $"This version of ros2_dotnet is not supported ({wrapper.GetType().Name} has no Handle). Use transport:=dds");

    /// <summary>Throws rcl's own account of a failed call.</summary>
    public static void Check(int result, string doing)
    {
        if (result != 0)
        {
            const int LongestError = 1024;
            byte* text = stackalloc byte[LongestError + 1];
            GetError(text, LongestError);
            ResetError();
            throw new BadInputException($"rcl could not {doing}: {Marshal.PtrToStringUTF8((nint)text)}");
        }
    }

    [LibraryImport(Library, EntryPoint = "native_rcl_init", StringMarshalling = StringMarshalling.Utf8)]
    public static partial int Init(int count, string[] arguments);

    [LibraryImport(Library, EntryPoint = "rcl_publisher_get_subscription_count")]
    public static partial int CountSubscriptions(SafeHandle publisher, out nuint count);

    [LibraryImport(Library, EntryPoint = "rcl_publisher_wait_for_all_acked")]
    public static partial int WaitForAcknowledgements(SafeHandle publisher, long nanoseconds);

    [LibraryImport(Library, EntryPoint = "rcl_get_publishers_info_by_topic", StringMarshalling = StringMarshalling.Utf8)]
    public static partial int ListPublishers(
        SafeHandle node, in Allocator allocator, string topic, byte noMangle, ref Endpoints publishers);

    [LibraryImport(Library, EntryPoint = "rcl_service_get_default_options")]
    public static partial ServiceOptions DefaultServiceOptions();

    /// <param name="service">An <c>rcl_service_t</c>, which is one pointer.</param>
    [LibraryImport(Library, EntryPoint = "rcl_service_init", StringMarshalling = StringMarshalling.Utf8)]
    public static partial int OpenService(ref nint service, SafeHandle node, nint typeSupport, string name, ServiceOptions* options);

    [LibraryImport(Library, EntryPoint = "rcl_service_fini")]
    public static partial int CloseService(ref nint service, SafeHandle node);

    [LibraryImport(Library, EntryPoint = "rcl_service_set_on_new_request_callback")]
    public static partial int OnRequest(ref nint service, nint callback, nint argument);

    [LibraryImport(Library, EntryPoint = "rcl_take_request")]
    public static partial int TakeRequest(ref nint service, out RequestId id, SafeHandle request);

    [LibraryImport(Library, EntryPoint = "rcl_send_response")]
    public static partial int SendResponse(ref nint service, ref RequestId id, SafeHandle response);

    [LibraryImport(Library, EntryPoint = "rmw_topic_endpoint_info_array_fini")]
    public static partial int Free(ref Endpoints endpoints, in Allocator allocator);

    [LibraryImport(Library, EntryPoint = "rmw_serialize")]
    public static partial int Serialize(nint message, nint typeSupport, ref Bytes bytes);

    [LibraryImport(Library, EntryPoint = "rmw_deserialize")]
    public static partial int Deserialize(in Bytes bytes, nint typeSupport, nint message);

    [LibraryImport(Library, EntryPoint = "rcutils_uint8_array_fini")]
    public static partial int Free(ref Bytes bytes);

    [LibraryImport(Library, EntryPoint = "rcutils_get_default_allocator")]
    public static partial Allocator DefaultAllocator();

    /// <summary>The environment that native code sees. .NET keeps a copy of its own.</summary>
    [LibraryImport("libc", EntryPoint = "getenv", StringMarshalling = StringMarshalling.Utf8)]
    public static partial nint GetVariable(string name);

    [LibraryImport("libc", EntryPoint = "setenv", StringMarshalling = StringMarshalling.Utf8)]
    public static partial int SetVariable(string name, string value, int overwrite);

    [LibraryImport(Library, EntryPoint = "native_rcl_reset_error")]
    public static partial void ResetError();

    [LibraryImport(Library, EntryPoint = "native_rcl_get_error_string")]
    private static partial void GetError(byte* text, int capacity);

    /// <summary><c>rcutils_allocator_t</c></summary>
    public readonly record struct Allocator(nint Allocate, nint Deallocate, nint Reallocate, nint ZeroAllocate, nint State);

    /// <summary><c>rmw_request_id_t</c></summary>
    public readonly record struct RequestId(long ClientHigh, long ClientLow, long Sequence);

    /// <summary>Room for <c>rcl_service_options_t</c>, which only rcl reads.</summary>
    [StructLayout(LayoutKind.Sequential, Size = 512)]
    public readonly record struct ServiceOptions(long First);

    /// <summary><c>rmw_serialized_message_t</c></summary>
    public readonly record struct Bytes(nint Buffer, nint Length, nint Capacity, Allocator Allocator);

    /// <summary><c>rmw_topic_endpoint_info_array_t</c></summary>
    public readonly record struct Endpoints(nint Count, nint First);
}
