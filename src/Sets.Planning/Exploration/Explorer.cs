namespace Sets.Planning.Exploration;

/// <summary>
/// A second tree, grown by short rollouts. <see cref="Coverage"/> and <see cref="Sweep"/> choose where, and the <see cref="Bandit"/>
/// how. From the most hopeful nodes the robot's stop is run to the horizon, which makes them plans.
/// </summary>
internal sealed class Explorer : ISearchStrategy
{
    /// <summary>The arms of rollouts that the bandit did not choose.</summary>
    private const int Opening = -1, Finishing = -2;

    /// <summary>The share of the work that runs the stop to the horizon.</summary>
    private const double FinishingShare = 0.15;

    /// <summary>The sweep's share of the picks, and the share of coverage's that go by nearness and not by novelty.</summary>
    private const double SweepShare = 0.7, Greed = 0.6;

    /// <summary>What the bandit is paid for a new cell. For the most promising node of a depth it is 1.</summary>
    private const double Novelty = 0.02;

    /// <summary>A gain of less than this for each step is left to the polisher.</summary>
    private const double Trifle = 0.001;

    private readonly Problem _problem;
    private readonly Simulation _best;
    private readonly Cells _cells;
    private readonly Coverage? _coverage;
    private readonly Sweep? _sweep;
    private readonly Bandit _bandit;
    private readonly PriorityQueue<int, double> _hopeful = new(1 << 14);
    private readonly NodePool _nodes;
    private readonly int _depths;
    private long _work, _finishingWork;
    private int _underWay, _opened, _front;
    private double _richestEnd, _nearest;

    /// <param name="problem">The problem.</param>
    /// <param name="best">The best path of either tree.</param>
    public Explorer(Problem problem, Simulation best)
    {
        PlannerOptions options = problem.Options;
        _problem = problem;
        _best = best;
        _depths = options.Depth;
        _nodes = new NodePool(problem);
        _cells = new Cells(problem.Model, problem.Guide);
        _coverage = options.Without.HasFlag(SearchParts.Coverage) ? null : new Coverage(_cells, _nodes.Capacity);
        _sweep = options.Without.HasFlag(SearchParts.Sweep) ? null : new Sweep(_cells, _nodes.Capacity, _depths);
        _bandit = new Bandit(problem);
    }

    public NodePool Nodes => _nodes;

    public bool IsExhausted => false;

    public bool CountsRollouts => false;

    /// <summary>The steps of the soonest arrival that any part has found. No path is grown beyond them.</summary>
    public int Soonest { get; set; }

    private int Bound => Math.Min((SoonestOfAll / _problem.BranchLength) + 1, _depths);

    private int SoonestOfAll => _best.HasArrived ? Math.Min(Soonest, _best.Step) : Soonest;

    public void Reset()
    {
        _cells.Measure();
        _bandit.Reset();
        _underWay = 0;
        _work = 0;
        _finishingWork = 0;
        Soonest = _problem.Options.Horizon;
        StartAgain();
    }

    public Outset Begin(Simulation simulation, ref SplitMix random)
    {
        if (_nodes.Free < _depths && _underWay == 0)
        {
            StartAgain();
        }

        if (_nodes.Free < (_underWay + 1L) * _depths)
        {
            return Outset.Blocked;
        }

        _underWay++;
        if (_opened < 2)
        {
            Open(simulation, _opened++ == 0, ref random);
        }
        else if (_finishingWork < FinishingShare * _work && SoonestOfAll == _problem.Options.Horizon)
        {
            Finish(simulation, ref random);
        }
        else
        {
            int node = PickNode(ref random);
            (simulation.Arm, int choice, int length) = _bandit.Pull(ref random);
            int end = Math.Min(_nodes[node].Depth + length, _depths);
            simulation.Choices.AsSpan(_nodes[node].Depth..end).Fill(choice);
            BeginAt(node, end, simulation, ref random);
        }

        return Outset.Begun;
    }

