using System.Buffers.Binary;
using System.IO.Compression;

namespace Sets.World;

/// <summary>What the image decoder leaves unchecked in a PNG: that its pixels are intact, and as many as its header says.</summary>
internal static class Png
{
    private const int SignatureBytes = 8, ChunkFrameBytes = 12;

    public static bool Recognises(ReadOnlySpan<byte> file) => file is [0x89, (byte)'P', (byte)'N', (byte)'G', ..];

    /// <summary>Unpacks the pixels and throws them away, so a small file cannot make the decoder take much memory.</summary>
    /// <exception cref="InvalidDataException">The file is damaged.</exception>
    public static void Check(ReadOnlySpan<byte> file, int cells)
    {
        using var packed = new MemoryStream();
        for (ReadOnlySpan<byte> rest = file[SignatureBytes..]; rest.Length < SignatureBytes || !rest[4..].StartsWith("IEND"u8);)
        {
            long length = rest.Length < ChunkFrameBytes ? 0 : BinaryPrimitives.ReadUInt32BigEndian(rest);
            if (length + ChunkFrameBytes > rest.Length)
            {
                throw new InvalidDataException("it is cut short");
            }

            packed.Write(rest[4..].StartsWith("IDAT"u8) ? rest.Slice(8, (int)length) : []);
            rest = rest[((int)length + ChunkFrameBytes)..];
        }

        // A pixel has from one bit to eight bytes, and a row has one byte more.
        packed.Position = 0;
        long most = 9L * cells, unpacked = CountUnpacked(packed, most);
        if (unpacked < cells / 8 || unpacked > most)
        {
            throw new InvalidDataException($"it is damaged: it holds too {(unpacked > most ? "much" : "little")} for its {cells} pixels");
        }
    }

    private static long CountUnpacked(Stream packed, long most)
    {
        using var pixels = new ZLibStream(packed, CompressionMode.Decompress);
        Span<byte> block = stackalloc byte[16 << 10];
        long count = 0;
        try
        {
            for (int read; count <= most && (read = pixels.Read(block)) > 0;)
            {
                count += read;
            }
        }
        catch (InvalidDataException error)
        {
            throw new InvalidDataException("it is damaged: its pixels do not unpack, or fail their checksum", error);
        }

        return count;
    }
}
