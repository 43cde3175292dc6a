using Sets.Nodes.Loop;
using Sets.Ros;
using Sets.Ros.GeometryMsgs;
using Sets.Ros.NavMsgs;

namespace Sets.Nodes.Inputs;

/// <summary>A body's state in the frame of the plan, and when it was true.</summary>
internal sealed record Measurement(RosTime Time, string Frame, BodyState Body);

/// <summary>An odometry topic.</summary>
internal sealed class OdometryInput
{
    private readonly NodeInputs _inputs;
    private readonly Input<Framed<BodyState>> _input;

    public OdometryInput(NodeInputs inputs, string topic = "odom")
    {
        _inputs = inputs;
        _input = inputs.Stream<Odometry, Framed<BodyState>>(
            topic, message => message.Header.Stamp, message => Convert(message, inputs.Robot.Inputs.TwistFrame));
    }

    /// <summary>Null, with a reason in the faults, if it is missing. If it is stale, the faults demand a stop and are blind.</summary>
    /// <param name="now">The node's time.</param>
    /// <param name="faults">Takes the reason.</param>
    /// <param name="frame">The frame wanted. By default <c>frames.plan</c>, or the odometry's own if that is empty.</param>
    public Measurement? Read(RosTime now, Faults faults, string? frame = null)
    {
        InputSettings settings = _inputs.Robot.Inputs;
        if (_input.Newest(now, faults, settings.OdometryTimeout, out bool isStale) is not { } sample)
        {
            return null;
        }

        _inputs.Frames.NoteBody(sample.Value.Child, sample.Value.Frame);
        faults.IsBlind |= isStale;
        frame ??= settings.PlanFrame.Length > 0 ? settings.PlanFrame : sample.Value.Frame;
        return _inputs.Frames.Find(frame, sample.Value.Frame, sample.Time, faults) is { } transform
            ? new Measurement(sample.Time, frame, sample.Value.Value.TransformedBy(transform))
            : null;
    }

    /// <exception cref="BadInputException">A number is not finite, or the quaternion is no rotation.</exception>
    public static Framed<BodyState> Convert(Odometry message, TwistFrame twistFrame)
    {
        Pose pose = Poses.Checked(message.Pose.Pose, "pose.pose");
        Twist twist = message.Twist.Twist;
        NodeInputs.RequireFinite("twist.twist.linear", twist.Linear.X, twist.Linear.Y, twist.Linear.Z);
        NodeInputs.RequireFinite("twist.twist.angular", twist.Angular.X, twist.Angular.Y, twist.Angular.Z);
        bool isWorld = twistFrame == TwistFrame.World;
        BodyState body = isWorld ? new BodyState(pose, twist.Linear, twist.Angular) : BodyState.FromBodyTwist(pose, twist);
        return new(message.Header.FrameId, body) { Child = message.ChildFrameId };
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
