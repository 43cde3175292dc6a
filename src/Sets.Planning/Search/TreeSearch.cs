namespace Sets.Planning.Search;

/// <summary>
/// The first half of Algorithm 1: descend by the polynomial bonus to a node with an untried branch, roll out from there to the horizon,
/// add every branch of the rollout to the tree, and back its return up. Returns are counted from the root, in branches of full reward.
/// </summary>
/// <remarks>In the paper every descent starts at the root. Here some may start on the best path, or at a node of the beam.</remarks>
internal sealed class TreeSearch : ISearchStrategy
{
    private readonly PlannerOptions _options;
    private readonly BranchMenu _menu;
    private readonly double[] _start;
    private readonly Beam? _beam;
    private int _bestLeaf, _underWay;

    public TreeSearch(Problem problem)
    {
        (_options, _menu, _start) = (problem.Options, problem.Menu, problem.Start);
        Nodes = new NodePool(_options.MaxNodes, _start.Length, _options.Depth);
        _beam = _options.BeamShare > 0 ? new Beam(problem, Nodes, CanGrow) : null;
    }

    public NodePool Nodes { get; }

    public bool IsExhausted => Nodes[NodePool.Root].IsExhausted;

    public void Reset()
    {
        Nodes.Reset(_start);
        _beam?.Clear();
        (_bestLeaf, _underWay) = (NodePool.Root, 0);
    }

    public Outset Begin(Simulation simulation, long index, ref SplitMix random)
    {
        bool isOpening = index < _menu.OpeningCount, isBeam = !isOpening && _beam is not null && random.NextDouble() < _options.BeamShare;
        int node = !MakeRoom() ? Node.None : isOpening ? NodePool.Root : Descend(isBeam ? _beam!.Pick(ref random) : PickStart(ref random));
        if (node == Node.None)
        {
            return Outset.Blocked;
        }

        if (Nodes[node].IsLeaf)
        {
            Visit(node, simulation);
            BackUp(node, Nodes[node].BestReturn);
            return Outset.Known;
        }

        int depth = Nodes[node].Depth;
        simulation.Node = Nodes.AddChild(node, isOpening ? _menu.ChoiceAt(0, (int)index) : PickUntried(node, ref random));
        Visit(simulation.Node, simulation);
        if (isOpening)
        {
            simulation.BeginOpening((int)index, random.NextInt64());
        }
        else
        {
            bool rejoins = !isBeam && _options.RejoinShare > 0 && random.NextDouble() < _options.RejoinShare;
            int scripted = rejoins ? ScriptBestPathBelow(depth + 1, simulation) : depth + 1;
            simulation.Begin(depth, Nodes.Point(node), Nodes[node].Earned, Nodes[node].Weight, scripted, random.NextInt64());
            simulation.StopDepth = isBeam ? depth + _options.BeamReach : int.MaxValue;
        }

        _underWay++;
        return Outset.Begun;
    }

    public void End(Simulation simulation, bool isBest)
    {
        int node = simulation.Node;
        for (int depth = simulation.FirstDepth + 1; ; depth++)
        {
            simulation.PointAt(depth).CopyTo(Nodes.Point(node));
            (Nodes[node].Earned, Nodes[node].Weight, Nodes[node].Visits) = (simulation.EarnedAt(depth), simulation.WeightAt(depth), 1);
            if (depth > simulation.Depth)
            {
                break;
            }

            _beam?.Offer(node);
            node = Nodes.AddChild(node, simulation.Choices[depth]);
        }

        Nodes[node].IsLeaf = !simulation.IsCutShort;
        double bonus = simulation.IsComplete ? _options.CompletionBonus * _options.Horizon : 0;
        BackUp(node, double.IsNaN(simulation.Earned) ? 0 : (simulation.Earned + bonus) / _options.BranchLength);
        if (simulation.IsCutShort)
        {
            _beam!.Offer(node);
        }
        else if (_options.Backup == Backup.Best)
        {
            MarkExhausted(node);
        }

        _bestLeaf = isBest ? node : _bestLeaf;
        _underWay--;
    }

