using Sets.Nodes.Inputs;
using Sets.Nodes.Loop;
using Sets.Robots.Hazards;
using Sets.Robots.Spacecraft;
using Sets.Ros;
using static Sets.Robots.Spacecraft.Formation;

namespace Sets.Nodes.Spacecraft;

/// <summary>The pair's topics: three odometries, the map and adaptation. It estimates the net from them.</summary>
internal sealed class SpacecraftMapping(NodeInputs inputs) : RobotMapping
{
    private readonly OdometryInput[] _odometry = [.. Measured.Select(body => new OdometryInput(inputs, TopicOf(body)))];
    private readonly HazardInput _hazards = new(inputs, isRequired: false);
    private readonly NetEstimator _estimator = new();

    // The target's mass is NaN until a message gives it, so that the parameter holds, and may change, until then.
    private readonly AdaptationInput _adaptation =
        new(inputs, new("craft0_effectiveness", 1, 0, 2), new("craft1_effectiveness", 1, 0, 2), new("target_mass", double.NaN, 0.1, 1e5));

    private SpacecraftSnapshot? _last;

    public static string TopicOf(int body) => $"{BodyNames[body]}/odom";

    public override Snapshot? Observe(RosTime now, Faults faults)
    {
        var robot = (SpacecraftRobot)inputs.Robot;
        Measurement? first = _odometry[0].Read(now, faults);
        Measurement[] bodies =
        [
            .. _odometry.Skip(1).Select(input => input.Read(now, faults, first?.Frame)).Prepend(first).OfType<Measurement>(),
        ];
        HazardMap? map = _hazards.Read(now, faults, first?.Frame);
        IReadOnlyList<double> adapted = _adaptation.Read(now, faults);
        if (first is null || bodies.Length < _odometry.Length || map is null)
        {
            return null;
        }

        SpacecraftPair pair = robot.Pair with
        {
            Effectiveness = (adapted[0], adapted[1]),
            TargetMass = double.IsNaN(adapted[2]) ? robot.Pair.TargetMass : adapted[2],
        };
        if (_last?.Frame != first.Frame)
        {
            Reset();
        }

        RosTime stamp = bodies.Max(body => body.Time);
        double seconds = _last is null ? 0 : stamp - _last.Stamp;
        double[] state = _estimator.Update(new TetherDynamics(pair), Gather(bodies, stamp), seconds);
        double held = robot.Mission.Held(state, _last?.State[SpacecraftModel.Held] ?? 0, Math.Max(seconds, 0));
        faults.CheckClearance(new SpacecraftSafety(pair, map).Clearance(state), pair.Margin);
        if (Distance(state, Craft0, Craft1) > 1.5 * Segments * pair.Segment.Length)
        {
            faults.Stop("the craft are farther apart than their tether allows; check tether.segment_length and their frames");
            Reset();
            return null;
        }

        return _last = new SpacecraftSnapshot(stamp, first.Frame, [.. state, held], pair) { Hazards = map };
    }

    public override void Reset()
    {
        _last = null;
        _estimator.Reset();
    }

    /// <summary>The measured bodies, each carried forward to one instant.</summary>
    private static double[] Gather(Measurement[] bodies, RosTime stamp)
    {
        var state = new double[StateCount];
        foreach ((int body, Measurement measurement) in Measured.Zip(bodies))
        {
            (var at, var velocity, double age) = (measurement.Body.Pose.Position, measurement.Body.Velocity, stamp - measurement.Time);
            ReadOnlySpan<double> values = [at.X + (age * velocity.X), at.Y + (age * velocity.Y), velocity.X, velocity.Y];
            values.CopyTo(Body(state, body));
        }

        return state;
    }
}
