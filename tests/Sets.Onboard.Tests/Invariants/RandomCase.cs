using Sets.Ros;
using Sets.Ros.GeometryMsgs;
using Sets.Ros.NavMsgs;
using Sets.Ros.SetsMsgs;

namespace Sets.Onboard.Tests.Invariants;

internal enum Outset
{
    Clear,
    InMargin,
    InContact,
    OnUnknown,
    Anywhere,
}

/// <summary>
/// The tracked vehicle's node in closed loop, through its topics, for 3 s: a random map, base, start and driver. Searches come late in
/// bursts, and some are shown a blank map and a wild driver, so that only the gate knows better. Then the node dies, and the base brakes.
/// </summary>
internal sealed class RandomCase
{
    private const int Beats = 30;
    private const double Beat = 0.1, Lead = 0.06, Latency = 0.02, DriverTimeout = 0.5;

    private readonly Random _random;
    private readonly Ground _ground;
    private readonly Machine _machine;
    private readonly Judge _judge;
    private readonly bool _unknownIsHazard;
    private Command _inForce;

    public RandomCase(int seed)
    {
        _random = new Random(seed);
        _ground = new Ground(_random);
        _machine = new Machine(_random);
        _unknownIsHazard = _random.Next(8) > 0;
        _machine.Motion = DrawStart(_random.Pick(Enum.GetValues<Outset>()));
        _judge = new Judge(_ground, _machine, _unknownIsHazard);
        Outset = _judge.IsInContact ? Outset.InContact : _judge.IsOnUnknown ? Outset.OnUnknown
            : Hazards(_machine.Motion, -Judge.Near).Any() ? Outset.InMargin : Outset.Clear;
    }

    public Outset Outset { get; }

    public double Travelled { get; private set; }

    public bool HasEscaped => Outset is Outset.InContact or Outset.OnUnknown && !_judge.IsInContact && !_judge.IsOnUnknown;

    public long MissedDeadlines { get; private set; }

    /// <summary>The first invariant that was broken, if any.</summary>
    /// <param name="isAssisted">False gives the base the driver's own commands.</param>
    public string? Run(bool isAssisted = true)
    {
        using var rig = new NodeRig("tracked_vehicle",
        [
            .. _machine.Parameters, $"hazards.unknown_is_hazard:={_unknownIsHazard}", $"planner.horizon:={_random.Pick(4, 8, 16)}",
            $"planner.max_simulations:={_random.Pick(8, 16)}", "planner.max_nodes:=1000", $"planner.seed:={_random.Next()}",
        ]);
        List<Twist> commands = rig.Listen<Twist>("cmd_vel");
        Publisher<Odometry> odometry = rig.Peer.Advertise<Odometry>("odom", Qos.SensorData);
        Publisher<Twist> teleop = rig.Peer.Advertise<Twist>("cmd_vel_teleop", Qos.Default);
        Publisher<OccupancyGrid> map = rig.Peer.Advertise<OccupancyGrid>("hazard_map", Qos.Latched);
        rig.Send("adaptation", new Adaptation(rig.Header(), ["a1", "a2", "a3", "a4"], _machine.Gains));
        map.Publish(_ground.ToMessage(rig.Header(), isBlank: false));
        Command? driver = DrawCommand();
        Command heard = default;
        RosTime heardAt = rig.Now;
        double lateShare = _random.Pick(0, 0.3, 0.9), misledShare = _random.Pick(0, 0, 0.3);
        for (int beat = 0; beat < Beats; beat++)
        {
            bool isMisled = driver is not null && _random.NextDouble() < misledShare;
            if (_random.Next(4) == 0)
            {
                rig.Searches.Hold(_random.NextDouble() < lateShare);
            }

            Tell(isMisled ? DrawCommand() : driver, isMisled, isBlank: true);
            LockStep.RunUntil(rig.Now + Lead, rig.Node, rig.Bus);
            Move(Lead);

            driver = _random.Next(8) > 0 ? driver : isMisled || _random.Next(8) > 0 ? DrawCommand() : null;
            Tell(driver, isMisled, isBlank: false);
            LockStep.RunUntil(rig.Now + (Beat - Lead), rig.Node, rig.Bus);
            Command asked = rig.Now - heardAt - (Beat - Lead) > DriverTimeout + 1e-6 ? default : heard;
            Command command = isAssisted ? new(commands[^1].Linear.X, commands[^1].Angular.Z) : asked;
            _judge.Require(commands.Count == beat + 1, "a beat has no command");
            _judge.Require(!rig.Status.Reason.Contains("error") && !rig.Status.Reason.Contains("failed"), rig.Status.Reason);
            _judge.Hear(isAssisted ? command : default, asked, Beat);
            foreach (double[] state in rig.Plans is [.., { Source: not Plan.SOURCE_STOP } plan] ? plan.States.Chunk(5).Skip(1) : [])
            {
                _judge.Planned(new(state[0], state[1], state[2], state[3], state[4]));
            }

            Move(Latency);
            _inForce = command;
            Move(Beat - Lead - Latency);
        }

        MissedDeadlines = (long)rig.Status.MissedDeadlines;
        Move(Lead + Latency);
        while (_inForce != default || Math.Abs(_machine.Motion.Speed) + Math.Abs(_machine.Motion.Turn) > 1e-3)
        {
            _inForce = _machine.Ramp(_inForce, default, Beat);
            Move(Beat);
        }

        _judge.Finish();
        return _judge.Verdict;

        void Tell(Command? command, bool sendsMap, bool isBlank)
        {
            Motion m = _machine.Motion;
            odometry.Publish(new Odometry
            {
                Header = rig.Header(),
                Pose = new() { Pose = new(new(m.X, m.Y, 0), new(0, 0, Math.Sin(m.Yaw / 2), Math.Cos(m.Yaw / 2))) },
                Twist = new() { Twist = new(new(m.Speed, 0, 0), new(0, 0, m.Turn)) },
            });
            if (command is { } sent)
            {
                teleop.Publish(new Twist(new(sent.Speed, 0, 0), new(0, 0, sent.Turn)));
                heard = sent;
                heardAt = rig.Now;
            }

            if (sendsMap)
            {
                map.Publish(_ground.ToMessage(rig.Header(), isBlank));
            }
        }
    }

