using Serilog;

namespace Sets.Onboard;

/// <summary>What a transport is made from.</summary>
/// <param name="Node">The node that it serves.</param>
/// <param name="Log">The node's log.</param>
/// <param name="PrivateDomain">A domain on loopback alone, in place of the network that the environment names.</param>
internal sealed record TransportRequest(NodeName Node, ILogger Log, int? PrivateDomain);

/// <summary>
/// The values of the <c>transport</c> parameter. The memory transport is not one: <c>sim</c> and <c>replay</c> always use it.
/// </summary>
internal static class Transports
{
    public static IReadOnlyDictionary<string, Func<TransportRequest, ITransport>> ByName { get; } =
        new Dictionary<string, Func<TransportRequest, ITransport>>
        {
            ["dds"] = request => new DdsTransport(request.Node, request.Log, request.PrivateDomain is not null, request.PrivateDomain),
            ["rcl"] = request => request.PrivateDomain is null
                ? RclPlugin.Connect(request.Node, request.Log)
                : throw new BadInputException("transport must be dds here: rcl cannot be kept on loopback"),
        };
}
