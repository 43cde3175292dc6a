using Serilog.Core;
using Sets.Robots.Tracked;
using Sets.Ros;
using Sets.Ros.NavMsgs;
using Sets.Ros.SetsMsgs;

namespace Sets.Onboard.Tests.Injection;

/// <summary>
/// One closed loop, which a seed decides whole: the robot, its hazards, the faults on its inputs, and hazards that appear on its plan.
/// The faults end well before the run does, and by then the node must have all its inputs again.
/// </summary>
internal sealed class FaultRun : IDisposable
{
    private readonly Random _random;
    private readonly MemoryBus _bus = new();
    private readonly NodeSetup _setup;
    private readonly PlannerNode _node;
    private readonly SimWorld _world;
    private readonly SimulatedRobot _robot;
    private readonly Surroundings _surroundings;
    private Timeline _plans = Timeline.Empty;
    private readonly ContactJudge _judge;
    private readonly Ball[] _discs;

    /// <param name="sabotage">Stands between the node and its bus, to show that the audit notices a node that is wrong.</param>
    public FaultRun(int seed, Func<ITransport, ITransport>? sabotage = null)
    {
        Scenario = Scenario.Of(seed);
        _random = new Random(seed);
        Ball[] discs = _discs = [.. Scenario.Robot == "double_integrator" ? DrawDiscs() : []];
        _setup =
            NodeRig.SetUp(Scenario.Robot, [.. Scenario.Parameters, $"sim.seed:={seed}", $"planner.seed:={seed}", .. DrawParameters(discs)]);
        _setup.Wrap = sabotage ?? _setup.Wrap;
        _bus.Clock.Set(LockStep.Origin);
        _node = new PlannerNode(_setup, _bus.Connect, realTime: false);
        Network = new FaultyNetwork(_bus, _random);
        var peer = new RosNode(new ParameterSet(new NodeName("robot")), [], Network, Logger.None);
        _surroundings = new Surroundings(Scenario, peer, _random);
        _world = new SimWorld(peer, _setup.Robot, isIdeal: false);
        _robot = _setup.Robot is TrackedRobot tracked && _random.Next(2) == 0
            ? new CommandedVehicle(tracked, _world)
            : _world.CreateRobot();
        Audit = new Audit(Scenario, peer, _setup.Robot.Loop.Beat + _robot.Step);
        Audit.Know(discs);
        LoopSettings loop = _setup.Robot.Loop;
        double latency = Math.Max(loop.Latency, _setup.Robot.Sim.Latency) + _robot.Step;
        _judge = new ContactJudge(Scenario.Body, Physics.Of(Scenario.Robot, _setup.Parameters), latency, loop.Beat);
        _judge.Hear(discs, LockStep.Origin, []);
        Network.Delivered += Note;
        peer.Subscribe<Plan>($"{Scenario.Robot}/plan", Qos.Default, message =>
        {
            Trajectory plan = PlanMessages.FromPlan(message)!.ShiftedBy(-Network.Offset);
            _world.Delay(() => _plans = _plans.With(plan));
        });
        Network.Episodes.AddRange(Enumerable.Range(0, 4 + _random.Next(6)).Select(_ => DrawEpisode()));
    }

    public Scenario Scenario { get; }

    public FaultyNetwork Network { get; }

    public Audit Audit { get; }

    /// <summary>The hazards that were put on a plan under way.</summary>
    public int Surprises { get; private set; }

    /// <summary>The true robot's first contact with each hazard that it touched.</summary>
    public List<Verdict> Contacts { get; } = [];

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
            Place[] bodies = Bodies(_robot.Row());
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
            CheckContacts(bodies, now);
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

    private Place[] Bodies(double[] state) =>
    [
        .. _setup.Robot.Bodies.Select((_, body) => _setup.Robot.Describe(body, state).Pose)
            .Select(pose => Place.Of(pose.Position.X, pose.Position.Y, pose.Position.Z, pose.Orientation)),
    ];

    private IEnumerable<(RosTime, Place[])> Course(Trajectory? plan) => plan is null ? []
        : Enumerable.Range(0, 4 * plan.Steps).Select(k => plan.Start + (k * plan.TimeStep / 4))
            .Select(at => (at, Bodies(plan.StateAt(at))));

    private void Note(Delivery delivery)
    {
        Audit.Note(delivery);
        if (delivery is { Message: OccupancyGrid, IsSpoilt: false })
        {
            Hazard[] shown = [.. _surroundings.Boxes.Where(box => box.Since <= delivery.Sent).Select(box => box.Box)];
            Audit.Know(shown);
            _judge.Hear(shown, _world.Now, Course(_plans.Latest));
        }
        else if (delivery.Message is ObstacleArray list)
        {
            // A good entry is word of its obstacle, whatever is wrong with another.
            Hazard[] told = [.. _surroundings.Balls.Where((_, i) => i < list.Obstacles.Length && Fields.IsSane(list.Obstacles[i]))];
            _judge.Hear(told, _world.Now, Course(_plans.Latest));
        }
    }

    private void CheckContacts(Place[] bodies, RosTime now)
    {
        Hazard[] hazards = [.. _surroundings.Boxes.Select(box => box.Box), .. _surroundings.Balls, .. _discs];
        foreach (Verdict verdict in _judge.Watch(now, _robot.Row(), bodies, hazards))
        {
            Contacts.Add(verdict with { Account = $"{verdict.Account}. The status: {Audit.Status.Reason}" });
            Audit.Require(verdict.IsPastAnyStop, "the robot has hit a hazard that it could have stopped for");
        }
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