    public void Appraise(Simulation simulation)
    {
        for (int depth = simulation.FirstDepth + 1; depth <= LastOf(simulation); depth++)
        {
            simulation.Prospects[depth] =
                Prospect.Of(_problem, simulation.PointAt(depth), depth, simulation.EarnedAt(depth), simulation.WeightAt(depth));
        }
    }

    public void End(Simulation simulation, bool isBest)
    {
        double gain = Add(simulation);
        _underWay--;
        _work += simulation.Work;
        _finishingWork += simulation.Arm == Finishing ? simulation.Work - simulation.Booked : 0;
        if (simulation.Arm >= 0)
        {
            _bandit.Pay(simulation.Arm, gain, simulation.Work);
        }
    }

    /// <summary>
    /// Writes the path to a node that is near a goal, for the optimiser to go on from. Once a plan has arrived, most are to nodes that were
    /// seldom tried, since a shorter plan may go another way.
    /// </summary>
    public void DrawFront(Simulation path, ref SplitMix random)
    {
        int node = _front;
        if (random.Next(3) > 0 || _front == NodePool.Root)
        {
            node = PickNode(ref random, greed: Soonest < _problem.Options.Horizon ? 0.3 : 1);
        }
        else
        {
            _front = NodePool.Root;
            _nearest = double.NegativeInfinity;
        }

        _nodes.CopyPathTo(node, path);
        path.Begin(_nodes[node].Depth, _nodes.Point(node), 0, 1, int.MaxValue, 0);
    }

    private void StartAgain()
    {
        _nodes.Reset(_problem.Start);
        _coverage?.Clear();
        _sweep?.Clear();
        _hopeful.Clear();
        _opened = 0;
        _front = NodePool.Root;
        _richestEnd = _nearest = double.NegativeInfinity;
        Enter(NodePool.Root, 0, Prospect.Of(_problem, _problem.Start, 0, 0, 1));
    }

    /// <summary>The guess and then the stop; and the best path so far, so that a tree that starts again has it.</summary>
    private void Open(Simulation simulation, bool isGuess, ref SplitMix random)
    {
        int length = _problem.BranchLength, given = ((isGuess ? _problem.Guess.Steps : _best.Step) + length - 1) / length;
        for (int depth = 0; depth < _depths; depth++)
        {
            simulation.Choices[depth] = depth >= given ? Stop(ref random)
                : isGuess ? Branch.Draw(BranchKind.Follow, 2, ref random)
                : _best.Choices[depth];
        }

        simulation.Arm = Opening;
        BeginAt(NodePool.Root, _depths, simulation, ref random);
    }

    /// <summary>From the most hopeful node that is not yet tried; or from any, after a branch more.</summary>
    private void Finish(Simulation simulation, ref SplitMix random)
    {
        bool isHopeful = random.Next(4) > 0 && _hopeful.TryPeek(out _, out double doubt) && (!_best.IsComplete || -doubt > _best.Earned);
        int node = isHopeful ? _hopeful.Dequeue() : PickNode(ref random, greed: 1), depth = _nodes[node].Depth;
        simulation.Choices.AsSpan(depth).Fill(Stop(ref random));
        if (!isHopeful)
        {
            (_, int choice, int length) = _bandit.Pull(ref random);
            simulation.Choices.AsSpan(depth..Math.Min(depth + length, _depths)).Fill(choice);
        }

        simulation.Arm = Finishing;
        BeginAt(node, _depths, simulation, ref random);

        // It is booked now, or every lane would be given one before the first came back.
        _finishingWork += simulation.Booked = _problem.Options.Horizon - simulation.Step;
    }

    private int Stop(ref SplitMix random) => _problem.Menu.Stop ?? Branch.Draw(BranchKind.Rest, 2, ref random);

