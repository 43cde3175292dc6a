using System.Text.RegularExpressions;

namespace Sets.Onboard;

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

    private TransformBuffer Tf => inputs.Frames.Buffer;

    /// <summary>The base's name, and its pose in the child frame. Null, with the reason, if the two must be linked and are not.</summary>
    public Framed<RigidTransform>? In(string child, RosTime stamp, out string problem)
    {
        InputSettings settings = inputs.Robot.Inputs;
        child = child.TrimStart('/');
        bool isChosen = settings.BaseFrame != InputSettings.UsualBase, isAlias = !isChosen && BaseName().IsMatch(child);
        string name = NameBeside(child, isAlias);

        // Two frames that are joined only through the world may be of two robots.
        RigidTransform mount = RigidTransform.Identity;
        problem = "no transform on /tf or /tf_static mounts the one on the other";
        bool isLinked = (Tf.MovesWith(child, name) || Tf.MovesWith(name, child))
            && Tf.TryLookup(child, name, stamp, out mount, out problem);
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
            _known.NeedsLink |= isLinked || (isChosen && prefix.Length == 0) || Tf.Knows(name);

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

    /// <summary>The base's full name. In a fleet a robot's frames share a prefix, as in "r1/base_link" and "r1/camera".</summary>
    private string NameBeside(string child, bool isAlias)
    {
        string plain = prefix + inputs.Robot.Inputs.BaseFrame, fleet = child[..(child.LastIndexOf('/') + 1)];
        string sibling = fleet + inputs.Robot.Inputs.BaseFrame;
        return fleet.Length > 0 && (isAlias || Tf.Knows(sibling)) ? sibling : plain;
    }

    /// <summary>What has been learnt of a child frame. One that has ever needed a link always does.</summary>
    private sealed record Acquaintance(string Child)
    {
        public RosTime Since { get; set; }

        public bool NeedsLink { get; set; }

        public bool IsBase { get; set; }
    }
}
