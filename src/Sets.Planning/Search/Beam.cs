namespace Sets.Planning.Search;

/// <summary>
/// The promising nodes at each depth, for simulations to start from. The bonus compares a node only with its siblings, by returns that
/// depend on how much has been searched below each; the beam compares it with every node of its depth, by what it has earned so far.
/// </summary>
/// <remarks>
/// Near states are merged: a node's cell is its state rounded to the cell sizes, and a cell keeps only its richest node that can still
/// grow. That keeps the beam spread out where the reward is flat. Cells that hash alike are merged too, which bounds the memory.
/// </remarks>
internal sealed class Beam
{
    private const int MostCells = 4096, Contenders = 32;

    private readonly NodePool _nodes;
    private readonly Func<int, bool> _canGrow;
    private readonly (int State, double PerCell)[] _axes;
    private readonly int _width;

    // For each depth: its members side by side, how many there are, and where each cell's member is. A place is valid only if the member
    // there names that cell, so emptying the beam need not touch the places.
    private readonly (double Earned, int Node, int Cell)[] _members;
    private readonly int[] _counts, _places;
    private int _deepest;

    public Beam(Problem problem, NodePool nodes, Func<int, bool> canGrow)
    {
        PlannerOptions options = problem.Options;
        if (options.BeamCells.Count > problem.StateCount)
        {
            throw new ArgumentException($"BeamCells must have at most one size for each of the {problem.StateCount} states.");
        }

        // With no sizes given, only states that are all but equal are merged.
        IEnumerable<double> sizes = options.BeamCells.Count > 0 ? options.BeamCells : Enumerable.Repeat(1e-6, problem.StateCount);
        _axes = [.. sizes.Index().Where(axis => axis.Item > 0).Select(axis => (axis.Index, 1 / axis.Item))];
        _nodes = nodes;
        _canGrow = canGrow;
        _width = Math.Clamp(options.MaxNodes / options.Depth, 1, MostCells);
        _members = new (double, int, int)[_width * options.Depth];
        _places = new int[_width * options.Depth];
        _counts = new int[options.Depth];

        // Even a short search writes all over these. Touching them now keeps the page faults out of the first one.
        Array.Clear(_members);
        Array.Clear(_places);
    }

    public void Clear()
    {
        Array.Clear(_counts);
        _deepest = 0;
    }

    /// <summary>Takes in a node that is not a leaf, if its cell has none better.</summary>
    public void Offer(int node)
    {
        ReadOnlySpan<double> point = _nodes.Point(node);
        long hash = 0;
        foreach ((int state, double perCell) in _axes)
        {
            hash = (hash + (long)Math.Floor(point[state] * perCell)) * 0x2545F4914F6CDD1D;
        }

        int depth = _nodes[node].Depth, first = depth * _width, cell = new SplitMix(hash).Next(_width);
        ref int place = ref _places[first + cell];
        if (place >= _counts[depth] || _members[first + place].Cell != cell)
        {
            place = _counts[depth]++;
            _deepest = Math.Max(_deepest, depth);
        }
        else if (_nodes[node].Earned <= _members[first + place].Earned && _canGrow(_members[first + place].Node))
        {
            return;
        }

        _members[first + place] = (_nodes[node].Earned, node, cell);
    }

    /// <summary>The richest that can grow of a few random nodes at a random depth, or else the root.</summary>
    public int Pick(ref SplitMix random)
    {
        int depth = random.Next(_deepest + 1), best = NodePool.Root;
        double most = double.NegativeInfinity;
        for (int i = Math.Min(Contenders, 2 * _counts[depth]); i > 0; i--)
        {
            (double earned, int node, _) = _members[(depth * _width) + random.Next(_counts[depth])];
            if (earned > most && _canGrow(node))
            {
                best = node;
                most = earned;
            }
        }

        return best;
    }
}
