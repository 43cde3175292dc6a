using System.Text.RegularExpressions;
using Sets.Ros;

namespace Sets.Nodes.Inputs;

/// <summary>
/// Finds the robot's base from the frame that its odometry describes, which may be a sensor's. Many robots have no tf, and name their
/// base as they like, so the child frame is taken for the base when nothing speaks against that. Any thread may use it.
/// </summary>
/// <param name="inputs">The node's inputs.</param>
/// <param name="prefix">Of one body's frames among several, such as "craft0/". Empty for the robot itself.</param>
internal sealed partial class BaseLink(NodeInputs inputs, string prefix)
{
    private readonly Lock _gate = new();
    private Acquaintance? _known;

    /// <summary>The base's name, and its pose in the child frame. Null, with the reason, if the two must be linked and are not.</summary>
    public Framed<RigidTransform>? In(string child, RosTime stamp, out string problem)
    {
        InputSettings settings = inputs.Robot.Inputs;
        TransformBuffer tf = inputs.Frames.Buffer;
        child = child.TrimStart('/');
        bool isChosen = settings.IsBaseFrameChosen && prefix.Length == 0;
        string sibling = child[..(child.LastIndexOf('/') + 1)] + settings.BaseFrame;
        bool isAlias = settings.BaseFrame == InputSettings.UsualBase && BaseName().IsMatch(child);
        string name = isAlias || (tf.Knows(sibling) && !(isChosen && tf.Knows(settings.BaseFrame))) ? sibling : prefix + settings.BaseFrame;
        bool isLinked = tf.TryLookup(child.Length > 0 ? child : name, name, stamp, out RigidTransform mount, out problem);
        if (child.Length == 0 || isAlias)
        {
            problem = "";
            return new(name, mount);
        }

        lock (_gate)
        {
            RosTime now = inputs.Node.Clock.Now;
            _known = _known?.Child == child ? _known : new Acquaintance(child) { Since = now };
            _known.Since = now < _known.Since ? now : _known.Since;
            _known.NeedsLink |= isLinked || isChosen || tf.Knows(name) || SensorName().IsMatch(child);

            // /tf_static may come a moment after the odometry. One body among several is called by its own name.
            bool isBase = !_known.NeedsLink && (_known.IsBase || prefix.Length > 0 || now - _known.Since >= settings.TransformTimeout);
            if (isBase && !_known.IsBase && prefix.Length == 0)
            {
                inputs.Node.Log.Warning("tf has no {Base:l}, so {Child:l} is taken for the robot's base; set frames.base", name, child);
            }

            _known.IsBase = isBase;
            problem = isLinked || isBase ? "" : $"the odometry is of {child}, but frames.base is {name}: {problem}";
            return isLinked || isBase ? new(isLinked ? name : child, mount) : null;
        }
    }

    /// <summary>The usual names of a base, which differ only in height and tilt.</summary>
    [GeneratedRegex("(^|/)base_(link|footprint)$")]
    private static partial Regex BaseName();

    [GeneratedRegex("(?i)(camera|optical|lidar|laser|realsense|t265|(?<![a-z])(cam|zed|imu|gps|gnss|sensor)(?![a-z]))[^/]*$")]
    private static partial Regex SensorName();

    /// <summary>What has been learnt of a child frame. One that has ever needed a link always does.</summary>
    private sealed record Acquaintance(string Child)
    {
        public RosTime Since { get; set; }

        public bool NeedsLink { get; set; }

        public bool IsBase { get; set; }
    }
}
