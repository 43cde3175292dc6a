using System.Buffers.Binary;

namespace Sets.Ros.Bags.Mcap;

/// <summary>The kinds of record in the MCAP specification. A reader skips any other.</summary>
internal enum Opcode : byte
{
    Invalid = 0x00,
    Header = 0x01,
    Footer = 0x02,
    Schema = 0x03,
    Channel = 0x04,
    Message = 0x05,
    Chunk = 0x06,
    MessageIndex = 0x07,
    ChunkIndex = 0x08,
    Statistics = 0x0B,
    Metadata = 0x0C,
    MetadataIndex = 0x0D,
    SummaryOffset = 0x0E,
    DataEnd = 0x0F,
}

/// <summary>A file is the magic, records, and the magic again. A record is an opcode, a 64-bit length and that many bytes.</summary>
internal static class McapFormat
{
    public const int PrefixBytes = 9;

    /// <summary>A message's channel, sequence, log time and publish time, which come before its data.</summary>
    public const int MessageFieldBytes = 22;

    public const int FooterBytes = 20, DataEndBytes = 4;

    /// <summary>The key of a channel's metadata under which rosbag2 keeps the type hash.</summary>
    public const string HashKey = "topic_type_hash";

    public static ReadOnlySpan<byte> Magic => [0x89, (byte)'M', (byte)'C', (byte)'A', (byte)'P', (byte)'0', (byte)'\r', (byte)'\n'];

    /// <summary>The record that starts these bytes; invalid unless it ends within <paramref name="room"/> bytes.</summary>
    public static (Opcode Opcode, long Length) Prefix(ReadOnlySpan<byte> bytes, long room)
    {
        long length = bytes.Length < PrefixBytes ? -1 : BinaryPrimitives.ReadInt64LittleEndian(bytes[1..]);
        return length < 0 || length > room - PrefixBytes ? (Opcode.Invalid, 0) : ((Opcode)bytes[0], length);
    }

    /// <summary>From a message record's content.</summary>
    public static (ushort Channel, RosTime LogTime) MessageFields(ReadOnlySpan<byte> content) =>
        (BinaryPrimitives.ReadUInt16LittleEndian(content), new RosTime(BinaryPrimitives.ReadInt64LittleEndian(content[6..])));
}

/// <summary>The fields of a chunk record that come before its records.</summary>
/// <param name="Crc">Of the unpacked records; zero for none.</param>
/// <param name="DataOffset">Where the records start, counted from the opcode.</param>
internal readonly record struct ChunkHeader(ulong UnpackedBytes, uint Crc, string Compression, int DataOffset, long DataBytes)
{
    /// <summary>Enough for a header with any likely name of a compression.</summary>
    public const int MostBytes = 80;

    public long RecordBytes => DataOffset + DataBytes;

    /// <summary>Null unless the bytes start a chunk whose lengths agree, which damage all but never does. It may be cut short.</summary>
    public static ChunkHeader? From(ReadOnlySpan<byte> bytes)
    {
        const int TimeBytes = 16, RoomForNewFields = 1024;
        (Opcode opcode, long length) = McapFormat.Prefix(bytes, long.MaxValue / 2);
        if (opcode != Opcode.Chunk)
        {
            return null;
        }

        var fields = new McapFields(bytes[..Math.Min(bytes.Length, MostBytes)]);
        fields.Take(McapFormat.PrefixBytes + TimeBytes);
        ulong unpacked = (ulong)fields.Int64();
        uint crc = fields.UInt32();
        string compression = fields.Text();
        long stored = fields.Int64();
        var header = new ChunkHeader(unpacked, crc, compression, fields.Position, stored);
        return fields.IsSound && stored >= 0 && McapFormat.PrefixBytes + length - header.RecordBytes is >= 0 and < RoomForNewFields
            ? header
            : null;
    }
}
