using System.Globalization;
using System.Security;

namespace Sets.Ros.Dds;

/// <summary>Which DDS domain to join and how far to look for others, from ROS's environment variables.</summary>
/// <param name="LocalId">The number by which Cyclone knows the domain in this process.</param>
/// <param name="Xml">Cyclone's configuration: fragments and file names, of which the later wins.</param>
internal sealed record DomainConfig(uint LocalId, string Xml)
{
    /// <summary>Past this, DDS's ports do not fit in 16 bits.</summary>
    private const int MaxDomainId = 232;

    private const string Loopback = """<Interfaces><NetworkInterface address="127.0.0.1"/></Interfaces>""";
    private const string NoMulticast = "<AllowMulticast>false</AllowMulticast>";
    private const string KnownPorts = "<ParticipantIndex>auto</ParticipantIndex><MaxAutoParticipantIndex>32</MaxAutoParticipantIndex>";

    private static int _lastPrivateId = 1000;

    /// <param name="variable">Reads an environment variable.</param>
    public static DomainConfig From(Func<string, string?> variable, bool loopbackOnly, int? domainId)
    {
        string Read(string name) => variable(name)?.Trim() ?? "";
        int id = domainId ?? ParseDomainId(Read("ROS_DOMAIN_ID"));
        if (loopbackOnly)
        {
            // A private local number gives each node its own sockets, so two in one process talk just as two processes do.
            string discovery = $"<ExternalDomainId>{id}</ExternalDomainId>{KnownPorts}{Peers(["127.0.0.1"])}";
            return new DomainConfig((uint)Interlocked.Increment(ref _lastPrivateId), Fragment(Loopback + NoMulticast, discovery));
        }

        if (Read("ROS_SECURITY_ENABLE") == "true" && Read("ROS_SECURITY_STRATEGY") == "Enforce")
        {
            throw new BadInputException(
                "ROS_SECURITY_STRATEGY is Enforce, but the dds transport does not read ROS's keystore. Use transport:=rcl, or unset it "
                + "and give Cyclone's <Security> settings in CYCLONEDDS_URI");
        }

        string own = Read("CYCLONEDDS_URI");
        bool localhostOnly = Read("ROS_LOCALHOST_ONLY") == "1";
        string[] peers = localhostOnly ? []
            : Read("ROS_STATIC_PEERS").Split(';', StringSplitOptions.TrimEntries | StringSplitOptions.RemoveEmptyEntries);

        // Humble's localhost is the loopback interface, whatever CYCLONEDDS_URI adds. Later distributions keep the usual interface
        // and only stop looking beyond this machine, and the two kinds do not hear each other. With no ROS, the user's own
        // configuration decides, since Cyclone refuses an interface that is named twice.
        string distribution = Read("ROS_DISTRO");
        bool isUnconfigured = own.Length == 0 && peers.Length == 0;
        string local = (distribution is "humble" && localhostOnly) || (distribution is "" or "humble" && isUnconfigured) ? Loopback : "";
        string fragment = (localhostOnly ? "LOCALHOST" : Read("ROS_AUTOMATIC_DISCOVERY_RANGE")) switch
        {
            "" or "SUBNET" => Fragment("", KnownPorts + Peers(peers)),
            "SYSTEM_DEFAULT" => Fragment("", ""),
            "LOCALHOST" => Fragment(local + NoMulticast, KnownPorts + Peers(["127.0.0.1", .. peers])),
            "OFF" => Fragment(
                local + NoMulticast, $"<ParticipantIndex>none</ParticipantIndex><Tag>ros_discovery_off_{Environment.ProcessId}</Tag>"),
            string other => throw new BadInputException(
                $"ROS_AUTOMATIC_DISCOVERY_RANGE must be SUBNET, LOCALHOST, OFF or SYSTEM_DEFAULT, but is '{other}'"),
        };
        return new DomainConfig((uint)id, $"{fragment},{own}");
    }

    /// <summary>ROS reads a number with a leading zero as octal, so one that would put us in another domain than it is refused.</summary>
    private static int ParseDomainId(string text)
    {
        bool isNumber = int.TryParse("0" + text, NumberStyles.None, CultureInfo.InvariantCulture, out int id);
        return isNumber && id <= (text.StartsWith('0') ? 7 : MaxDomainId)
            ? id
            : throw new BadInputException($"ROS_DOMAIN_ID must be from 0 to {MaxDomainId}, with no leading zero, but is '{text}'");
    }

    private static string Peers(string[] addresses) => addresses.Length == 0
        ? ""
        : $"<Peers>{string.Concat(addresses.Select(address => $"<Peer address=\"{SecurityElement.Escape(address)}\"/>"))}</Peers>";

    /// <summary>
    /// A closing writer waits only briefly for its last message to be acknowledged, so a dead peer cannot delay an exit.
    /// A map arrives in one burst, so the socket asks for a large buffer, and takes what the kernel allows.
    /// </summary>
    private static string Fragment(string general, string discovery) =>
        $"<CycloneDDS><Domain><General>{general}</General><Discovery>{discovery}</Discovery><Internal>"
        + $"<MaxSampleSize>{InputLimits.MessageBytes} B</MaxSampleSize><WriterLingerDuration>250 ms</WriterLingerDuration>"
        + "<SocketReceiveBufferSize max=\"16 MiB\"/></Internal></Domain></CycloneDDS>";
}
