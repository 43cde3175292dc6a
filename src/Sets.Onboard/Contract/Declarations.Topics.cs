using Sets.Ros.SetsMsgs;

namespace Sets.Onboard;

// Inputs are read in the order of their declaration. The first state gives the frame of the plan, so it comes before the hazards.
public sealed partial class Declarations
{
    /// <summary>Whether a body of the robot flies.</summary>
    internal bool IsInSpace { get; private set; }

    internal List<Port> Ports { get; } = [];

    /// <summary>Null unless the robot takes goals.</summary>
    internal GoalSettings? Goals { get; private set; }

    /// <summary>The own branch that <c>loop.stop_branch</c> puts in place of the brake.</summary>
    internal int? StopBranch { get; private set; }

    /// <summary>A body's state, from <c>nav_msgs/Odometry</c>: checked, and moved to its base and into the frame of the plan.</summary>
    /// <param name="mobility">Which axes matter.</param>
    /// <param name="topic">The robot's own is <c>odom</c>. One body among several has a prefix, as its frames do:
    /// <c>craft0/odom</c>.</param>
    public Input<Measurement> Odometry(Mobility mobility, string topic = "odom")
    {
        IsInSpace |= mobility == Mobility.Space;
        return Add(topic, inputs => new OdometryInput(inputs, topic, mobility), (odometry, now) =>
        {
            Measurement? body = now.Needs(odometry.Read(now.Time, now.Faults, now.Frame));
            now.Base ??= body;
            now.Frame ??= body?.Frame;
            now.Stamp = body?.Time > now.Stamp ? body.Time : now.Stamp;
            return body!;
        });
    }

    /// <summary>
    /// Every state of a model by name, from <c>sets_msgs/State</c> on <c>state</c>, for a robot that has no odometry. It also declares
    /// <c>loop.stop_branch</c>.
    /// </summary>
    public Input<double[]> State(Model model)
    {
        const string Description = "The model's own branch that stops it; with -1 a stop is derived and checked.";
        StopBranch = Integer("loop.stop_branch", Description, new(-1, model.OwnBranchCount - 1), -1) is >= 0 and var branch ? branch : null;
        return Add(StateInput.Topic, inputs => new StateInput(inputs, model), (state, now) => state.Read(now)!);
    }

    /// <summary>The sources that <c>hazards.sources</c> names, as the one map of <see cref="Moment.Hazards"/>.</summary>
    /// <param name="isRequired">Whether there is no plan without a map, if that is a source. Otherwise no map is no hazard.</param>
    /// <param name="grades">The least cost of each of the map's <see cref="HazardMap.Grades"/>.</param>
    public void Hazards(bool isRequired = true, params int[] grades) => Add(
        "hazard_map",
        inputs => new HazardInput(inputs, isRequired, grades),
        (hazards, now) => now.Hazards = now.Needs(hazards.Read(now)) ?? HazardMap.Open);

    /// <summary>
    /// <c>goal_pose</c>, also as <see cref="Moment.Goal"/>, with the <c>goal.*</c> parameters and <c>sim.goal</c>. Declare it after the
    /// odometry, the hazards and the obstacles.
    /// </summary>
    public Input<Errand?> Goal(GoalUse? use = null)
    {
        GoalSettings settings = Goals = new GoalSettings(this, use ?? new GoalUse(), IsInSpace);
        return Add(ErrandInput.Topic, inputs => new ErrandInput(inputs, servesActions: settings.Use.Speed > 0), (errands, now) =>
        {
            Errand? errand = errands.Read(now);
            now.Goal = errand?.Goal;
            return errand;
        });
    }

    /// <summary>
    /// A driver's commands, as a <see cref="Topic"/> with a timeout. Declared after <see cref="Goal"/>, their silence is no fault while a
    /// goal is in force, or since one ended.
    /// </summary>
    public Input<T?> Commands<TMessage, T>(string topic, double timeout, Func<TMessage, T> read)
        where TMessage : IMessage, new()
        where T : class => Add(topic, inputs => inputs.Stream(topic, read), (feed, now) =>
        {
            Sample<T>? last = feed.Optional(now.Time, new Faults(), 0);
            if (now.Time - last?.Time <= timeout || !(now.HasErrand || (now.LastErrand is { } ended && !(last?.Time > ended.Time))))
            {
                return feed.Require(now.Time, now.Faults, timeout)?.Value;
            }

            if (!now.HasErrand)
            {
                now.Rest($"waiting for a goal, or for {feed.Topic}");
            }

            return null;
        });

