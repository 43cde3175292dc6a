using System.Buffers.Text;

namespace Sets.World;

/// <summary>Reads Netpbm grey maps, plain (P2) or binary (P5), of 8 or 16 bits, and the colour ones (P3, P6) that editors save.</summary>
internal static class Pgm
{
    public static bool Recognises(ReadOnlySpan<byte> file) => file is [(byte)'P', (byte)'2' or (byte)'3' or (byte)'5' or (byte)'6', ..];

    /// <exception cref="InvalidDataException">The file is damaged, or past the limits.</exception>
    public static MapImage Read(ReadOnlySpan<byte> file)
    {
        if (!Recognises(file))
        {
            throw new InvalidDataException("it does not start with P2, P3, P5 or P6");
        }

        bool isPlain = file[1] < '5';
        int colours = file[1] is (byte)'3' or (byte)'6' ? 3 : 1;
        ReadOnlySpan<byte> rest = file[2..];
        int width = Number(ref rest, "width"), height = Number(ref rest, "height"), white = Number(ref rest, "maximum grey value");
        int cells = MapImage.CountCells(width, height), bytesEach = white > byte.MaxValue && !isPlain ? 2 : 1;
        if (white is < 1 or > ushort.MaxValue)
        {
            throw new InvalidDataException($"its maximum grey value must be from 1 to 65535, not {white}");
        }

        // One whitespace byte ends the header. A header saved on Windows has two, which the length gives away.
        long leastBytes = (long)cells * colours * bytesEach;
        rest = rest[Math.Min(rest.Length, rest.StartsWith("\r\n"u8) && rest.Length - 2 >= leastBytes ? 2 : 1)..];
        if (rest.Length < leastBytes)
        {
            throw new InvalidDataException(
                $"it is cut short: {width} × {height} pixels do not fit in the {rest.Length} bytes after its header");
        }

        var shades = new ushort[cells];
        for (int i = 0; i < cells; i++)
        {
            int sum = 0;
            for (int at = i * colours; at < (i + 1) * colours; at++)
            {
                int value = isPlain ? Number(ref rest, "next pixel") : bytesEach == 1 ? rest[at] : (rest[2 * at] << 8) | rest[(2 * at) + 1];
                sum += value <= white ? value : throw new InvalidDataException($"pixel {i} is {value}, above the maximum {white}");
            }

            shades[i] = (ushort)(colours == 1 ? sum : (sum + 1) / 3);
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
