namespace Sets.World;

/// <summary>Loads a map_server map, a YAML file and the image that it names, into the grid that map_server would publish.</summary>
internal sealed class MapFile
{
    private const sbyte Free = 0, Occupied = 100, Unknown = -1;

    /// <summary>The grey in which map_saver writes unknown cells.</summary>
    private const double UnknownGrey = 205.0 / 255;

    /// <summary>Enough for the largest map as plain text.</summary>
    private const long MostImageBytes = 4L * MapImage.MaxCells + 4096;

    private static readonly string[] Keys = ["image", "resolution", "origin", "occupied_thresh", "free_thresh", "negate", "mode"];

    private readonly double _occupiedThreshold, _freeThreshold;
    private readonly bool _negates;
    private readonly string _mode;

    private MapFile(YamlMap keys)
    {
        _occupiedThreshold = Real(keys["occupied_thresh"], "occupied_thresh", Interval.Fraction);
        _freeThreshold = Real(keys["free_thresh"], "free_thresh", new(0, _occupiedThreshold));
        _negates = keys.Find("negate")?.AsBool("negate") ?? false;
        _mode = keys.Find("mode")?.AsText("mode").Trim().ToLowerInvariant() ?? "trinary";
        if (_mode is not ("trinary" or "scale" or "raw"))
        {
            throw keys["mode"].Expected("mode", "trinary, scale or raw");
        }
    }

    /// <exception cref="BadInputException">It names the file, the line and the key.</exception>
    public static Grid Load(string path, Action<string> warn)
    {
        YamlMap keys = Yaml.Load(path).AsMap("a map file");
        RefuseSlips(keys);
        string imageName = keys["image"].AsText("image").Trim();
        var file = new MapFile(keys);
        double resolution = Real(keys["resolution"], "resolution", Grid.Resolutions);
        double[] origin =
            [.. keys["origin"].AsList("origin", items => items.Count == 3).Select(value => Real(value, "origin", new(-1e9, 1e9)))];
        if (origin.Length != 3)
        {
            throw keys["origin"].Expected("origin", "a list of x, y and yaw");
        }

        MapImage image = ReadImage(TextFile.Resolve(imageName, Path.GetDirectoryName(Path.GetFullPath(path))!), keys["image"]);
        if (file._mode != "raw" && !file._negates && file.Occupancy(UnknownGrey, null) == Free
            && image.Shades.AsSpan().Contains((ushort)Math.Round(UnknownGrey * image.White)))
        {
            warn($"{path}: grey 205 usually means unknown, but free_thresh {file._freeThreshold} makes it free; "
                + "0.196 would keep it unknown");
        }

        return new Grid(image.Width, file.Cells(image), resolution, new PlanarPose(origin[0], origin[1], origin[2]));
    }

    /// <summary>Other keys are ignored, as in map_server. But a misspelt negate or mode would turn walls into floor.</summary>
    private static void RefuseSlips(YamlMap keys)
    {
        foreach ((YamlScalar key, _) in keys.Entries.Where(entry => entry.Key.Text.Length <= InputLimits.NameLength))
        {
            if (Spelling.Nearest(key.Text, Keys) is ({ } meant, true) && keys.Find(meant) is null)
            {
                throw key.Error($"'{key.Text}' is not a key of a map file; did you mean {meant}?");
            }
        }
    }

    private static double Real(YamlNode value, string name, Interval range) => value.AsReal(name) is var number && range.Contains(number)
        ? number
        : throw value.Expected(name, double.IsFinite(number) ? range.ToString() : "finite");

    private static MapImage ReadImage(string path, YamlNode key)
    {
        try
        {
            // Bounded by the length, so that a device or a pipe, which has none, is not read for ever.
            long length = File.Exists(path)
                ? new FileInfo(Path.GetFullPath(File.ResolveLinkTarget(path, true)?.FullName ?? path)).Length
                : -1;
            return length is > 0 and <= MostImageBytes
                ? MapImage.Decode(File.ReadAllBytes(path))
                : throw new InvalidDataException(
                    length < 0 ? "no such file" : length == 0 ? "it is empty" : $"it has over {MostImageBytes} bytes");
        }
        catch (Exception error) when (error is InvalidDataException or IOException or UnauthorizedAccessException)
        {
            throw key.Error($"image {path}: {error.Message}");
        }
    }

    private sbyte[] Cells(MapImage image)
    {
        sbyte[] opaque = [.. Enumerable.Range(0, image.White + 1).Select(shade => Occupancy((double)shade / image.White, null))];
        var cells = new sbyte[image.Shades.Length];
        for (int row = 0; row < image.Height; row++)
        {
            // An image starts with its top row, and a grid with its bottom one.
            int cell = (image.Height - 1 - row) * image.Width;
            for (int pixel = row * image.Width; pixel < (row + 1) * image.Width; pixel++, cell++)
            {
                cells[cell] = image.Alpha is null
                    ? opaque[image.Shades[pixel]]
                    : Occupancy((double)image.Shades[pixel] / image.White, image.Alpha[pixel] / 255.0);
            }
        }

        return cells;
    }

    private sbyte Occupancy(double shade, double? alpha)
    {
        if (_mode == "raw")
        {
            return Math.Round(shade * 255) is var raw && raw <= Occupied ? (sbyte)raw : Unknown;
        }

        if (alpha < 1)
        {
            return Unknown;
        }

        double darkness = _negates ? shade : 1 - shade;
        return darkness >= _occupiedThreshold ? Occupied
            : darkness <= _freeThreshold ? Free
            : _mode == "trinary" ? Unknown
            : (sbyte)Math.Round(100 * (darkness - _freeThreshold) / (_occupiedThreshold - _freeThreshold));
    }
}
