using Sets.Ros.SensorMsgs;
using Sets.Ros.Tf2Msgs;

namespace Sets.Workbench;

/// <summary>A planar lidar a little ahead of a robot's base, which sees the true map with noise and dropouts.</summary>
internal sealed class SimulatedLidar
{
    private const string Frame = "laser";
    private const int Beams = 720;
    private const float View = 1.5f * MathF.PI, Step = View / (Beams - 1), LeastRange = 0.1f, MostRange = 10, Period = 0.06f;

    /// <summary>At <c>sim.noise</c> 1: the deviation of a range in metres, and the share of beams that give no return.</summary>
    private const double RangeNoise = 0.01, Dropouts = 0.02;

    private readonly SimWorld _world;
    private readonly PlanarPose _mount;
    private readonly Action<LaserScan> _sendScan;
    private readonly Action<TFMessage> _sendMount;
    private readonly string _base;
    private readonly Noise _noise;
    private RosTime? _lastScan;

    /// <param name="world">Has the true map.</param>
    /// <param name="robot">One that has an outline.</param>
    /// <param name="baseFrame">The child frame of its odometry.</param>
    public SimulatedLidar(SimWorld world, Robot robot, string baseFrame)
    {
        _world = world;
        _base = baseFrame;
        Polygon outline = robot.Outline!;
        _mount = new PlanarPose(double.Lerp(outline.Back, outline.Front, 0.75), (outline.Left + outline.Right) / 2, 0);
        _sendScan = world.Advertise<LaserScan>("scan", Qos.SensorData);
        _sendMount = world.Advertise<TFMessage>("/tf_static", Qos.Latched);

        // Numbers of its own, so that a seed's plant and odometry are the same with the lidar and without.
        _noise = new Noise(robot.Sim.Seed ^ 0x1B873593, world.NoiseScale, 0);
    }

    /// <summary>Publishes a scan from a true pose of the base, if one is due.</summary>
    public void Sense(PlanarPose pose)
    {
        if (_lastScan is null)
        {
            var mount = new Transform(new Vector3(_mount.X, _mount.Y, 0), Poses.Heading(0));
            _sendMount(new TFMessage([new TransformStamped(_world.Header with { FrameId = _base }, Frame, mount)]));
        }

        if (_world.Now - _lastScan is >= 0 and < 0.99 * Period)
        {
            return;
        }

        PlanarPose lidar = pose.Compose(_mount);
        _lastScan = _world.Now;
        _sendScan(new LaserScan
        {
            Header = _world.Header with { FrameId = Frame },
            AngleMin = -View / 2,
            AngleMax = View / 2,
            AngleIncrement = Step,
            ScanTime = Period,
            RangeMin = LeastRange,
            RangeMax = MostRange,
            Ranges = [.. Enumerable.Range(0, Beams).Select(beam => Measure(lidar with { Yaw = lidar.Yaw - (View / 2) + (beam * Step) }))],
        });
    }

    /// <summary>As REP 117 has it.</summary>
    private float Measure(PlanarPose ray)
    {
        double range = _noise.Measure(Rays.Cast(_world.Hazards, ray, MostRange), RangeNoise);
        return _noise.Uniform(0, 1) < Dropouts * _world.NoiseScale ? float.NaN
            : range < LeastRange ? float.NegativeInfinity
            : range >= MostRange ? float.PositiveInfinity
            : (float)range;
    }
}
