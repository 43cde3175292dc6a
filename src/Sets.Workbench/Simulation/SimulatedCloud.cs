using System.Runtime.InteropServices;
using Sets.Ros.SensorMsgs;
using Sets.Ros.Tf2Msgs;

namespace Sets.Workbench;

/// <summary>
/// A spinning lidar of many rings. It sees the true map's hazards as columns of any height, and under a vehicle the floor.
/// </summary>
internal sealed class SimulatedCloud(SimWorld world, Robot robot)
{
    private const string Frame = "cloud";
    private const int Bearings = 360, Rings = 16;
    private const double Elevation = 0.6, MostRange = 10, Period = 0.1, RangeNoise = 0.01, Dropouts = 0.02;

    private readonly Action<PointCloud2> _sendCloud = world.Advertise<PointCloud2>("cloud", Qos.SensorData);
    private readonly Action<TFMessage> _sendMount = world.Advertise<TFMessage>("/tf_static", Qos.Latched);
    private readonly Noise _noise = new(robot.Sim.Seed ^ 0x68E31DA4, world.NoiseScale, 0);
    private readonly double _mast = robot.Outline?.Radius ?? 0;
    private RosTime? _last;

    /// <summary>Publishes a cloud from a true pose of the base, if one is due. The rings stay level.</summary>
    public void Sense(BodyState body)
    {
        if (_last is null)
        {
            var mount = new Transform(new Vector3(0, 0, _mast), Poses.Heading(0));
            _sendMount(new TFMessage([new TransformStamped(world.Header with { FrameId = robot.Bodies[0] }, Frame, mount)]));
        }

        if (world.Now - _last is >= 0 and < 0.99 * Period)
        {
            return;
        }

        _last = world.Now;
        RigidTransform toSensor = body.Placement.Inverse;
        float[] points = [.. Enumerable.Range(0, Bearings).SelectMany(i => Column(body.Planar, Math.Tau * i / Bearings, toSensor))];
        _sendCloud(new PointCloud2
        {
            Header = world.Header with { FrameId = Frame },
            Height = Bearings,
            Width = Rings,
            Fields = [.. "xyz".Select((axis, i) => new PointField($"{axis}", (uint)(4 * i), PointField.FLOAT32, 1))],
            PointStep = 12,
            RowStep = 12 * Rings,
            Data = MemoryMarshal.AsBytes(points.AsSpan()).ToArray(),
        });
    }

    private IEnumerable<float> Column(PlanarPose pose, double bearing, RigidTransform toSensor)
    {
        double wall = Rays.Cast(world.Hazards, pose with { Yaw = pose.Yaw + bearing }, MostRange);
        (double sin, double cos) = Math.SinCos(pose.Yaw + bearing);
        for (int ring = 0; ring < Rings; ring++)
        {
            double slope = Math.Tan(Elevation * ((2.0 * ring / (Rings - 1)) - 1));
            double range = _noise.Measure(slope < 0 && _mast > 0 ? Math.Min(wall, -_mast / slope) : wall, RangeNoise);
            bool isLost = Math.Min(range, wall) >= MostRange - (5 * RangeNoise) || _noise.Uniform(0, 1) < Dropouts * world.NoiseScale;
            range = isLost ? double.NaN : range;
            Vector3 point = toSensor.Rotate(new Vector3(range * cos, range * sin, range * slope));
            yield return (float)point.X;
            yield return (float)point.Y;
            yield return (float)point.Z;
        }
    }
}
