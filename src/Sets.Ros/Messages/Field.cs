namespace Sets.Ros;

/// <summary>What a field holds. The numbers are those of <c>type_description_interfaces/FieldType</c>, which type hashes use.</summary>
internal enum FieldKind
{
    Message = 1,
    Int8 = 2,
    UInt8 = 3,
    Int16 = 4,
    UInt16 = 5,
    Int32 = 6,
    UInt32 = 7,
    Int64 = 8,
    UInt64 = 9,
    Float32 = 10,
    Float64 = 11,
    Bool = 15,
    Byte = 16,
    String = 17,
}

/// <summary>How many a field holds. A type hash adds this number to the kind's.</summary>
internal enum FieldShape
{
    Single = 0,
    Array = 48,
    BoundedSequence = 96,
    Sequence = 144,
}

/// <summary>One field of a message.</summary>
/// <param name="Name">As in the definition, such as <c>frame_id</c>.</param>
/// <param name="Capacity">An array's length or a bounded sequence's bound; otherwise 0.</param>
/// <param name="TextCapacity">A bounded string's bound; otherwise 0.</param>
/// <param name="Nested">The type of a field that holds messages.</param>
/// <param name="Since">The first ROS distribution that has the field; null for all.</param>
/// <param name="Before">The first that no longer has it.</param>
internal sealed record Field(
    string Name, FieldKind Kind, FieldShape Shape, int Capacity, int TextCapacity, MessageType? Nested,
    string? Since = null, string? Before = null)
{
    /// <summary>Whether the length varies, and so travels before the items.</summary>
    public bool IsSequence => Shape is FieldShape.Sequence or FieldShape.BoundedSequence;

    /// <summary>The bytes of one number; 0 for a string or a message.</summary>
    public int ValueSize => Kind switch
    {
        FieldKind.Message or FieldKind.String => 0,
        FieldKind.Int16 or FieldKind.UInt16 => 2,
        FieldKind.Int32 or FieldKind.UInt32 or FieldKind.Float32 => 4,
        FieldKind.Int64 or FieldKind.UInt64 or FieldKind.Float64 => 8,
        _ => 1,
    };

    public bool IsIn(string distribution) =>
        (Since is null || Distribution.Reaches(distribution, Since)) && (Before is null || !Distribution.Reaches(distribution, Before));

    /// <summary>Refuses a number of items that the definition does not allow.</summary>
    public void CheckLength(long length)
    {
        if (Shape == FieldShape.Array ? length != Capacity : Shape == FieldShape.BoundedSequence && length > Capacity)
        {
            throw new BadInputException($"{Name} has {length} items, but its definition allows {Capacity}");
        }
    }
}
