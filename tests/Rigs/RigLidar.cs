using Sets.Ros;
using Sets.Ros.GeometryMsgs;
using Sets.Ros.NavMsgs;
using Sets.Ros.SensorMsgs;
using Sets.Ros.StdMsgs;
using Sets.Ros.Tf2Msgs;

namespace Sets.Testing;

/// <summary>A best-effort lidar of 360 beams on the rig's vehicle, which scans at 5 Hz.</summary>
internal sealed class RigLidar
{
    private readonly Queue<(RosTime Due, LaserScan Scan)> _inFlight = new();
    private int _steps;

    /// <param name="rig">Its feed gains the lidar.</param>
    /// <param name="mount">Where the lidar is on the vehicle.</param>
    public RigLidar(TrackedNodeRig rig, RigidTransform mount)
    {
        Publisher<LaserScan> scans = rig.Peer.Advertise<LaserScan>("scan", Qos.SensorData);
        rig.Send("/tf_static", Link(rig.Header("base_link"), "laser", mount), Qos.Latched);
        rig.Feed += () =>
        {
            if (_steps++ % 10 == 0 && Spoil(Scan(rig.Header("laser"), Truth, rig.Vehicle.Pose, mount)) is { } scan)
            {
                _inFlight.Enqueue((rig.Now + Latency, scan));
            }

            while (_inFlight.TryPeek(out var next) && next.Due <= rig.Now)
            {
                scans.Publish(_inFlight.Dequeue().Scan);
            }
        };
    }

    public HazardMap Truth { get; set; } = HazardMap.Open;

    public double Latency { get; set; }

    /// <summary>Changes each scan, or withholds it by returning null.</summary>
    public Func<LaserScan, LaserScan?> Spoil { get; set; } = scan => scan;

    public static HazardMap Seen(OccupancyGrid ground) => GridMessages.ToHazards(ground, new HazardRule(50, UnknownIsHazard: false));

    public static TFMessage Link(Header parent, string child, RigidTransform at) =>
        new([new TransformStamped(parent, child, new Transform(new(at.X, at.Y, at.Z), new(at.Qx, at.Qy, at.Qz, at.Qw)))]);

    public static LaserScan Scan(Header header, HazardMap truth, PlanarPose vehicle, RigidTransform mount)
    {
        const float Step = MathF.Tau / 360, Most = 5;
        float Range(int beam)
        {
            Vector3 along = mount.Rotate(new Vector3(-Math.Cos(beam * Step), -Math.Sin(beam * Step), 0));
            return (float)Rays.Cast(truth, vehicle.Compose(new(mount.X, mount.Y, Math.Atan2(along.Y, along.X))), Most);
        }

        float[] ranges = [.. Enumerable.Range(0, 360).Select(Range)];
        return new LaserScan(header, -MathF.PI, MathF.PI - Step, Step, 0, 0.2f, 0.02f, Most, ranges, []);
    }
}
