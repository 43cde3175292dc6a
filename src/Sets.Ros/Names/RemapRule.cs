namespace Sets.Ros;

internal enum RemapTarget
{
    TopicOrService,
    Topic,
    Service,
    NodeName,
    Namespace,
}

/// <summary>
/// One <c>-r [node:]from:=to</c>. Of the rules that match a name, the first is used, and its result is not remapped again.
/// </summary>
/// <param name="Node">The only node that the rule is for, or null for all.</param>
internal sealed record RemapRule(string? Node, RemapTarget Target, string From, string To)
{
    public static RemapRule Parse(string text)
    {
        try
        {
            if (text.Split(":=") is not [string left, string to])
            {
                throw new BadInputException("expected from:=to");
            }

            (string? node, string from) = SplitNode(left);
            RemapRule rule = from.Split("://") switch
            {
                ["__node" or "__name"] => new(node, RemapTarget.NodeName, from, to),
                ["__ns"] => new(node, RemapTarget.Namespace, from, to),
                ["rostopic", string name] => new(node, RemapTarget.Topic, name, to),
                ["rosservice", string name] => new(node, RemapTarget.Service, name, to),
                _ => new(node, RemapTarget.TopicOrService, from, to),
            };
            rule.CheckNames();
            return rule;
        }
        catch (BadInputException error)
        {
            throw new BadInputException($"-r {text}: {error.Message}", error);
        }
    }

    /// <summary>Takes a leading <c>node:</c> off the left side of a remap or parameter rule.</summary>
    public static (string? Node, string Name) SplitNode(string left) =>
        left.Split(':', 2) is [string node, string rest] && NodeName.IsToken(node) && !rest.StartsWith("//", StringComparison.Ordinal)
            ? (node, rest)
            : (null, left);

    /// <summary>The absolute name that a node's topic or service has after the rules.</summary>
    public static string Resolve(IEnumerable<RemapRule> rules, NodeName node, RemapTarget target, string name)
    {
        string expanded = node.Expand(name);
        RemapRule? first = rules.FirstOrDefault(rule =>
            (rule.Target == target || rule.Target == RemapTarget.TopicOrService) && rule.IsFor(node.Name)
                && node.Expand(rule.From) == expanded);
        return first is null ? expanded : node.Expand(first.To);
    }

    public bool IsFor(string nodeName) => Node is null || Node == nodeName;

    /// <summary>As <see cref="Parse"/> takes it.</summary>
    public override string ToString()
    {
        string scheme = Target switch { RemapTarget.Topic => "rostopic://", RemapTarget.Service => "rosservice://", _ => "" };
        return $"{(Node is null ? "" : Node + ":")}{scheme}{From}:={To}";
    }

    private void CheckNames()
    {
        var sample = new NodeName(Target == RemapTarget.NodeName ? To : "node", Target == RemapTarget.Namespace ? To : "/namespace");
        if (Target is not (RemapTarget.NodeName or RemapTarget.Namespace))
        {
            sample.Expand(From);
            sample.Expand(To);
        }
    }
}
