namespace Sets.Planning.Search;

/// <summary>
/// What we add to <see cref="TreeSearch"/>. The model's own branches and the guess open the search. A descent may start at a node of
/// the beam or of the best path, a rollout may rejoin that path, a subtree with nothing left to try is closed, and a full pool is emptied.
/// With none of those shares, and no own branch, every descent starts at the root, as in the paper.
/// </summary>
internal sealed class GuidedSearch : ISearchStrategy
{
    private readonly PlannerOptions _options;
    private readonly BranchMenu _menu;
    private readonly double[] _start;
    private readonly TreeSearch _tree;
    private readonly BestPath _best;
    private readonly Beam? _beam;
    private int _underWay, _opened;

    public GuidedSearch(Problem problem)
    {
        _options = problem.Options;
        _menu = problem.Menu;
        _start = problem.Start;
        Nodes = new NodePool(problem);
        _tree = new TreeSearch(Nodes, _menu, _options);
        _best = new BestPath(Nodes);
        _beam = _options.BeamShare > 0 ? new Beam(problem, Nodes, _tree.CanGrow) : null;
    }

    public NodePool Nodes { get; }

    public bool IsExhausted => Nodes[NodePool.Root].IsExhausted;

    public void Reset()
    {
        Nodes.Reset(_start);
        _beam?.Clear();
        _best.Leaf = NodePool.Root;
        _underWay = 0;
        _opened = 0;
    }

    public Outset Begin(Simulation simulation, ref SplitMix random)
    {
        bool isOpening = _opened < _menu.OpeningCount, isBeam = !isOpening && _beam is not null && random.NextDouble() < _options.BeamShare;
        int node = !MakeRoom() ? Node.None : isOpening ? NodePool.Root : _tree.Descend(PickStart(isBeam, ref random));
        if (node == Node.None)
        {
            return Outset.Blocked;
        }

        if (Nodes[node].IsLeaf)
        {
            _tree.Visit(node, simulation.Choices);
            _tree.BackUp(node, Nodes[node].BestReturn);
            return Outset.Known;
        }

        int depth = Nodes[node].Depth;
        simulation.Node = Nodes.AddChild(node, isOpening ? _menu.ChoiceAt(0, _opened) : _tree.PickUntried(node, ref random));
        _tree.Visit(simulation.Node, simulation.Choices);
        if (isOpening)
        {
            simulation.BeginOpening(_opened++, random.NextInt64());
        }
        else
        {
            bool rejoins = !isBeam && _options.RejoinShare > 0 && random.NextDouble() < _options.RejoinShare;
            int scripted = rejoins ? _best.ScriptBelow(depth + 1, simulation.Choices) : depth + 1;
            simulation.Begin(depth, Nodes.Point(node), Nodes[node].Earned, Nodes[node].Weight, scripted, random.NextInt64());
            simulation.StopDepth = isBeam ? depth + _options.BeamReach : int.MaxValue;
        }

        _underWay++;
        return Outset.Begun;
    }

    public void End(Simulation simulation, bool isBest)
    {
        int last = _tree.Add(simulation);
        double bonus = simulation.IsComplete ? _options.CompletionBonus * _options.Horizon : 0;
        _tree.BackUp(last, double.IsNaN(simulation.Earned) ? 0 : (simulation.Earned + bonus) / _options.BranchLength);
        for (int node = simulation.Node; _beam is not null && node != Node.None && !Nodes[node].IsLeaf; node = Nodes[node].FirstChild)
        {
            _beam.Offer(node);
        }

        if (Nodes[last].IsLeaf && _options.Backup == Backup.Best)
        {
            MarkExhausted(last);
        }

        _best.Leaf = isBest ? last : _best.Leaf;
        _underWay--;
    }

    private int PickStart(bool isBeam, ref SplitMix random) => isBeam ? _beam!.Pick(ref random)
        : random.NextDouble() < _options.RefineShare ? _best.Pick(ref random)
        : NodePool.Root;

    /// <summary>When the pool is full, waits for the simulations under way, and starts again from the best path alone.</summary>
    private bool MakeRoom()
    {
        if (Nodes.Free < _options.Depth && _underWay == 0)
        {
            _best.Leaf = Nodes.KeepOnlyPathTo(_best.Leaf);
            _beam?.Clear();
        }

        return Nodes.Free >= (_underWay + 1L) * _options.Depth;
    }

    private void MarkExhausted(int leaf)
    {
        Nodes[leaf].IsExhausted = true;
        for (int at = Nodes[leaf].Parent; at != Node.None && !_menu.IsEndless && !_tree.CanGrow(at); at = Nodes[at].Parent)
        {
            for (int child = Nodes[at].FirstChild; child != Node.None; child = Nodes[child].NextSibling)
            {
                if (!Nodes[child].IsExhausted)
                {
                    return;
                }
            }

            Nodes[at].IsExhausted = true;
        }
    }
}