    /// <summary>Gives a path the points where its branches start, from the root to the parent of <paramref name="node"/>.</summary>
    public void CopyPointsAbove(int node, Simulation path)
    {
        for (int at = Nodes[node].Parent; at != Node.None; at = Nodes[at].Parent)
        {
            Nodes.Point(at).CopyTo(path.PointAt(Nodes[at].Depth));
        }
    }

    /// <summary>When the pool is full, waits for the simulations under way, and starts again from the best path alone.</summary>
    private bool MakeRoom()
    {
        if (Nodes.Free < _options.Depth && _underWay == 0)
        {
            _bestLeaf = Nodes.KeepOnlyPathTo(_bestLeaf);
            _beam?.Clear();
        }

        return Nodes.Free >= (_underWay + 1L) * _options.Depth;
    }

    private int PickStart(ref SplitMix random)
    {
        if (random.NextDouble() >= _options.RefineShare)
        {
            return NodePool.Root;
        }

        int node = _bestLeaf, depth = random.Next(Nodes[node].Depth);
        while (node != NodePool.Root && (Nodes[node].Depth > depth || Nodes[node].IsExhausted))
        {
            node = Nodes[node].Parent;
        }

        return node;
    }

    private int Descend(int node)
    {
        while (node != Node.None && !Nodes[node].IsLeaf && !CanGrow(node))
        {
            int child = BestChild(node);
            if (child == Node.None && _menu.IsEndless)
            {
                // With every child spent, the visits that would widen this node could never come.
                break;
            }

            node = child;
        }

        return node;
    }

    /// <summary>Random branches are added by progressive widening.</summary>
    private bool CanGrow(int node)
    {
        int beyond = Nodes[node].ChildCount - _menu.Count(Nodes[node].Depth);
        return beyond < 0 || (_menu.IsEndless && (beyond <= 1 || beyond < Math.Pow(Nodes[node].Visits + 1, _options.WideningExponent)));
    }

    /// <summary>The child of greatest V + c₁·√T(parent)/T(child).</summary>
    private int BestChild(int parent)
    {
        double bonus = _options.Exploration * Math.Sqrt(Nodes[parent].Visits), highest = double.NegativeInfinity;
        int best = Node.None;
        for (int child = Nodes[parent].FirstChild; child != Node.None; child = Nodes[child].NextSibling)
        {
            ref Node node = ref Nodes[child];
            double score = (_options.Backup == Backup.Best ? node.BestReturn : node.ReturnSum / node.Returns) + (bonus / node.Visits);
            if (score > highest && !node.IsPending && !node.IsExhausted)
            {
                (best, highest) = (child, score);
            }
        }

        return best;
    }

    private int PickUntried(int node, ref SplitMix random)
    {
        int choice;
        do
        {
            choice = _menu.Draw(Nodes[node].Depth, ref random);
        }
        while (Nodes.HasChild(node, choice));
        return choice;
    }

    /// <summary>Counts a visit along the path to <paramref name="node"/>, and gives the simulation that path's choices.</summary>
    private void Visit(int node, Simulation simulation)
    {
        for (; node != NodePool.Root; node = Nodes[node].Parent)
        {
            Nodes[node].Visits++;
            simulation.Choices[Nodes[node].Depth - 1] = Nodes[node].Choice;
        }

        Nodes[NodePool.Root].Visits++;
    }

    /// <summary>Gives the simulation the best path's choices from <paramref name="depth"/> on, and returns where its script ends.</summary>
    private int ScriptBestPathBelow(int depth, Simulation simulation)
    {
        for (int node = _bestLeaf; Nodes[node].Depth > depth; node = Nodes[node].Parent)
        {
            simulation.Choices[Nodes[node].Depth - 1] = Nodes[node].Choice;
        }

        return Math.Max(depth, Nodes[_bestLeaf].Depth);
    }

    private void BackUp(int leaf, double value)
    {
        for (int at = leaf; at != Node.None; at = Nodes[at].Parent)
        {
            ref Node node = ref Nodes[at];
            (node.Returns, node.ReturnSum, node.BestReturn) = (node.Returns + 1, node.ReturnSum + value, Math.Max(node.BestReturn, value));
        }
    }

    private void MarkExhausted(int leaf)
    {
        Nodes[leaf].IsExhausted = true;
        for (int at = Nodes[leaf].Parent; at != Node.None && !_menu.IsEndless && !CanGrow(at); at = Nodes[at].Parent)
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
