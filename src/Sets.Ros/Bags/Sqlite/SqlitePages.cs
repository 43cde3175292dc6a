using System.Buffers.Binary;
using System.Text;

namespace Sets.Ros.Bags.Sqlite;

/// <summary>
/// Finds the rows of a damaged SQLite file by looking at every page, as its file format describes them. SQLite itself reaches a row
/// only through the pages above it, so one lost page hides hundreds that are whole.
/// </summary>
internal sealed class SqlitePages
{
    private const int FileHeaderBytes = 100, LeafHeaderBytes = 8, TableLeaf = 0x0D, MostColumns = 16;

    private readonly Stream _file;
    private readonly int _pageBytes, _usableBytes;
    private readonly long _statedPages;

    /// <summary>
    /// The overflow pages that may still be read. No page belongs to two rows, so this ends chains that loop or are shared.
    /// </summary>
    private long _overflowsLeft;

    public SqlitePages(Stream file)
    {
        _file = file;
        byte[] header = new byte[FileHeaderBytes];
        file.ReadAtLeast(header, header.Length, throwOnEndOfStream: false);
        int size = BinaryPrimitives.ReadUInt16BigEndian(header.AsSpan(16));
        _pageBytes = size == 1 ? 1 << 16 : size >= 512 && int.IsPow2(size) ? size : 4096;
        _usableBytes = _pageBytes - header[20];
        _statedPages = BinaryPrimitives.ReadUInt32BigEndian(header.AsSpan(28));
        _overflowsLeft = 2 * file.Length / _pageBytes;
    }

    public static ReadOnlySpan<byte> Magic => "SQLite format 3\0"u8;

    public bool IsCut => _file.Length < _statedPages * _pageBytes || _file.Length % _pageBytes != 0;

    /// <summary>Every whole row of every table. A value is null, a long, a string or bytes.</summary>
    public IEnumerable<(long Id, List<object?> Values)> Rows()
    {
        // The first page lists the tables themselves.
        byte[] page = new byte[_pageBytes];
        for (long number = 2; (number - 1) * _pageBytes < _file.Length; number++)
        {
            int length = Read(number, page);
            int cells = length > LeafHeaderBytes && page[0] == TableLeaf ? BinaryPrimitives.ReadUInt16BigEndian(page.AsSpan(3)) : 0;
            for (int pointer = LeafHeaderBytes; cells > 0 && pointer + sizeof(ushort) <= length; cells--, pointer += sizeof(ushort))
            {
                int offset = BinaryPrimitives.ReadUInt16BigEndian(page.AsSpan(pointer));
                if (
                    offset > pointer
                    && offset < length
                    && Payload(page.AsSpan(offset..length), out long id) is { } payload
                    && Values(payload) is { } values)
                {
                    yield return (id, values);
                }
            }
        }
    }

    /// <summary>Seven bits a byte, the high bit set on all but the last. −1 if the bytes end first, or it is absurdly long.</summary>
    private static long Varint(ref ReadOnlySpan<byte> bytes)
    {
        long value = 0;
        for (int i = 0; i < Math.Min(bytes.Length, sizeof(long)); i++)
        {
            value = (value << 7) | (bytes[i] & 0x7FL);
            if (bytes[i] < 0x80)
            {
                bytes = bytes[(i + 1)..];
                return value;
            }
        }

        return -1;
    }

    /// <summary>A row is the length of its header, a number for each value's type and size, and then the values.</summary>
    private static List<object?>? Values(ReadOnlySpan<byte> payload)
    {
        ReadOnlySpan<byte> types = payload;
        long headerBytes = Varint(ref types);
        if (headerBytes < payload.Length - types.Length || headerBytes > payload.Length)
        {
            return null;
        }

        List<object?> values = [];
        payload = payload[(int)headerBytes..];
        for (types = types[..^payload.Length]; !types.IsEmpty;)
        {
            long type = Varint(ref types);
            long size = type switch { <= 4 => type, 5 => 6, 6 or 7 => 8, < 12 => 0, _ => (type - 12) / 2 };
            if (size < 0 || size > payload.Length || values.Count == MostColumns)
            {
                return null;
            }

            ReadOnlySpan<byte> bytes = payload[..(int)size];
            payload = payload[(int)size..];
            values.Add(type switch
            {
                >= 1 and <= 6 => (long)new System.Numerics.BigInteger(bytes, isBigEndian: true),
                8 or 9 => type - 8,
                >= 12 => type % 2 == 0 ? bytes.ToArray() : Encoding.UTF8.GetString(bytes),
                _ => null,
            });
        }

        return payload.IsEmpty ? values : null;
    }

    private int Read(long number, byte[] page)
    {
        _file.Position = (number - 1) * _pageBytes;
        return _file.ReadAtLeast(page, page.Length, throwOnEndOfStream: false);
    }

    /// <summary>A row's bytes: some in its cell, and the rest on a chain of overflow pages. Null if any are lost.</summary>
    private byte[]? Payload(ReadOnlySpan<byte> cell, out long id)
    {
        long size = Varint(ref cell);
        id = Varint(ref cell);
        int perPage = _usableBytes - sizeof(uint), most = _usableBytes - 35, least = ((_usableBytes - 12) * 32 / 255) - 23;
        long spilled = least + ((size - least) % perPage), local = size <= most ? size : spilled <= most ? spilled : least;
        if (size is <= 0 or > InputLimits.MessageBytes || id < 0 || cell.Length < local + (local < size ? sizeof(uint) : 0))
        {
            return null;
        }

        using var payload = new MemoryStream();
        payload.Write(cell[..(int)local]);
        byte[] page = local < size ? new byte[_pageBytes] : [];
        for (ReadOnlySpan<byte> link = cell[(int)local..]; payload.Length < size; link = page)
        {
            uint next = BinaryPrimitives.ReadUInt32BigEndian(link);
            int wanted = (int)Math.Min(perPage, size - payload.Length);
            if (next < 2 || --_overflowsLeft < 0 || (next - 1L) * _pageBytes >= _file.Length || Read(next, page) < sizeof(uint) + wanted)
            {
                return null;
            }

            payload.Write(page, sizeof(uint), wanted);
        }

        return payload.ToArray();
    }
}
