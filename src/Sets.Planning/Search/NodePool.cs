namespace Sets.Planning.Search;

/// <summary>A node is the end of a branch. Its number is its place in the pool, which is always after its parent's.</summary>
internal struct Node
{
    public const int None = -1;

    public int Parent, FirstChild, NextSibling, ChildCount, Choice, Depth;

    /// <summary>The paper's T. It counts a simulation from its start, which steers the others under way elsewhere.</summary>
    public int Visits;

    /// <summary>The simulations that have been backed up, and their returns.</summary>
    public int Returns;

    public double ReturnSum, BestReturn;

    /// <summary>The discounted reward from the root, and the discount so far.</summary>
    public double Earned, Weight;

    /// <summary>In the explorer's tree, which has no returns: the most that a plan through it can earn by its steps.</summary>
    public double Ceiling
    {
        readonly get => BestReturn;
        set => BestReturn = value;
    }

    /// <summary>The branch ends at the horizon, or where it became unsafe.</summary>
    public bool IsLeaf;

    /// <summary>Every path below has been tried.</summary>
    public bool IsExhausted;

    /// <summary>Its branch is still being rolled out, so it has no point yet.</summary>
    public readonly bool IsPending => Returns == 0;
}

/// <summary>The tree's bounded storage. A node keeps only the point where its branch ends. Pages are touched only as it fills.</summary>
internal sealed class NodePool
{
    public const int Root = 0;

    private const long MostBytes = 4L << 30;

    private readonly Node[] _nodes;
    private readonly double[] _points;
    private readonly int[] _path;
    private readonly int _width;

    public NodePool(Problem problem)
    {
        PlannerOptions options = problem.Options;
        (int capacity, int width, int depth) = (options.MaxNodes, problem.Start.Length, options.Depth);
        if ((long)capacity * width * sizeof(double) > MostBytes || capacity < 2 * (depth + 1))
        {
            throw new ArgumentException(
                $"MaxNodes must be from {2 * (depth + 1)} to {MostBytes / sizeof(double) / width} here, not {capacity}.");
        }

        // A small budget cannot fill a large pool. It may be overrun by the simulations that are under way.
        double affordable = (options.MaxSimulations + (32.0 * options.Threads)) * depth;
        capacity = options.MaxSimulations > 0 ? (int)Math.Min(capacity, affordable) : capacity;
        _width = width;
        _path = new int[depth + 1];
        _nodes = GC.AllocateUninitializedArray<Node>(capacity);
        _points = GC.AllocateUninitializedArray<double>(capacity * width);
    }

    public int Count { get; private set; }

    public int Capacity => _nodes.Length;

    public int Free => _nodes.Length - Count;

    public ref Node this[int node] => ref _nodes[node];

    /// <summary>The node's state, and then the input that led to it.</summary>
    public Span<double> Point(int node) => _points.AsSpan(node * _width, _width);

    public void Reset(ReadOnlySpan<double> start)
    {
        _nodes[Root] = new Node { Parent = Node.None, FirstChild = Node.None, NextSibling = Node.None, Weight = 1 };
        start.CopyTo(Point(Root));
        Count = 1;
    }

    public int AddChild(int parent, int choice)
    {
        ref Node above = ref _nodes[parent];
        _nodes[Count] = new Node
        {
            Parent = parent,
            FirstChild = Node.None,
            NextSibling = above.FirstChild,
            Choice = choice,
            Depth = above.Depth + 1,
            BestReturn = double.NegativeInfinity,
        };
        above.ChildCount++;
        return above.FirstChild = Count++;
    }

    public bool HasChild(int parent, int choice)
    {
        int child = _nodes[parent].FirstChild;
        while (child != Node.None && _nodes[child].Choice != choice)
        {
            child = _nodes[child].NextSibling;
        }

        return child != Node.None;
    }

    /// <summary>Adds a node that knows its parent, but is not among its children until <see cref="Link"/>.</summary>
    public int AddLoose(int parent, int choice)
    {
        _nodes[Count] = new Node { Parent = parent, Choice = choice, Depth = _nodes[parent].Depth + 1 };
        return Count++;
    }

    /// <summary>Drops the newest loose nodes.</summary>
    public void Truncate(int count) => Count = count;

    /// <summary>Makes a tree of loose nodes fit to be looked at. A node's visits are then the nodes at and below it.</summary>
    public NodePool Link()
    {
        foreach (ref Node node in _nodes.AsSpan(0, Count))
        {
            node.FirstChild = Node.None;
            node.Visits = node.Returns = 1;
        }

        for (int node = Count - 1; node > Root; node--)
        {
            ref Node parent = ref _nodes[_nodes[node].Parent];
            _nodes[node].NextSibling = parent.FirstChild;
            parent.FirstChild = node;
            parent.Visits += _nodes[node].Visits;
        }

        return this;
    }

    /// <summary>Gives a path the choices that lead to a node, and the points where those branches start.</summary>
    public void CopyPathTo(int node, Simulation path)
    {
        for (; node != Root; node = _nodes[node].Parent)
        {
            path.Choices[_nodes[node].Depth - 1] = _nodes[node].Choice;
            Point(_nodes[node].Parent).CopyTo(path.PointAt(_nodes[node].Depth - 1));
        }
    }

    /// <summary>Drops every node but those from the root to <paramref name="leaf"/>, and returns the leaf's new number.</summary>
    public int KeepOnlyPathTo(int leaf)
    {
        int last = _nodes[leaf].Depth;
        for (int node = leaf; node != Node.None; node = _nodes[node].Parent)
        {
            _path[_nodes[node].Depth] = node;
        }

        for (int depth = 0; depth <= last; depth++)
        {
            Point(_path[depth]).CopyTo(Point(depth));
            ref Node node = ref _nodes[depth];
            node = _nodes[_path[depth]];
            node.Parent = depth - 1;
            node.NextSibling = Node.None;
            node.IsExhausted = node.IsLeaf;
            (node.FirstChild, node.ChildCount) = depth < last ? (depth + 1, 1) : (Node.None, 0);
            node.Visits = 1;
            node.Returns = 1;
            node.ReturnSum = node.BestReturn;
        }

        Count = last + 1;
        return last;
    }
}
