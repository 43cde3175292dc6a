using System.Runtime.InteropServices;
using K4os.Compression.LZ4.Streams;
using ZstdSharp;

namespace Sets.Ros.Bags;

/// <summary>Decompresses what may be cut, damaged or lying about its size. Memory is taken only as the bytes really come.</summary>
internal static class Unpacker
{
    public const string Zstd = "zstd", Lz4 = "lz4";

    /// <summary>A decoder that meets damage loses the whole of that read, so it is asked for little at a time.</summary>
    private const int StepBytes = 64 << 10;

    [ThreadStatic]
    private static Decompressor? _zstd;

    public static ReadOnlySpan<byte> ZstdMagic => [0x28, 0xB5, 0x2F, 0xFD];

    /// <summary>Returns false if the data is damaged or longer than the limit. The output then holds what came before.</summary>
    /// <param name="compression"><see cref="Zstd"/> or <see cref="Lz4"/>, in their frame formats.</param>
    public static bool Unpack(string compression, ReadOnlyMemory<byte> packed, int limit, PooledBytes output)
    {
        MemoryMarshal.TryGetArray(packed, out ArraySegment<byte> bytes);
        using var source = new MemoryStream(bytes.Array!, bytes.Offset, bytes.Count);
        using Stream stream = compression == Lz4 ? LZ4Stream.Decode(source) : new DecompressionStream(source, _zstd ??= new Decompressor());
        int length = 0;
        bool isSound = true;
        for (output.Resize(0); length == output.Length && length < limit && isSound;)
        {
            length += Fill(stream, output.Resize(Math.Min(length + StepBytes, limit))[length..], out isSound);
        }

        output.Resize(length);
        if (isSound && Fill(stream, stackalloc byte[1], out isSound) == 0 && isSound)
        {
            return true;
        }

        // It is part way through a frame.
        _zstd?.Dispose();
        _zstd = null;
        return false;
    }

    /// <summary>Reads until the buffer is full, the stream ends, or its decoder gives up. Returns the count.</summary>
    public static int Fill(Stream decoder, Span<byte> buffer, out bool isSound)
    {
        int length = 0;
        try
        {
            for (int count; length < buffer.Length && (count = decoder.Read(buffer[length..])) > 0;)
            {
                length += count;
            }

            isSound = true;
        }
        catch (Exception error) when (error is ZstdException or EndOfStreamException or InvalidDataException or InvalidOperationException
            or NotImplementedException or ArgumentException)
        {
            isSound = false;
        }

        return length;
    }
}
