namespace Sets.Planning.Search;

/// <summary>The best path so far, as a place to refine from and to rejoin. Neither is in the paper.</summary>
internal sealed class BestPath(NodePool nodes)
{
    public int Leaf { get; set; }

    /// <summary>A node of it, at a random depth, that still has something to try.</summary>
    public int Pick(ref SplitMix random)
    {
        int node = Leaf, depth = random.Next(nodes[node].Depth);
        while (node != NodePool.Root && (nodes[node].Depth > depth || nodes[node].IsExhausted))
        {
            node = nodes[node].Parent;
        }

        return node;
    }

    /// <summary>Writes its choices from a depth on, and returns the depth at which they end.</summary>
    public int ScriptBelow(int depth, Span<int> choices)
    {
        for (int node = Leaf; nodes[node].Depth > depth; node = nodes[node].Parent)
        {
            choices[nodes[node].Depth - 1] = nodes[node].Choice;
        }

        return Math.Max(depth, nodes[Leaf].Depth);
    }
}
