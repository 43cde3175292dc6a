using System.Security.Cryptography;
using System.Text;
using Serilog.Core;

namespace Sets.Workbench;

/// <summary>What one scenario or bag is run with. It is the same on every machine that has the same files.</summary>
/// <param name="setup">With every parameter declared.</param>
/// <param name="bag">What tells a bag from any other; empty for a scenario.</param>
internal sealed class CaseInputs(NodeSetup setup, string bag = "")
{
    /// <summary>A longer value, such as a list of obstacles, is described by its digest.</summary>
    private const int MostCharacters = 80;

    public NodeName Node { get; } = setup.Parameters.Node;

    public IReadOnlyList<RemapRule> Remaps { get; } = setup.Arguments.Remaps;

    public string Bag => bag;

    /// <summary>With a digest of a file's content in place of its path.</summary>
    public IReadOnlyList<(Parameter Parameter, object Value)> Values { get; } =
    [
        .. setup.Parameters.All.Select(entry =>
            entry.Parameter.Access == ParameterAccess.Path ? (entry.Parameter, ContentOf((string)entry.Value, setup)) : entry),
    ];

    /// <summary>A robot that is given nothing.</summary>
    public static CaseInputs Untouched(RobotKind kind)
    {
        using var setup = new NodeSetup(kind, RosArguments.Parse(), StudyCase.Quiet);
        return new CaseInputs(setup);
    }

    public static string Digest(string text) => Digest(Encoding.UTF8.GetBytes(text));

    /// <summary>One value in a results file.</summary>
    public static string Describe(object value) =>
        ParameterFile.Format(value) is var text && text.Length <= MostCharacters ? text : $"digest {Digest(text)}";

    private static string ContentOf(string path, NodeSetup setup) =>
        !File.Exists(path)
            ? path
            : Digest(path == setup.Robot.Sim.Map ? Cdr.Serialize(GridMessages.Load(path, Logger.None)) : File.ReadAllBytes(path));

    private static string Digest(ReadOnlySpan<byte> bytes) => Convert.ToHexStringLower(SHA256.HashData(bytes))[..16];
}
