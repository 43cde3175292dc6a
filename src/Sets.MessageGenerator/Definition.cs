namespace Sets.MessageGenerator;

/// <summary>One message, or one part of a service or an action.</summary>
/// <param name="Package">Such as <c>nav_msgs</c>.</param>
/// <param name="Folder"><c>msg</c>, <c>srv</c> or <c>action</c>.</param>
/// <param name="Name">Such as <c>Odometry</c> or <c>GetState_Request</c>.</param>
/// <param name="Text">The definition as it was written.</param>
internal sealed record Definition(
    string Package, string Folder, string Name, string Text, IReadOnlyList<Member> Fields, IReadOnlyList<Member> Constants)
{
    public string FullName => $"{Package}/{Folder}/{Name}";
}

/// <summary>A field or a constant.</summary>
/// <param name="Type">A primitive's name, or <c>package/Message</c>.</param>
/// <param name="Value">A constant's value or a field's default, as a C# literal.</param>
/// <param name="Shape">The name of a member of <c>Sets.Ros.FieldShape</c>.</param>
/// <param name="Capacity">An array's length or a bounded sequence's bound.</param>
/// <param name="TextCapacity">A bounded string's bound.</param>
internal sealed record Member(string Type, string Name, string? Value, string Shape = "Single", int Capacity = 0, int TextCapacity = 0)
{
    /// <summary>The first ROS distribution that has the field; null for all.</summary>
    public string? Since { get; init; }

    /// <summary>The first that no longer has it.</summary>
    public string? Before { get; init; }

    public bool IsNested => Type.Contains('/');
}

/// <summary>A primitive of the <c>.msg</c> language.</summary>
/// <param name="Keyword">Its C# type.</param>
/// <param name="Kind">The name of its member of <c>Sets.Ros.FieldKind</c>.</param>
internal sealed record Primitive(string Keyword, string Kind, decimal Min = 0, decimal Max = 0)
{
    public static IReadOnlyDictionary<string, Primitive> ByName { get; } = new Dictionary<string, Primitive>
    {
        ["bool"] = new("bool", "Bool"),
        ["byte"] = new("byte", "Byte", 0, byte.MaxValue),
        ["char"] = new("byte", "UInt8", 0, byte.MaxValue),
        ["int8"] = new("sbyte", "Int8", sbyte.MinValue, sbyte.MaxValue),
        ["uint8"] = new("byte", "UInt8", 0, byte.MaxValue),
        ["int16"] = new("short", "Int16", short.MinValue, short.MaxValue),
        ["uint16"] = new("ushort", "UInt16", 0, ushort.MaxValue),
        ["int32"] = new("int", "Int32", int.MinValue, int.MaxValue),
        ["uint32"] = new("uint", "UInt32", 0, uint.MaxValue),
        ["int64"] = new("long", "Int64", long.MinValue, long.MaxValue),
        ["uint64"] = new("ulong", "UInt64", 0, ulong.MaxValue),
        ["float32"] = new("float", "Float32"),
        ["float64"] = new("double", "Float64"),
        ["string"] = new("string", "String"),
    };
}
