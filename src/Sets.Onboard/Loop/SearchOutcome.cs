using Sets.Planning.Inspection;
using Sets.Planning.Search;

namespace Sets.Onboard;

/// <summary>How one search ended: with a plan, or with the reason that there is none.</summary>
internal sealed record SearchOutcome(Trajectory? Plan, string? Failure)
{
    public SearchStatistics Statistics { get; init; }

    public int TreeNodes { get; init; }

    /// <summary>The most visited part of the tree, parents before children. Empty unless somebody asked for it.</summary>
    public IReadOnlyList<TreeNode> Tree { get; init; } = [];

    /// <summary>The best value, each time that it changed. Kept with the tree.</summary>
    public IReadOnlyList<(long Simulations, double Value)> Improvements { get; init; } = [];

    /// <summary>See <see cref="TreeConfidence.ByDepth"/>. Kept with the tree.</summary>
    public IReadOnlyList<double> Confidence { get; init; } = [];

    /// <summary>With copies of what the planner still holds of this search.</summary>
    public SearchOutcome WithInsideOf(Planner planner) => this with
    {
        TreeNodes = planner.TreeSize,
        Tree = TreeNode.CopyFrom(planner),
        Improvements = [.. planner.Improvements],
        Confidence = TreeConfidence.ByDepth(planner),
    };
}

/// <summary>The end of one branch of a search's tree.</summary>
/// <param name="Parent">Its parent's place in the list; −1 for the root.</param>
/// <param name="Depth">The branches from the root.</param>
/// <param name="Visits">The simulations through it.</param>
/// <param name="State">Where the branch ends.</param>
internal sealed record TreeNode(int Parent, int Depth, int Visits, double[] State)
{
    private const int MostCopied = 1000;

    /// <summary>Copies a planner's last tree, most visited nodes first, up to what a display can show.</summary>
    public static List<TreeNode> CopyFrom(Planner planner)
    {
        List<TreeNode> copy = [];
        if (planner.Tree is not { } pool)
        {
            return copy;
        }

        var frontier = new PriorityQueue<(int Node, int Parent), int>([((NodePool.Root, -1), 0)]);
        while (copy.Count < MostCopied && frontier.TryDequeue(out var next, out _))
        {
            Node node = pool[next.Node];
            copy.Add(new TreeNode(next.Parent, node.Depth, node.Visits, pool.Point(next.Node)[..planner.Model.States.Count].ToArray()));
            for (int child = node.FirstChild; child != Node.None; child = pool[child].NextSibling)
            {
                if (!pool[child].IsPending && Gate.IsFinite(pool.Point(child)))
                {
                    frontier.Enqueue((child, copy.Count - 1), -pool[child].Visits);
                }
            }
        }

        return copy;
    }
}
