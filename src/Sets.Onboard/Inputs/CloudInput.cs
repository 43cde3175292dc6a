using System.Runtime.InteropServices;
using Sets.Ros.SensorMsgs;
using Quaternion = System.Numerics.Quaternion;
using Vector3 = System.Numerics.Vector3;

namespace Sets.Onboard;

/// <summary>
/// The <c>cloud</c> topic, remembered in the odometry's frame: as a grid for a robot with an outline, and as solids for one that flies. The
/// callback keeps the newest cloud of each sensor, and the loop takes it in.
/// </summary>
internal sealed class CloudInput
{
    private const int MostSensors = 8;

    /// <summary>In radii of a flying robot: how far it sees, and how far from a surface its distance matters.</summary>
    private const double Sight = 80, Matters = 3;

    private readonly Lock _gate = new();
    private readonly NodeInputs _inputs;
    private readonly Feed<Framed<CloudMessage>> _input;
    private readonly Dictionary<string, (Sample<Framed<CloudMessage>> Sample, int Epoch)> _waiting = [];
    private readonly Dictionary<string, DepthImage> _images = [];
    private CloudGrid _grid = new();
    private Voxels? _voxels;
    private (RigidTransform Placement, Solids Solids)? _solids;
    private (int Breaks, int Epoch) _era;
    private RosTime? _lastPlaced;
    private string _frame = "", _problem = "";

    public CloudInput(NodeInputs inputs)
    {
        _inputs = inputs;
        _input = inputs.Stream<PointCloud2, Framed<CloudMessage>>("cloud", cloud => new(cloud.Header.FrameId, new CloudMessage(cloud)));
        _input.Accepting = (sample, _) =>
        {
            lock (_gate)
            {
                BadInputException.ThrowIf(
                    _waiting.Count == MostSensors && !_waiting.ContainsKey(sample.Value.Frame), $"it comes from over {MostSensors} frames");
                _waiting[sample.Value.Frame] = (sample, inputs.Node.Clock.Epoch);
            }
        };
    }

    /// <summary>Gives up what is remembered, but for the grid round the robot.</summary>
    public void Forget() => _grid.Forget();

    /// <summary>
    /// The grid in the frame of the plan, however old; open ground for a robot that flies, whose solids go into the moment. Null if there
    /// is nothing yet. The faults say if it will not do.
    /// </summary>
    public HazardMap? Read(Moment now)
    {
        double timeout = _inputs.Robot.Sources.CloudTimeout;
        bool isHeard = _input.Require(now.Time, now.Faults, timeout) is not null;
        if (now.Frame is not { } frame)
        {
            return null;
        }

        Update();
        if (isHeard && !(now.Time - _lastPlaced <= timeout))
        {
            now.Stop($"{_input.Topic} cannot be used: {(_problem.Length > 0 ? _problem : "none has come since the odometry jumped")}");
        }

        if (_lastPlaced is null || _inputs.Frames.Find(frame, _frame, now.Time, now.Faults) is not { } transform)
        {
            return null;
        }

        if (_voxels is not null)
        {
            now.Solids = SolidsIn(transform);
            return HazardMap.Open;
        }

        if (Poses.Flatten(transform.Apply(Poses.From(default))) is not { } placement)
        {
            now.Stop($"the odometry's frame '{_frame}' is not level in '{frame}', so {_input.Topic} cannot be placed in it");
            return null;
        }

        now.Sensed = now.Sensed.Concat(placement.Place(_grid.Points));
        return _grid.Hazards!.Prepared().SeenFrom(placement);
    }

    private static Quaternion AttitudeOf(RigidTransform pose) => new((float)pose.Qx, (float)pose.Qy, (float)pose.Qz, (float)pose.Qw);

    private static Vector3 OffsetOf(RigidTransform pose, RigidTransform from) =>
        new((float)(pose.X - from.X), (float)(pose.Y - from.Y), (float)(pose.Z - from.Z));

    private Solids SolidsIn(RigidTransform placement)
    {
        if (_solids?.Placement != placement)
        {
            double radius = _inputs.Robot.BodyRadius;
            IEnumerable<Point> points = _voxels!.Points.Select(at => placement.Apply(new Point(at.X, at.Y, at.Z)));
            _solids = (placement, new Solids([.. points.Select(at => (at.X, at.Y, at.Z))], 0.6 * radius, Matters * radius));
        }

        return _solids.Value.Solids;
    }

    private void Update()
    {
        (int Breaks, int Epoch) era = (_inputs.Frames.Breaks, _inputs.Node.Clock.Epoch);
        if (era != _era)
        {
            (_era, _grid, _voxels, _lastPlaced, _problem) = (era, new CloudGrid(), null, null, "");
        }

        Sample<Framed<CloudMessage>>[] clouds;
        lock (_gate)
        {
            clouds = [.. _waiting.Values.Where(cloud => cloud.Epoch == era.Epoch).Select(cloud => cloud.Sample)];
            _waiting.Clear();
        }

        Array.ForEach(clouds, Add);
    }

    private void Add(Sample<Framed<CloudMessage>> cloud)
    {
        Frames frames = _inputs.Frames;
        if (frames.Locate(cloud.Value.Frame, cloud.Stamp, out _problem) is not { } placed
            || frames.Locate("", cloud.Stamp, out _problem) is not { Value: var body } || frames.Breaks != _era.Breaks)
        {
            return;
        }

        // A cloud that has been moved into a fixed frame does not say where it was taken from. The robot's base is near enough.
        Robot robot = _inputs.Robot;
        double size = robot.Outline?.Radius ?? robot.BodyRadius;
        bool isCarried = cloud.Value.Frame != placed.Frame && OffsetOf(placed.Value, body).Length() < 1.5 + (2 * size);
        RigidTransform sensor = isCarried ? placed.Value : body, relative = sensor.Inverse * placed.Value;
        DepthImage image = ImageOf(cloud.Value.Frame);
        image.Begin((sensor.X, sensor.Y, sensor.Z), AttitudeOf(sensor));
        cloud.Value.Value.AddTo(image, relative);
        Vector3 lever = OffsetOf(sensor, body), up = Vector3.Transform(Vector3.UnitZ, AttitudeOf(body));
        if (robot.Outline is null)
        {
            List<Vector3> hits = [.. image.Returns.Where(point => (point + lever).Length() > size)];
            (_voxels ??= new Voxels(size, size)).Add(image, CollectionsMarshal.AsSpan(hits), Sight * size, 2 * Sight * size);
            _solids = null;
        }
        else if (image.IsEmpty)
        {
            // A covered camera must not pass for open ground. In the air, an empty sky is usual.
            _problem = "it has no point that is finite";
            return;
        }
        else
        {
            var pose = new PlanarPose(body.X, body.Y, Poses.YawOf(new(body.Qx, body.Qy, body.Qz, body.Qw)));
            GridNeeds needs = robot.Sources.NeedsOf(robot, isFirst: !robot.Sources.HasScan);
            bool remembers = _inputs.Errands?.IsNavigating == true;
            _grid.Add(image, pose, point => Vector3.Dot(point + lever, up), robot.Sources.CloudBand, needs, remembers);
        }

        (_frame, _lastPlaced) = (placed.Frame, cloud.Time);
    }

    private DepthImage ImageOf(string frame)
    {
        if (_images.Count == MostSensors && !_images.ContainsKey(frame))
        {
            _images.Clear();
        }

        return CollectionsMarshal.GetValueRefOrAddDefault(_images, frame, out _) ??= new DepthImage();
    }
}
