using Serilog.Core;
using Sets.Nodes.Hosting;
using Sets.Nodes.Loop;
using Sets.Nodes.Outputs;
using Sets.Nodes.Simulation;
using Sets.Nodes.Tracked;
using Sets.Ros;
using Sets.Ros.NavMsgs;
using Sets.Ros.SetsMsgs;

namespace Sets.Nodes.Tests.Injection;

/// <summary>
/// One closed loop, which a seed decides whole: the robot, its hazards, the faults on its inputs, and hazards that appear on its plan.
/// The faults end well before the run does, and by then the node must have all its inputs again.
/// </summary>
internal sealed class FaultRun : IDisposable
{
    /// <summary>
    /// The tracked vehicle needs this many seconds at its speed to stop: a period, the latencies, and the lag of its tracks.
    /// </summary>
    private const double Braking = 0.4;

    private readonly Random _random;
    private readonly MemoryBus _bus = new();
    private readonly NodeSetup _setup;
    private readonly PlannerNode _node;
    private readonly SimWorld _world;
    private readonly SimulatedRobot _robot;
    private readonly Surroundings _surroundings;
    private readonly Timeline _plans = new();
    private readonly List<Hazard> _avoidable = [];
    private readonly Dictionary<Hazard, RosTime> _known = [];

    /// <param name="sabotage">Stands between the node and its bus, to show that the audit notices a node that is wrong.</param>
    public FaultRun(int seed, Func<ITransport, ITransport>? sabotage = null)
    {
        (Scenario, _random) = (Scenario.Of(seed), new Random(seed));
        Ball[] discs = [.. Scenario.Robot == "double_integrator" ? DrawDiscs() : []];
        _setup =
            NodeRig.SetUp(Scenario.Robot, [.. Scenario.Parameters, $"sim.seed:={seed}", $"planner.seed:={seed}", .. DrawParameters(discs)]);
        _setup.Wrap = sabotage ?? _setup.Wrap;
        _bus.Clock.Set(LockStep.Origin);
        _node = new PlannerNode(_setup, _bus.Connect, realTime: false);
        Network = new FaultyNetwork(_bus, _random);
        var peer = new RosNode(new ParameterSet(new NodeName("robot")), [], Network, Logger.None);
        (_surroundings, _world) = (new Surroundings(Scenario, peer, _random), new SimWorld(peer, _setup.Robot, isIdeal: false));
        _robot = _setup.Robot is TrackedRobot tracked && _random.Next(2) == 0
            ? new CommandedVehicle(tracked, _world)
            : _setup.Robot.Simulate(_world);
        Audit = new Audit(Scenario, peer, _setup.Robot.Loop.Beat + _robot.Step);
        Audit.Know(discs);
        Network.Delivered += Note;
        peer.Subscribe<Plan>($"{Scenario.Robot}/plan", Qos.Default, message =>
        {
            Trajectory plan = PlanMessages.FromPlan(message)!.ShiftedBy(-Network.Offset);
            _world.Delay(() => _plans.Add(plan));
        });
        Network.Episodes.AddRange(Enumerable.Range(0, 4 + _random.Next(6)).Select(_ => DrawEpisode()));
    }

    public Scenario Scenario { get; }

    public FaultyNetwork Network { get; }

    public Audit Audit { get; }

    /// <summary>The hazards that were put on a plan under way.</summary>
    public int Surprises { get; private set; }

    /// <summary>The true robot's first contact with a hazard, in words, or null.</summary>
    public string? Contact { get; private set; }

    public FaultRun Run()
    {
        double[] surprises = [.. Enumerable.Range(0, 3).Select(_ => Scenario.Seconds * (0.1 + (0.7 * _random.NextDouble()))).Order()];
        for (int step = 0; step * _robot.Step < Scenario.Seconds && (step == 0 || !_robot.IsOver); step++)
        {
            RosTime now = Audit.TrueTime = _world.Now = LockStep.Origin + (_world.Elapsed = step * _robot.Step);
            int epoch = _bus.Clock.Epoch;
            if (Network.Begin(now) is var jump and not 0)
            {
                Audit.Jump(jump, hasPassed: epoch == _bus.Clock.Epoch);
            }

            _robot.Sense();
            _world.Flush();
            _robot.Control(_plans.At(now));
            Place[] bodies = Bodies();
            if (step == 0)
            {
                _surroundings.Scatter(now, bodies);
            }
            else if (Surprises < surprises.Length && _world.Elapsed >= surprises[Surprises] && Audit.Ahead.ToArray() is [_, ..] ahead)
            {
                Surprises += _surroundings.Add(ahead[_random.Next(ahead.Length)], now, bodies) ? 1 : 0;
            }

            _surroundings.Sense(now);
            Network.Flush();
            CheckContact(bodies, now);
            _robot.Advance();
            LockStep.RunUntil(now + _robot.Step + Network.Offset, _node, _bus);
            Audit.Check();
        }

        bool blamesInput = Network.Topics.Append("transform").Any(Audit.Status.Reason.Contains);
        Audit.Require(_robot.IsOver || !blamesInput, $"the node has not recovered: {Audit.Status.Reason}");
        return this;
    }

