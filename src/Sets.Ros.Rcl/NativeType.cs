using System.Runtime.InteropServices;

namespace Sets.Ros.Rcl;

/// <summary>
/// The C type that rosidl generated for a message. Both it and our type can be written as CDR and read from it, and that is the whole
/// mapping between them. ros2_dotnet's generated classes are passed by: they take two native calls for each cell of a map, and exist
/// only for packages that the user has rebuilt from source.
/// </summary>
internal sealed unsafe class NativeType
{
    private readonly string _name;
    private readonly delegate* unmanaged<nint> _create;
    private readonly delegate* unmanaged<nint, void> _destroy;

    /// <param name="name">Such as <c>nav_msgs/msg/Odometry</c>.</param>
    public NativeType(string name)
    {
        _name = name;
        TypeSupport = TypeSupportOf("message", name);
        _create = (delegate* unmanaged<nint>)Find(name, "rosidl_generator_c", symbol => $"{symbol}__create");
        _destroy = (delegate* unmanaged<nint, void>)Find(name, "rosidl_generator_c", symbol => $"{symbol}__destroy");
    }

    public nint TypeSupport { get; }

    /// <param name="kind"><c>message</c> or <c>service</c>.</param>
    public static nint TypeSupportOf(string kind, string name) => ((delegate* unmanaged<nint>)Find(
        name, "rosidl_typesupport_c", symbol => $"rosidl_typesupport_c__get_{kind}_type_support_handle__{symbol}"))();

    public SafeHandle Create() => new Instance(this);

    public byte[] Read(nint message)
    {
        var bytes = new Native.Bytes { Allocator = Native.DefaultAllocator() };
        try
        {
            Native.Check(Native.Serialize(message, TypeSupport, ref bytes), $"read a {_name}");
            Cdr.CheckSize(bytes.Length);
            return new ReadOnlySpan<byte>((void*)bytes.Buffer, (int)bytes.Length).ToArray();
        }
        finally
        {
            Native.Check(Native.Free(ref bytes), $"free a {_name}");
        }
    }

    public void Write(nint message, byte[] cdr)
    {
        fixed (byte* buffer = cdr)
        {
            var bytes = new Native.Bytes((nint)buffer, cdr.Length, cdr.Length, Native.DefaultAllocator());
            Native.Check(Native.Deserialize(bytes, TypeSupport, message), $"write a {_name}");
        }
    }

    private static nint Find(string type, string generator, Func<string, string> function)
    {
        string package = type.Split('/')[0];
        nint library = Native.Load($"lib{package}__{generator}.so", package);
        return NativeLibrary.TryGetExport(library, function(type.Replace("/", "__", StringComparison.Ordinal)), out nint address)
            ? address
            : throw new BadInputException($"The installed {package} has no {type}. Build it again, or use transport:=dds");
    }

    private sealed class Instance : SafeHandle
    {
        private readonly NativeType _type;

        public Instance(NativeType type)
            : base(0, ownsHandle: true)
        {
            _type = type;
            SetHandle(type._create());
        }

        public override bool IsInvalid => handle == 0;

        protected override bool ReleaseHandle()
        {
            _type._destroy(handle);
            return true;
        }
    }
}
