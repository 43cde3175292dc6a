namespace Sets.World;

/// <summary>Sizes past which input is refused. Each lies well above real use, and is checked before the memory is taken.</summary>
internal static class InputLimits
{
    /// <summary>A serialised message. A 4000 × 4000 map has 16 MB.</summary>
    public const int MessageBytes = 128 << 20;

    /// <summary>The strings and nested messages in all the lists of one message, which cost far more in memory than on the wire.</summary>
    public const int MessageItems = 1_000_000;

    /// <summary>
    /// One chunk of a bag, packed or unpacked, or one record outside a chunk. rosbag2's chunks have under 1 MB, or one message.
    /// </summary>
    public const int ChunkBytes = 256 << 20;

    /// <summary>How many times its size a compressed bag file may unpack to, once it has passed 1 GiB.</summary>
    public const int UnpackedRatio = 1000;

    /// <summary>The size of a coordinate or a speed in a message: small enough to square and sum.</summary>
    public const double Magnitude = 1e12;

    public const int TextFileBytes = 4 << 20;

    public const int YamlDepth = 32;

    /// <summary>The values of one YAML file, with each alias counted as what it stands for.</summary>
    public const int YamlValues = 200_000;

    public const int YamlAliases = 1000;

    /// <summary>The values of one list parameter.</summary>
    public const int ListLength = 100_000;

    /// <summary>The obstacles or wind columns of one message. Each is looked at in every step of a search.</summary>
    public const int ListEntries = 256;

    /// <summary>The states and inputs of one plan. The longest of ours has 720,000.</summary>
    public const int PlanValues = 8_000_000;

    /// <summary>What a search holds for its simulations under way, beside its tree.</summary>
    public const int SimulationBytes = 1 << 30;

    /// <summary>The characters of a node's, topic's, parameter's or frame's name.</summary>
    public const int NameLength = 255;
}
