using Sets.Ros.NavMsgs;

namespace Sets.Onboard;

/// <summary>An odometry topic: the state of a body's base, for as long as it is to be believed.</summary>
internal sealed class OdometryInput
{
    /// <summary>The least seconds for which a jump stops the robot.</summary>
    private const double Settling = 0.5;

    private readonly NodeInputs _inputs;
    private readonly Feed<Framed<BodyState>> _input;
    private readonly OdometryHistory _history;
    private readonly BaseLink _base;
    private readonly Mobility _mobility;

    /// <summary>
    /// <see cref="Frames.Locate"/> answers from the robot's own, on <c>odom</c>. The frames of one body among several have the prefix of
    /// its topic, such as "craft0/".
    /// </summary>
    public OdometryInput(NodeInputs inputs, string topic, Mobility mobility)
    {
        var variances = new Variances(mobility);
        _inputs = inputs;
        _mobility = mobility;
        _history = new OdometryHistory(inputs.Node.Clock, isPlanar: mobility != Mobility.Space);
        _base = new BaseLink(inputs, topic[..(topic.LastIndexOf('/') + 1)]);
        _input = inputs.Stream<Odometry, Framed<BodyState>>(topic, message =>
        {
            // First, because an estimator that is lost may send no pose at all.
            variances.Check(message);
            return Convert(message, inputs.Robot.Inputs.TwistFrame);
        });
        _input.Accepting = _history.Add;
        inputs.Frames.Odometry ??= topic.Contains('/') ? null : this;
    }

    public int Breaks => _history.Breaks;

    /// <summary>
    /// For a report: the base at the last <see cref="Read"/>, in the frame wanted or, if nothing links that, in the odometry's own.
    /// Null if the odometry was missing or stale.
    /// </summary>
    public BodyState? LastRead { get; private set; }

    /// <summary>
    /// Null, with a reason in the faults, if it is missing. If it is stale or has just jumped, the faults demand a stop. If they are
    /// blind too, this is the last that was believed.
    /// </summary>
    /// <param name="now">The node's time.</param>
    /// <param name="faults">Takes the reason.</param>
    /// <param name="frame">The frame wanted. By default <c>frames.plan</c>, or the odometry's own if that is empty.</param>
    public Measurement? Read(RosTime now, Faults faults, string? frame = null)
    {
        InputSettings settings = _inputs.Robot.Inputs;
        LastRead = null;
        if (_input.Newest(now, faults, settings.OdometryTimeout, out bool isStale) is not { } sample)
        {
            return null;
        }

        faults.IsBlind |= isStale;
        sample = Believed(sample, now, faults);
        Framed<BodyState> odometry = sample.Value;
        if (_base.In(odometry.Child, sample.Stamp, out string problem) is not { } mount)
        {
            faults.Stop(problem);
            return null;
        }

        _inputs.Frames.NoteBody(odometry.Child, odometry.Frame);
        _inputs.Frames.NoteBody(mount.Frame, odometry.Frame);
        frame ??= settings.PlanFrame.Length > 0 ? settings.PlanFrame : odometry.Frame;
        BodyState own = odometry.Value.Carrying(mount.Value);
        BodyState? placed = _inputs.Frames.Find(frame, odometry.Frame, sample.Time, faults) is { } link ? own.TransformedBy(link) : null;
        LastRead = isStale ? null : placed ?? own;
        return placed is null ? null : new Measurement(sample.Time, frame, placed);
    }

    /// <inheritdoc cref="Frames.Locate"/>
    public Framed<RigidTransform>? Locate(string frame, RosTime stamp, out string problem)
    {
        double reach = _inputs.Robot.Inputs.OdometryTimeout;
        if (_history.At(stamp, reach) is not { } child)
        {
            problem = $"{_input.Topic} has no pose within {reach} s of the time needed";
            return null;
        }

        if (_base.In(child.Child, stamp, out problem) is not { } mount)
        {
            return null;
        }

        // Odometry and tf need not call the base by the same name, so the frame may hang from either.
        TransformBuffer tf = _inputs.Frames.Buffer;
        return frame.Length > 0 && frame == child.Frame ? new(child.Frame, RigidTransform.Identity)
            : frame.Length > 0 && tf.TryLookup(child.Child, frame, stamp, out RigidTransform link, out _)
                ? new(child.Frame, child.Value * link)
            : tf.TryLookup(mount.Frame, frame.Length > 0 ? frame : mount.Frame, stamp, out link, out problem)
                ? new(child.Frame, child.Value * mount.Value * link)
            : null;
    }

    /// <exception cref="BadInputException">A number is not finite, or the quaternion is no rotation.</exception>
    public static Framed<BodyState> Convert(Odometry message, TwistFrame twistFrame)
    {
        Pose pose = Poses.Checked(message.Pose.Pose, "pose.pose");
        Twist twist = message.Twist.Twist;
        BadInputException.ThrowIfNotFinite("twist.twist.linear", twist.Linear.X, twist.Linear.Y, twist.Linear.Z);
        BadInputException.ThrowIfNotFinite("twist.twist.angular", twist.Angular.X, twist.Angular.Y, twist.Angular.Z);
        bool isWorld = twistFrame == TwistFrame.World;
        BodyState body = isWorld ? new BodyState(pose, twist.Linear, twist.Angular) : BodyState.FromBodyTwist(pose, twist);
        return new(message.Header.FrameId, body) { Child = message.ChildFrameId };
    }

    /// <summary>The sample to go by: the newest, or the one before a jump. A jump is a stop for a while.</summary>
    private Sample<Framed<BodyState>> Believed(Sample<Framed<BodyState>> newest, RosTime now, Faults faults)
    {
        int publishers = _inputs.Node.Transport.PublishersOf(_input.Topic).Count;
        bool isShared = _history.IsShared = publishers > 1;
        if (isShared)
        {
            // In itself it is no stop: DDS lists a publisher for some seconds after it was killed and started again.
            faults.Warn($"{_input.Topic} has {publishers} publishers, and should have one");
        }

        // The stop may begin a beat after the jump. A second publisher may be slow, so it is given longer to speak again.
        double hold = (isShared ? OdometryHistory.JumpMemory : Settling) + _inputs.Robot.Loop.Beat;
        if (_history.LastJump is not { } jump || now - jump.Time > hold)
        {
            return newest;
        }

        // A controller that tracks positions has seen the same reset. A stop in the old place would send it racing back there.
        bool stopsInNewPlace = jump.HasHeld && !isShared && _mobility != Mobility.Ground;
        faults.Stop($"{_input.Topic} jumped {jump.What}");
        faults.IsBlind |= !stopsInNewPlace;
        return stopsInNewPlace ? newest : jump.Before;
    }
}

/// <summary>A value and the frame that its message gave it in.</summary>
internal sealed record Framed<T>(string Frame, T Value)
{
    public string Frame { get; } = Checked(Frame, "header.frame_id");

    /// <summary>The frame that the value places, if its message names one.</summary>
    public string Child { get; init => field = Checked(value, "child_frame_id"); } = "";

    private static string Checked(string frame, string name) => frame.Length <= InputLimits.NameLength
        ? frame
        : throw new BadInputException($"{name} is longer than the limit of {InputLimits.NameLength} characters");
}
