using System.Diagnostics;
using Serilog;

namespace Sets.Ros.Dds;

/// <summary>
/// Watches for clients that would wait for ever, and says why. Other vendors' RMWs match a reply to its request by a parameter of the
/// RTPS packet, which Cyclone's API can neither read nor write. The caller locks.
/// </summary>
internal sealed class UnservedClients(ILogger log)
{
    /// <summary>How long a problem outlasts its client, so that one as brief as <c>ros2 param</c> shows in the diagnostics.</summary>
    private static readonly TimeSpan Memory = TimeSpan.FromMinutes(1);

    private readonly Dictionary<string, (string Name, ServiceType Type)> _services = [];
    private readonly Dictionary<ulong, (string Topic, Vendor Vendor, string UserData)> _writers = [];
    private readonly Dictionary<ulong, string> _causes = [];
    private string? _cause, _problem;
    private long _leftAt;

    public string? Problem => _causes.Count > 0 || Stopwatch.GetElapsedTime(_leftAt) < Memory ? _problem : null;

    /// <summary>A client may have been waiting before the service began.</summary>
    public void Serve(string service, ServiceType type)
    {
        string topic = WireNames.Requests(service);
        _services[topic] = (service, type);
        foreach (ulong writer in _writers.Keys.Where(writer => _writers[writer].Topic == topic))
        {
            Judge(writer);
        }
    }

    public void Meet(ulong writer, string topic, Vendor vendor, string userData)
    {
        _writers[writer] = (topic, vendor, userData);
        Judge(writer);
    }

    public void Forget(ulong writer)
    {
        _writers.Remove(writer);
        _leftAt = _causes.Remove(writer) ? Stopwatch.GetTimestamp() : _leftAt;
    }

    private static string? Cause(MessageType request, Vendor vendor, string userData)
    {
        bool Says(string text) => userData.Contains(text, StringComparison.Ordinal);
        if ((vendor == Vendor.FastDds || vendor == Vendor.Connext) && !Says("clientid="))
        {
            return $"it uses {(vendor == Vendor.FastDds ? "Fast DDS" : "Connext")}, whose services and actions the dds transport cannot "
                + "answer. Run the client with RMW_IMPLEMENTATION=rmw_cyclonedds_cpp, or this node with transport:=rcl";
        }

        return !Says(request.Hash) && Distribution.Known.LastOrDefault(other => Says(request.HashIn(other))) is { } theirs
            ? $"its messages are those of {theirs}, and this node's are those of {Distribution.Current}. Give the node ROS_DISTRO={theirs}"
            : null;
    }

    /// <summary>One program is the client of many services, so the log gives a cause once while it lasts.</summary>
    private void Judge(ulong writer)
    {
        (string topic, Vendor vendor, string userData) = _writers[writer];
        if (_services.TryGetValue(topic, out var service) && Cause(service.Type.Request, vendor, userData) is { } cause)
        {
            if (Problem is null || (cause != _cause && !_causes.ContainsValue(cause)))
            {
                (_cause, _problem) = (cause, $"A client of {service.Name} will get no answer: {cause}");
                log.Warning("{Problem:l}", _problem);
            }

            _causes[writer] = cause;
        }
    }
}
