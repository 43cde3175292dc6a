using System.Globalization;
using System.Security.Cryptography;
using System.Text;

namespace Sets.Robots.Quadrotor;

/// <summary>A wind model as YAML. docs/wind-model.md describes the format.</summary>
internal static class WindFile
{
    private const string Format = "sets_wind_model", ShippedPath = "config/wind/quadrotor.yaml";
    private const int Version = 1;

    /// <summary>A real file has about 4 kB.</summary>
    private const int MostBytes = 64 << 10;

    /// <summary>Larger weights are no fit to any flight, and could overflow.</summary>
    private const double LargestNumber = 1e6;

    private static readonly Lazy<WindModel> ShippedModel = new(() => Parse(Defaults.Of("wind/quadrotor"), ShippedPath));

    /// <summary>An empty path gives the model that is built in.</summary>
    /// <exception cref="BadInputException">The file is unreadable, damaged, or newer than this program.</exception>
    public static WindModel Load(string path) => path.Length == 0 ? ShippedModel.Value : Parse(TextFile.Read(path, MostBytes), path);

    public static WindModel Parse(string text, string source)
    {
        YamlNode file = YamlNode.Parse(text, source);
        BadInputException.ThrowIf(
            file.Find("format")?.AsText("format") != Format, $"{source}: this is not a wind model: it lacks the line 'format: {Format}'");
        if (file["version"].AsInteger("version") is not Version and var version)
        {
            throw file["version"].Error($"this wind model has version {version}, but this program reads version {Version}");
        }

        double[] range = Numbers(file["fan_range"], "fan_range", 2);
        var model = new WindModel(
            [.. Enumerable.Range(0, WindModel.Widths.Count - 1).Select(layer => ReadLayer(file, layer))], (range[0], range[1]));
        return range[0] > 0 || range[1] < 0 ? throw file["fan_range"].Expected("fan_range", "from 0 or less to 0 or more")
            : file.Find("checksum") is { } sum && sum.AsText("checksum") != Checksum(model)
                ? throw sum.Error("the wind model is damaged: its checksum does not match")
            : model;
    }

    /// <param name="model">The model.</param>
    /// <param name="notes">Comments for the top of the file.</param>
    public static string ToText(WindModel model, IEnumerable<string> notes) =>
        string.Concat(notes.Select(note => $"# {note.ReplaceLineEndings(" ")}\n"))
        + $"format: {Format}\nversion: {Version}\nchecksum: \"{Checksum(model)}\"\n{Body(model)}";

    private static double[] ReadLayer(YamlNode file, int layer)
    {
        string name = $"layer{layer + 1}";
        int inputs = WindModel.Widths[layer];
        int units = WindModel.Widths[layer + 1];
        IReadOnlyList<YamlNode> rows = file[name].AsList(name);
        return rows.Count == units
            ? [.. rows.SelectMany((row, unit) => Numbers(row, $"{name}[{unit}]", inputs + 1))]
            : throw file[name].Expected(name, $"a list of {units} rows");
    }

    private static double[] Numbers(YamlNode list, string name, int count) =>
        list.AsList(name) is var items && items.Count == count
            ?
            [
                .. items.Select(item =>
                    item.AsReal(name) is var number && Math.Abs(number) <= LargestNumber
                        ? number
                        : throw item.Expected(name, $"within ±{LargestNumber}")),
            ]
            : throw list.Expected(name, $"a list of {count} numbers");

    /// <summary>Of the numbers as we would write them, so that a file keeps its checksum however it is spaced or saved.</summary>
    private static string Checksum(WindModel model) => Convert.ToHexStringLower(SHA256.HashData(Encoding.UTF8.GetBytes(Body(model))), 0, 8);

    private static string Body(WindModel model) => $"fan_range: {Row([model.FanRange.Min, model.FanRange.Max])}\n" + string.Concat(
        model.Layers.Select((weights, layer) =>
            $"layer{layer + 1}:\n" + string.Concat(weights.Chunk(WindModel.Widths[layer] + 1).Select(row => $"  - {Row(row)}\n"))));

    private static string Row(double[] numbers) =>
        $"[{string.Join(", ", numbers.Select(number => number.ToString("G7", CultureInfo.InvariantCulture)))}]";
}
