using Sets.Ros.RclInterfaces;

namespace Sets.Ros;

/// <summary>The six services and the events behind <c>ros2 param</c>.</summary>
internal sealed class ParameterServices(RosNode node)
{
    /// <summary>Call once every parameter is declared and the node can take changes.</summary>
    public static void Start(RosNode node) => new ParameterServices(node).Open();

    private void Open()
    {
        var events = node.Advertise<ParameterEvent>("/parameter_events", Qos.Default with { Depth = 1000 }, isQosFixed: true);
        events.Publish(new ParameterEvent(node.Clock.Now, node.Name.FullName, ToMessages(node.Parameters.All), [], []));
        node.Parameters.Changed += changes =>
            events.Publish(new ParameterEvent(node.Clock.Now, node.Name.FullName, [], ToMessages(changes), []));

        node.Serve<GetParametersRequest, GetParametersResponse>(
            "~/get_parameters", request => new(Each(request.Names, (_, value) => ParameterMessages.ToMessage(value))));
        node.Serve<GetParameterTypesRequest, GetParameterTypesResponse>(
            "~/get_parameter_types", request => new(Each(request.Names, (_, value) => ParameterMessages.ToMessage(value).Type)));
        node.Serve<DescribeParametersRequest, DescribeParametersResponse>(
            "~/describe_parameters", request => new(Each(request.Names, ParameterMessages.Describe)));
        node.Serve<ListParametersRequest, ListParametersResponse>(
            "~/list_parameters", request => new(List(request.Prefixes, request.Depth)));
        node.Serve<SetParametersRequest, SetParametersResponse>(
            "~/set_parameters", request => new([.. request.Parameters.Select(parameter => Set([parameter]))]));
        node.Serve<SetParametersAtomicallyRequest, SetParametersAtomicallyResponse>(
            "~/set_parameters_atomically", request => new(Set(request.Parameters)));
    }

    private static RclInterfaces.Parameter[] ToMessages(IEnumerable<(Parameter Parameter, object Value)> entries) =>
        [.. entries.Select(entry => new RclInterfaces.Parameter(entry.Parameter.Name, ParameterMessages.ToMessage(entry.Value)))];

    /// <summary>As in rclcpp, one unknown name leaves the whole answer empty, which <c>ros2 param</c> reports as "not set".</summary>
    private T[] Each<T>(string[] names, Func<Parameter, object, T> read)
    {
        var all = node.Parameters.All.ToDictionary(entry => entry.Parameter.Name);
        return names.All(all.ContainsKey) ? [.. names.Select(name => read(all[name].Parameter, all[name].Value))] : [];
    }

    private ListParametersResult List(string[] prefixes, ulong depth)
    {
        bool IsShallow(string rest) => depth == ListParametersRequest.DEPTH_RECURSIVE || (ulong)rest.Count('.') < depth;
        bool IsListed(string name) => prefixes.Length == 0
            ? IsShallow(name)
            : prefixes.Any(prefix =>
                name == prefix || (name.StartsWith(prefix + ".", StringComparison.Ordinal) && IsShallow(name[(prefix.Length + 1)..])));

        string[] names = [.. node.Parameters.All.Select(entry => entry.Parameter.Name).Where(IsListed)];
        return new ListParametersResult(
            names, [.. names.Where(name => name.Contains('.')).Select(name => name[..name.LastIndexOf('.')]).Distinct()]);
    }

    private SetParametersResult Set(RclInterfaces.Parameter[] changes)
    {
        string? refusal =
            node.Parameters.TrySet(changes.Select(change => (change.Name, ParameterMessages.ToYaml(change.Name, change.Value))));
        if (refusal is not null)
        {
            node.Log.Warning("Refused a parameter change: {Reason:l}", refusal);
        }

        return new SetParametersResult(refusal is null, refusal ?? "");
    }
}
