using System.Buffers.Binary;

namespace Sets.Testing;

internal static class PngFile
{
    public static byte[] Of(byte[] header, byte[] packed) =>
        [0x89, .. "PNG\r\n\u001a\n"u8, .. Chunk("IHDR"u8, header), .. Chunk("IDAT"u8, packed), .. Chunk("IEND"u8, [])];

    /// <summary>The checksum is left zero, which the decoder does not mind.</summary>
    public static byte[] Chunk(ReadOnlySpan<byte> type, byte[] data) =>
        [.. BitConverter.GetBytes(BinaryPrimitives.ReverseEndianness(data.Length)), .. type, .. data, 0, 0, 0, 0];
}
