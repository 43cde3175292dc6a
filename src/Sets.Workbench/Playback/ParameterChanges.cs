using Sets.Ros.RclInterfaces;

namespace Sets.Workbench;

/// <summary>
/// Makes again the changes that <c>ros2 param set</c> made to the recorded node. A value that the user gives holds throughout.
/// </summary>
/// <param name="setup">The replayed node's.</param>
/// <param name="given">The user's own arguments.</param>
internal sealed class ParameterChanges(NodeSetup setup, RosArguments given)
{
    private readonly HashSet<string> _given =
    [.. given.Parameters.SelectMany(source => source.For(setup.Parameters.Node)).Select(value => value.Name)];

    public static IEnumerable<BagTopic> TopicsIn(Bag bag) => bag.Topics.Where(topic => topic.Type == MessageType.Of<ParameterEvent>());

    public void Apply(ParameterEvent change)
    {
        Ros.RclInterfaces.Parameter[] changed =
        [.. change.ChangedParameters.Where(parameter => change.Node == setup.Parameters.Node.FullName && !_given.Contains(parameter.Name))];
        if (changed.Length > 0
            && setup.Parameters.TrySet(
                changed.Select(parameter => (parameter.Name, ParameterMessages.ToYaml(parameter.Name, parameter.Value))))
                is { } refusal)
        {
            setup.Log.Warning("a recorded parameter change is not replayed: {Reason:l}", refusal);
        }
    }
}
