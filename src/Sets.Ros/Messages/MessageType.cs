using System.Security.Cryptography;
using System.Text;

namespace Sets.Ros;

/// <summary>The description of a message type. There is one instance a type.</summary>
internal sealed partial class MessageType(string name, string definition, Func<IMessage> create, Field[] fields)
{
    private const int BoundedStringId = 21;

    /// <summary>The names of all the types in <c>msg/</c>.</summary>
    public static partial IReadOnlyList<string> Names { get; }

    /// <summary>Such as <c>nav_msgs/msg/Odometry</c> or <c>lifecycle_msgs/srv/GetState_Request</c>.</summary>
    public string Name => name;

    /// <summary>The fields of every distribution, which the record has.</summary>
    public Field[] Declared => fields;

    /// <summary>Those that travel, in <see cref="Distribution.Current"/>.</summary>
    public Field[] Fields => field ??= FieldsIn(Distribution.Current);

    /// <summary>The definition followed by those of the types within it: the <c>ros2msg</c> schema of a bag.</summary>
    public string Schema => Definition + string.Concat(Dependencies(Distribution.Current).Select(type =>
        $"{new string('=', 80)}\nMSG: {type.Name.Replace("/msg/", "/", StringComparison.Ordinal)}\n{type.Definition}"));

    /// <summary>The type hash of REP 2011, <c>RIHS01_</c> and the SHA-256 of the type's description as canonical JSON.</summary>
    public string Hash => field ??= HashIn(Distribution.Current);

    private string Definition => definition;

    public static MessageType Of<T>()
        where T : IMessage, new() => new T().MessageType;

    /// <summary>The type of a name such as <c>nav_msgs/msg/Odometry</c>, or null for one that is not in <c>msg/</c>.</summary>
    public static partial MessageType? Find(string name);

    /// <summary>A message with every field at its default.</summary>
    public IMessage Create() => create();

    public string HashIn(string distribution)
    {
        string referenced = string.Join(
            ", ", Dependencies(distribution).OrderBy(type => type.Name, StringComparer.Ordinal).Select(type => type.Json(distribution)));
        string json = $$"""{"type_description": {{Json(distribution)}}, "referenced_type_descriptions": [{{referenced}}]}""";
        return "RIHS01_" + Convert.ToHexStringLower(SHA256.HashData(Encoding.UTF8.GetBytes(json)));
    }

    public override string ToString() => Name;

    private Field[] FieldsIn(string distribution) => Array.FindAll(fields, field => field.IsIn(distribution));

    private IEnumerable<MessageType> Dependencies(string distribution) => FieldsIn(distribution)
        .Select(field => field.Nested).OfType<MessageType>().SelectMany(type => type.Dependencies(distribution).Prepend(type)).Distinct();

    private string Json(string distribution) =>
        $$"""{"type_name": "{{Name}}", "fields": [{{string.Join(", ", FieldsIn(distribution).Select(Json))}}]}""";

    private static string Json(Field field)
    {
        int id = (field.TextCapacity > 0 ? BoundedStringId : (int)field.Kind) + (int)field.Shape;
        string type = $"\"type_id\": {id}, \"capacity\": {field.Capacity}, \"string_capacity\": {field.TextCapacity}";
        return $$$"""{"name": "{{{field.Name}}}", "type": {{{{type}}}, "nested_type_name": "{{{field.Nested?.Name}}}"}}""";
    }
}
