namespace Sets.Planning.Inspection;

/// <summary>How far into the future a search has made up its mind: the paper's confidence by depth.</summary>
internal static class TreeConfidence
{
    /// <summary>For each depth from the root's, its most visited node's share of all the visits. Empty for a method with no tree.</summary>
    public static double[] ByDepth(Planner planner)
    {
        if (planner.Tree is not { } tree || tree[NodePool.Root].Visits == 0)
        {
            return [];
        }

        var shares = new double[planner.Options.Depth + 1];
        for (int node = 0; node < tree.Count; node++)
        {
            ref double share = ref shares[tree[node].Depth];
            share = Math.Max(share, (double)tree[node].Visits / tree[NodePool.Root].Visits);
        }

        return shares;
    }
}
