namespace Sets.Planning.Search;

/// <summary>
/// The first half of Algorithm 1: descend by the polynomial bonus to a node with an untried branch, roll out from there to the horizon,
/// add every branch of the rollout to the tree, and back its return up. Returns are counted from the root, in branches of full reward.
/// <see cref="GuidedSearch"/> runs it, and holds what we add.
/// </summary>
internal sealed class TreeSearch(NodePool nodes, BranchMenu menu, PlannerOptions options)
{
    /// <summary>To a leaf, or a node that can grow. It gives <see cref="Node.None"/> if every way down is pending or exhausted.</summary>
    public int Descend(int node)
    {
        while (node != Node.None && !nodes[node].IsLeaf && !CanGrow(node))
        {
            int child = BestChild(node);
            if (child == Node.None && menu.IsEndless)
            {
                // With every child spent, the visits that would widen this node could never come.
                break;
            }

            node = child;
        }

        return node;
    }

    /// <summary>Whether it has an untried branch. Random ones are added by progressive widening.</summary>
    public bool CanGrow(int node)
    {
        int beyond = nodes[node].ChildCount - menu.Count(nodes[node].Depth);
        return beyond < 0 || (menu.IsEndless && (beyond <= 1 || beyond < Math.Pow(nodes[node].Visits + 1, options.WideningExponent)));
    }

    public int PickUntried(int node, ref SplitMix random)
    {
        int choice;
        do
        {
            choice = menu.Draw(nodes[node].Depth, ref random);
        }
        while (nodes.HasChild(node, choice));
        return choice;
    }

    /// <summary>Counts a visit along the path to a node, and writes that path's choices.</summary>
    public void Visit(int node, Span<int> choices)
    {
        for (; node != NodePool.Root; node = nodes[node].Parent)
        {
            nodes[node].Visits++;
            choices[nodes[node].Depth - 1] = nodes[node].Choice;
        }

        nodes[NodePool.Root].Visits++;
    }

    /// <summary>Gives each branch of a rollout a node, and returns the last.</summary>
    public int Add(Simulation rollout)
    {
        int node = rollout.Node;
        for (int depth = rollout.FirstDepth + 1; ; depth++)
        {
            rollout.PointAt(depth).CopyTo(nodes.Point(node));
            nodes[node].Earned = rollout.EarnedAt(depth);
            nodes[node].Weight = rollout.WeightAt(depth);
            nodes[node].Visits = 1;
            if (depth > rollout.Depth)
            {
                nodes[node].IsLeaf = !rollout.IsCutShort;
                return node;
            }

            node = nodes.AddChild(node, rollout.Choices[depth]);
        }
    }

    public void BackUp(int leaf, double value)
    {
        for (int at = leaf; at != Node.None; at = nodes[at].Parent)
        {
            ref Node node = ref nodes[at];
            node.Returns++;
            node.ReturnSum += value;
            node.BestReturn = Math.Max(node.BestReturn, value);
        }
    }

    /// <summary>The child of greatest V + c₁·√T(parent)/T(child).</summary>
    private int BestChild(int parent)
    {
        double bonus = options.Exploration * Math.Sqrt(nodes[parent].Visits), highest = double.NegativeInfinity;
        int best = Node.None;
        for (int child = nodes[parent].FirstChild; child != Node.None; child = nodes[child].NextSibling)
        {
            ref Node node = ref nodes[child];
            double score = (options.Backup == Backup.Best ? node.BestReturn : node.ReturnSum / node.Returns) + (bonus / node.Visits);
            if (score > highest && !node.IsPending && !node.IsExhausted)
            {
                best = child;
                highest = score;
            }
        }

        return best;
    }
}