    /// <summary>The constants that <c>adaptation</c> may set, in this order. One that no message has named has its nominal value.</summary>
    public Input<IReadOnlyList<double>> Adaptation(params (string Name, double Nominal, double Min, double Max)[] constants) =>
        Add("adaptation", inputs => new AdaptationInput(inputs, constants), (values, now) => values.Read(now.Time, now.Faults));

    /// <summary><c>targets</c>, in the frame of the plan: up to a number of points, or what is given until they come.</summary>
    public Input<Point[]?> Targets(Point[]? given, int most) =>
        Add("targets", inputs => new TargetInput(inputs, most), (targets, now) => targets.Read(now) ?? given);

    /// <summary>
    /// <c>obstacles</c>, in the frame and at the time of the state. Silence for the timeout, unless that is 0, is a stop.
    /// </summary>
    public Input<Obstacle[]> Obstacles(Obstacle[] given, double timeout) =>
        Add("obstacles", SpaceLists.Obstacles, (list, now) => now.Obstacles = now.Needs(list.Read(now, given, timeout)) ?? []);

    /// <summary>
    /// <c>wind</c>, in the frame of the plan; null if none is given and none has come. Silence for the timeout is a warning.
    /// </summary>
    public Input<WindColumn[]?> Wind(WindColumn[]? given, double timeout) => Add("wind", SpaceLists.Wind, (list, now) =>
        now.Needs(list.Read(now, given ?? [], timeout)) is var columns && (given is not null || list.HasArrived) ? columns : null);

    /// <summary>A topic of the robot's own. Its value is that of the last good message, or null.</summary>
    /// <param name="topic">Before remapping.</param>
    /// <param name="timeout">Seconds after which a message is stale. Without a fresh one the robot is stopped. With 0 the topic may be
    /// latched, or silent.</param>
    /// <param name="read">Checks a message, and throws <see cref="BadInputException"/>, naming the field, to drop it.</param>
    public Input<T?> Topic<TMessage, T>(string topic, double timeout, Func<TMessage, T> read)
        where TMessage : IMessage, new()
        where T : class => Add(
            topic,
            inputs => timeout > 0 ? inputs.Stream(topic, read) : inputs.Lasting<TMessage, T>(topic, (message, _) => read(message)),
            (feed, now) => (timeout > 0 ? feed.Require(now.Time, now.Faults, timeout) : feed.Optional(now.Time, now.Faults, 0))?.Value);

    /// <summary>A topic that the robot does not read, but that its recordings should hold.</summary>
    public void Record<TMessage>(string topic)
        where TMessage : IMessage, new() =>
        Ports.Add(new(topic, inputs => inputs.Node.Subscribe<TMessage>(topic, Qos.SensorData, _ => { })));

    public Output<TMessage> Output<TMessage>(string topic)
        where TMessage : IMessage, new()
    {
        Ports.Add(new(topic, inputs => inputs.Node.Advertise<TMessage>(topic, Qos.Default)));
        return new(Ports.Count - 1);
    }

    /// <summary>Something that the status says at every beat, whatever the inputs are doing.</summary>
    public void Warning(string note) => Add("", _ => note, (_, now) =>
    {
        now.Warn(note);
        return note;
    });

    internal bool HasTopic(string topic) => Ports.Exists(port => port.Topic == topic);

    /// <summary>The link is made once, by the node's first robot. It is read by the robot in force.</summary>
    internal Input<T> Add<TLink, T>(string topic, Func<NodeInputs, TLink> connect, Func<TLink, Moment, T> read)
        where TLink : class
    {
        Ports.Add(new(topic, connect, (link, now) => read((TLink)link, now)));
        return new(Ports.Count - 1, topic);
    }
}