    private void BeginAt(int node, int end, Simulation simulation, ref SplitMix random)
    {
        simulation.Node = node;
        simulation.Begin(_nodes[node].Depth, _nodes.Point(node), _nodes[node].Earned, _nodes[node].Weight, end, random.NextInt64());
        simulation.StopDepth = end;

        // An end that has not been seen yet may be richer, and it is the rollouts to the horizon that find one.
        simulation.SureFloor = FloorFor(simulation.Arm == Opening ? double.PositiveInfinity : _problem.Guide.MostAtEnd);
        simulation.Floor = simulation.Arm is Opening or Finishing ? simulation.SureFloor : FloorFor(_richestEnd);
    }

    private int PickNode(ref SplitMix random, double greed = Greed)
    {
        for (int tries = 8; tries > 0; tries--)
        {
            bool sweeps = _coverage is null || (_sweep is not null && random.NextDouble() < SweepShare);
            int node = sweeps ? _sweep!.Pick(Bound, ref random) : _coverage!.Pick(random.NextDouble() < greed, ref random);
            if (_nodes[node].Depth < Bound && !IsOutdone(_nodes[node].Ceiling))
            {
                return node;
            }
        }

        return NodePool.Root;
    }

    /// <summary>Whether a node could not beat the best plan, even with the richest end that has been seen.</summary>
    private bool IsOutdone(double ceiling) => ceiling < FloorFor(_richestEnd);

    /// <summary>What the steps of a plan with this end must earn, to be worth having.</summary>
    private double FloorFor(double end) => _best.IsComplete && !_problem.Guide.Compass.CanArrive
        ? _best.Earned + (Trifle * _problem.Options.Horizon) - end
        : double.NegativeInfinity;

    /// <summary>The depth of the last point of a rollout that may be grown from.</summary>
    private static int LastOf(Simulation rollout) => rollout.IsCutShort ? rollout.Depth + 1 : rollout.Depth;

    /// <summary>Gives nodes to a rollout's branches, as far as the last that is kept.</summary>
    /// <returns>What they gained.</returns>
    private double Add(Simulation rollout)
    {
        int last = Math.Min(LastOf(rollout), Bound - 1);
        int before = _nodes.Count, needed = before;
        double gain = 0;
        for (int depth = rollout.FirstDepth + 1, node = rollout.Node; depth <= last; depth++)
        {
            node = _nodes.AddLoose(node, rollout.Choices[depth - 1]);
            rollout.PointAt(depth).CopyTo(_nodes.Point(node));
            (_nodes[node].Earned, _nodes[node].Weight) = (rollout.EarnedAt(depth), rollout.WeightAt(depth));
            if (Enter(node, depth, rollout.Prospects[depth]) is > 0 and var gained)
            {
                gain += gained;
                needed = _nodes.Count;
            }
        }

        _nodes.Truncate(needed);
        rollout.PlannedSteps = (needed - before) * _problem.BranchLength;
        return gain;
    }

    /// <returns>More for a node of high rank than for one that is only new; 0 if it is not kept.</returns>
    private double Enter(int node, int depth, in Prospect prospect)
    {
        ReadOnlySpan<double> point = _nodes.Point(node);
        _nodes[node].Ceiling = prospect.Ceiling;
        _richestEnd = double.MaxNumber(_richestEnd, prospect.End);
        if (!double.IsFinite(prospect.Hope) || IsOutdone(prospect.Ceiling))
        {
            return 0;
        }

        int rung = _sweep?.Offer(node, depth, point, prospect) ?? -1;
        double gain = (_coverage?.Offer(node, point, prospect) == true ? Novelty : 0) + (rung < 0 ? 0 : 1.0 / (1 + rung));
        if (gain > 0 && prospect.Nearness > _nearest)
        {
            _front = node;
            _nearest = prospect.Nearness;
        }

        if (gain > 0 && (!_best.IsComplete || prospect.Hope > _best.Earned))
        {
            if (_hopeful.Count == _hopeful.Capacity)
            {
                _hopeful.Clear();
            }

            _hopeful.Enqueue(node, -prospect.Hope);
        }

        return gain;
    }
}