    public void Dispose()
    {
        _node.Dispose();
        _setup.Dispose();
    }

    private static string List(IEnumerable<double> numbers) => $"[{string.Join(',', numbers)}]";

    private Place[] Bodies() => _robot.Row() is var row
        ? [.. _setup.Robot.Bodies.Select((_, body) => _setup.Robot.Describe(body, row).Pose)
            .Select(pose => Place.Of(pose.Position.X, pose.Position.Y, pose.Position.Z, pose.Orientation))]
        : [];

    private void Note(Delivery delivery)
    {
        Audit.Note(delivery);
        if (delivery is { Message: OccupancyGrid, IsSpoilt: false })
        {
            Hazard[] shown = [.. _surroundings.Boxes.Where(box => box.Since <= delivery.Sent).Select(box => box.Box)];
            _avoidable.AddRange(shown.Skip(Audit.Mapped.Count).Where(hazard => Scenario.IsTracked && CanStopFor(hazard)));
            Audit.Know(shown);
        }

        foreach (Hazard hazard in Audit.Mapped.Concat(_surroundings.Balls.Take(Audit.KnownBalls)))
        {
            _known.TryAdd(hazard, _world.Now);
        }
    }

    private bool CanStopFor(Hazard hazard) => _robot.Row() is [_, _, _, double speed, double turn, ..]
        && hazard.Gap(Scenario.Body, Bodies()[0], default)
            > 0.01 + (Braking * (Math.Abs(speed) + (Scenario.Body.HalfLength * Math.Abs(turn))));

    private void CheckContact(Place[] bodies, RosTime now)
    {
        bool IsTouched(Hazard hazard) => Array.Exists(bodies, body => hazard.Gap(Scenario.Body, body, now) < 0);
        if (Contact is null
            && _surroundings.Boxes.Select(box => box.Box).Concat<Hazard>(_surroundings.Balls).FirstOrDefault(IsTouched) is { } hit)
        {
            string warning = _known.TryGetValue(hit, out RosTime since) ? $"known for {now - since:F2} s" : "of which no word had arrived";
            Contact = $"at {now}, a {hit.GetType().Name} {warning}. The status: {Audit.Status.Reason}";
        }

        Audit.Require(!_avoidable.Exists(IsTouched), "the vehicle has hit a mapped hazard");
    }

    private double Between(double least, double most) => least + ((most - least) * _random.NextDouble());

    private IEnumerable<Ball> DrawDiscs() => Enumerable.Range(0, Scenario.Hazards.Count)
        .Select(_ => new Ball(new(Between(-2, 2), Between(-2, 2), 0, 0), Between(0.1, Scenario.Hazards.Size)))
        .Where(disc => disc.Gap(default, new(-2, -1, 0, 0), default) > Scenario.Hazards.Berth);

    private IEnumerable<string> DrawParameters(Ball[] discs) =>
    [
        .. Scenario.Area is null ? [] : (string[])[$"hazards.timeout:={_random.Next(2)}"],
        .. Scenario.ObstacleSpeed is null ? [] : (string[])[$"obstacles.timeout:={_random.Next(2)}"],
        .. discs.Length == 0 ? [] : (string[])[$"world.discs:={List(discs.SelectMany(d => new[] { d.Centre.X, d.Centre.Y, d.Radius }))}"],
        .. Scenario.IsTracked ? (string[])[$"sim.route:={List(Enumerable.Range(0, 12).Select(_ => Between(-7, 7)))}"] : [],
    ];

    private Episode DrawEpisode()
    {
        double Scale(double least, double most) => Math.Exp(Between(Math.Log(least), Math.Log(most)));
        var fault = (Fault)_random.Next(Enum.GetValues<Fault>().Length);
        string[] topics = [.. Network.Topics];
        RosTime last = LockStep.Origin + (Scenario.Seconds - 3.5), from = last - Between(0, Scenario.Seconds - 3.6);
        RosTime to = new[] { from + Scale(0.2, Scenario.Seconds / 2), last }.Min();
        string? topic = _random.Next(3) == 0 ? null : topics[_random.Next(topics.Length)];
        return new Episode(fault, topic, from, fault == Fault.ClockJump ? from : to,
            fault switch
            {
                Fault.Dropped or Fault.NotANumber => Math.Min(Between(0.2, 1.4), 1),
                Fault.ClockJump => Math.Round(Scale(0.01, 100), 3) * (_random.Next(2) == 0 ? 1 : -1),
                _ => Scale(0.03, 1.5),
            });
    }
}
