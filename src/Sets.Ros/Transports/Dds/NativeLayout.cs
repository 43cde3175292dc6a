using System.Collections.Concurrent;
using System.Text;
using Sets.Ros.RmwDdsCommon;

namespace Sets.Ros.Dds;

/// <summary>
/// A message type as a C structure, and the ops that tell Cyclone how to serialise it (<c>dds_opcodes.h</c>). Nested messages
/// are flattened into their parent, which changes nothing on the wire. Each member is aligned to its own size, up to 8.
/// </summary>
internal sealed class NativeLayout
{
    public const int PointerSize = 8;

    private const int Return = 0, Member = 1 << 24;
    private const int EightBytes = 4, Text = 5, SequenceOf = 7, ArrayOf = 8, Structure = 10;

    /// <summary>Humble's Gid has 24 bytes, of which the last 8 are zero. Later distributions have the 16 of <c>msg/</c>.</summary>
    private static readonly bool HasLongGid = Distribution.Current is "humble";

    private static readonly ConcurrentDictionary<(MessageType, bool), NativeLayout> Cache = new();

    private readonly List<int> _ops = [];
    private int _offset;

    private NativeLayout(MessageType type, bool hasRequestId)
    {
        Type = type;
        HasRequestId = hasRequestId;
        for (int word = 0; hasRequestId && word < 2; word++)
        {
            _ops.AddRange(Op(EightBytes), Place(ref _offset, sizeof(long), 1));
        }

        AddFields(type);
        _ops.Add(Return);
        Size = Place(ref _offset, PointerSize, 0);
    }

    public MessageType Type { get; }

    /// <summary>Whether a <see cref="RequestId"/> comes first, as it does on a service's two topics.</summary>
    public bool HasRequestId { get; }

    public int Size { get; }

    public static NativeLayout Of(MessageType type, bool hasRequestId = false) =>
        Cache.GetOrAdd((type, hasRequestId), key => new NativeLayout(key.Item1, key.Item2));

    /// <summary>The offset of the next member, of <paramref name="count"/> items. Moves <paramref name="offset"/> past it.</summary>
    public static int Place(ref int offset, int itemSize, int count)
    {
        int start = offset + (-offset & (Math.Min(itemSize, PointerSize) - 1));
        offset = start + (itemSize * count);
        return start;
    }

    public static int ArrayLength(Field field) => HasLongGid && ReferenceEquals(field, Gid.MessageType.Fields[0]) ? 24 : field.Capacity;

    /// <summary>Cyclone copies all that the descriptor points to.</summary>
    public unsafe int CreateTopic(int participant, string name)
    {
        fixed (byte* typeName = Encoding.UTF8.GetBytes(WireNames.ToDdsType(Type.Name) + '\0'), meta = "\0"u8)
        fixed (int* code = _ops.ToArray())
        {
            var descriptor = new TopicDescriptor
            {
                Size = Size,
                Alignment = PointerSize,
                TypeName = typeName,
                OpCount = _ops.Count,
                Ops = code,
                Meta = meta,
            };
            return Cyclone.Check(Cyclone.dds_create_topic(participant, &descriptor, name, 0, 0), $"create the topic {name}");
        }
    }

    private static int Op(int type, int subtype = 0) => Member | (type << 16) | (subtype << 8);

    private void AddFields(MessageType type)
    {
        foreach (Field field in type.Fields)
        {
            (int code, int size) = field.Kind == FieldKind.String ? (Text, PointerSize) : (int.Log2(field.ValueSize) + 1, field.ValueSize);
            switch (field.Shape, field.Nested)
            {
                case (FieldShape.Single, { } nested):
                    AddFields(nested);
                    break;
                case (FieldShape.Single, null):
                    _ops.AddRange(Op(code), Place(ref _offset, size, 1));
                    break;
                case (FieldShape.Array, _):
                    _ops.AddRange(Op(ArrayOf, code), Place(ref _offset, size, ArrayLength(field)), ArrayLength(field));
                    break;
                case (_, { } nested):
                    // The item's own ops follow these four words, and the last word says where they and the next member start.
                    NativeLayout item = Of(nested);
                    _ops.AddRange(
                        Op(SequenceOf, Structure), Place(ref _offset, Sequence.Size, 1), item.Size, ((4 + item._ops.Count) << 16) | 4);
                    _ops.AddRange(item._ops);
                    break;
                default:
                    _ops.AddRange(Op(SequenceOf, code), Place(ref _offset, Sequence.Size, 1));
                    break;
            }
        }
    }
}
