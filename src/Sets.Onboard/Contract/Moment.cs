using Sets.Ros.SetsMsgs;

namespace Sets.Onboard;

/// <summary>One instant of a node: its inputs as they stand, what the robot remembers, and the ways to answer. Do not keep it.</summary>
public sealed class Moment
{
    /// <summary>An obstacle that is slower than this, in m/s, is gone round, and not waited for.</summary>
    private const double Standing = 0.2;

    private readonly Wiring _wiring;

    internal Moment(Wiring wiring, RosTime time, Faults faults)
    {
        _wiring = wiring;
        Time = time;
        Faults = faults;
    }

    public RosTime Time { get; }

    /// <summary>The time of the newest state that was measured.</summary>
    public RosTime Stamp { get; internal set; }

    /// <summary>In the frame of the plan; open ground unless <see cref="Declarations.Hazards"/> was declared.</summary>
    public HazardMap Hazards { get; internal set; } = HazardMap.Open;

    /// <summary>In the frame of the plan; none unless a robot with a <see cref="Robot.BodyRadius"/> takes clouds.</summary>
    public Solids Solids { get; internal set; } = Solids.None;

    /// <summary>In the frame of the plan; null unless one is in force. See <see cref="Declarations.Goal"/>.</summary>
    public Pose? Goal { get; internal set; }

    /// <summary>Whether it has had a goal, and now has none.</summary>
    public bool IsBetweenGoals => LastErrand is not null;

    /// <summary>The frame of the plan, once a state has given it.</summary>
    public string? Frame { get; internal set; }

    internal Faults Faults { get; }

    /// <summary>The first body's state.</summary>
    internal Measurement? Base { get; set; }

    /// <summary>The hazards of the map alone.</summary>
    internal HazardMap Map { get; set; } = HazardMap.Open;

    /// <summary>What the sensors have met, near and far.</summary>
    internal IEnumerable<(double X, double Y)> Sensed { get; set; } = [];

    internal Obstacle[] Obstacles { get; set; } = [];

    internal bool HasErrand { get; set; }

    /// <summary>How the last goal ended, unless another is in force.</summary>
    internal (Ending How, string Words, RosTime Time)? LastErrand { get; set; }

    /// <summary>Whether enough is known to judge a goal, with no wait for a large map's distances.</summary>
    internal bool CanNavigate => IsComplete && Base is not null && (Map == HazardMap.Open || Map.IsPrepared);

    internal List<object?> Values { get; } = [];

    /// <summary>Whether every input that a snapshot needs is known.</summary>
    internal bool IsComplete { get; private set; } = true;

    public T Read<T>(Input<T> input) => (T)Values[input.Index]!;

    /// <summary>An input's topic as it is remapped, for a message to the operator.</summary>
    public string TopicOf<T>(Input<T> input) => _wiring.Resolve(input.Topic);

    public void Send<T>(Output<T> output, T message)
        where T : IMessage, new() => _wiring.Link<Publisher<T>>(output.Index).Publish(message);

    /// <summary>
    /// The one object of a type that lasts from beat to beat, and through changes of parameters. A jump of the clock ends it.
    /// </summary>
    public T Recall<T>(Func<T> create)
        where T : class => _wiring.Recall(create);

    /// <summary>A reason not to plan. The robot is stopped, and the status says why.</summary>
    public void Stop(string reason) => Faults.Stop(reason);

    /// <summary>The same, where nothing is wrong: the robot has nothing to do. The status also says how its last goal ended.</summary>
    public void Rest(string reason)
    {
        Faults.Stop(reason, isRoutine: true);
        if (LastErrand is var (how, words, _))
        {
            Faults.Stop(words, isRoutine: how <= Ending.Replaced);
        }
    }

    /// <summary>Something that the operator should know, while planning goes on.</summary>
    public void Warn(string note) => Faults.Warn(note);

    /// <summary>Has the status say that the robot is on a hazard, if the clearance is negative, or within its margin of one.</summary>
    public void CheckClearance(double clearance, double margin) => Faults.CheckClearance(clearance, margin);

    /// <summary>What stands in a ground robot's way, in a box or everywhere.</summary>
    internal Surroundings Survey(Box? box) => new(Map, [.. Sensed.Where(point => box?.Holds(point.X, point.Y) != false)])
    {
        Discs = [.. Obstacles.Where(one => one.Velocity.Length < Standing).Select(one => (one.Position.X, one.Position.Y, one.Radius))],
    };

    /// <summary>Passes on a value without which there is no snapshot.</summary>
    internal T? Needs<T>(T? value)
        where T : class
    {
        IsComplete &= value is not null;
        return value;
    }
}

/// <summary>Something that a robot has declared, and reads by <see cref="Moment.Read"/>.</summary>
public sealed class Input<T>
{
    internal Input(int index, string topic)
    {
        Index = index;
        Topic = topic;
    }

    internal int Index { get; }

    internal string Topic { get; }
}

/// <summary>A topic that a robot has declared, and writes by <see cref="Moment.Send"/>.</summary>
public sealed class Output<T>
{
    internal Output(int index) => Index = index;

    internal int Index { get; }
}
