using System.Buffers.Text;

namespace Sets.Nodes.Maps;

/// <summary>Reads Netpbm grey maps, plain (P2) or binary (P5), of 8 or 16 bits.</summary>
internal static class Pgm
{
    public static bool Recognises(ReadOnlySpan<byte> file) => file.StartsWith("P2"u8) || file.StartsWith("P5"u8);

    /// <exception cref="InvalidDataException">The file is damaged, or past the limits.</exception>
    public static MapImage Read(ReadOnlySpan<byte> file)
    {
        if (!Recognises(file))
        {
            throw new InvalidDataException("it does not start with P2 or P5");
        }

        bool isPlain = file[1] == '2';
        ReadOnlySpan<byte> rest = file[2..];
        int width = Number(ref rest, "width"), height = Number(ref rest, "height"), white = Number(ref rest, "maximum grey value");
        int cells = MapImage.CountCells(width, height), bytesEach = white > byte.MaxValue && !isPlain ? 2 : 1;
        if (white is < 1 or > ushort.MaxValue)
        {
            throw new InvalidDataException($"its maximum grey value must be from 1 to 65535, not {white}");
        }

        // One whitespace byte ends the header. A header saved on Windows has two, which the length gives away.
        rest = rest[Math.Min(rest.Length, rest.StartsWith("\r\n"u8) && rest.Length - 2 >= (long)cells * bytesEach ? 2 : 1)..];
        if (rest.Length < (long)cells * bytesEach)
        {
            throw new InvalidDataException(
                $"it is cut short: {width} × {height} pixels do not fit in the {rest.Length} bytes after its header");
        }

        var shades = new ushort[cells];
        for (int i = 0; i < cells; i++)
        {
            int shade = isPlain ? Number(ref rest, "next pixel") : bytesEach == 1 ? rest[i] : (rest[2 * i] << 8) | rest[(2 * i) + 1];
            shades[i] = shade <= white ? (ushort)shade : throw new InvalidDataException($"pixel {i} is {shade}, above the maximum {white}");
        }

        return new MapImage(width, height, shades, white, Alpha: null);
    }

    private static int Number(ref ReadOnlySpan<byte> rest, string what)
    {
        while ((rest = rest.TrimStart(" \t\r\n\v\f"u8)).StartsWith((byte)'#'))
        {
            int end = rest.IndexOfAny("\r\n"u8);
            rest = end < 0 ? [] : rest[end..];
        }

        if (!Utf8Parser.TryParse(rest, out int number, out int length) || number < 0)
        {
            throw new InvalidDataException(rest.IsEmpty ? $"it is cut short before its {what}" : $"its {what} is not a whole number");
        }

        rest = rest[length..];
        return number;
    }
}