    /// <summary>Judged every 20 ms.</summary>
    private void Move(double seconds)
    {
        for (int step = 1; step <= Math.Round(seconds / Machine.Step); step++)
        {
            _machine.Advance(_inForce);
            Travelled += Math.Abs(_machine.Motion.Speed) * Machine.Step;
            if (step % 4 == 0)
            {
                _judge.Watch();
            }
        }
    }

    /// <summary>Rest, a crawl, a turn on the spot, reversing, and more than the base can do.</summary>
    private Command DrawCommand() => new(
        _random.Pick(0, _random.Between(-0.15, 0.15), _random.Between(-2, 0), _random.Between(0, 2), _random.Between(0, 2), 1),
        _random.Pick(0, 0, _random.Between(-0.5, 0.5), _random.Between(-3, 3)));

    private IEnumerable<sbyte> Hazards(Motion pose, double shrink) => _ground.Touched(_ground.Place(_machine.Outline, pose), shrink)
        .Select(cell => _ground[cell]).Where(value => _unknownIsHazard || value == Ground.Occupied);

    /// <summary>A start of a kind, if the map has one. For one by a hazard, a clear vehicle is rolled until it meets one.</summary>
    private Motion DrawStart(Outset kind)
    {
        Motion pose = _ground.AnyPose(_random);
        for (int tries = 0; tries < 30 && kind != Outset.Anywhere; tries++, pose = _ground.AnyPose(_random))
        {
            sbyte[] under = [.. Hazards(pose, 0)];
            if (kind == Outset.OnUnknown ? under.Length > 0 && !under.Contains(Ground.Occupied) : under.Length == 0)
            {
                return kind is Outset.Clear or Outset.OnUnknown ? pose
                    : RolledToHazard(pose, kind == Outset.InContact ? _random.Between(0, 0.06) : -_random.Between(0, Judge.Near));
            }
        }

        return pose;
    }

    private Motion RolledToHazard(Motion pose, double beyond)
    {
        double heading = pose.Yaw + _random.Pick(0, Math.PI, _random.Between(-3, 3)), way = 0;
        Motion At(double metres) => pose with { X = pose.X + (metres * Math.Cos(heading)), Y = pose.Y + (metres * Math.Sin(heading)) };
        for (double stride = 0.1; stride > 1e-4 && way < 5;)
        {
            (way, stride) = Hazards(At(way + stride), 0).Any() ? (way, stride / 4) : (way + stride, stride);
        }

        return At(way + beyond);
    }
}
