using System.Buffers.Binary;
using Sets.Ros;
using Sets.Ros.GeometryMsgs;
using Sets.Ros.SensorMsgs;
using Sets.Ros.Tf2Msgs;

namespace Sets.Robots.Tests.Tracked;

/// <summary>
/// A depth camera 0.5 m up, with optical axes, which sees the floor from 0.9 m on. A beam lies across the way at x = 3 m.
/// </summary>
public sealed class CloudTests : IDisposable
{
    private const int Columns = 160, Rows = 90;
    private const double Mast = 0.5;

    private readonly TrackedNodeRig _rig = new("hazards.sources:=[cloud]", "teleop.detour_reach:=0") { Driver = new(1, 0) };
    private (double Bottom, double Top)? _beam = (0, 0.15);
    private Func<PointCloud2, PointCloud2?> _spoil = cloud => cloud;
    private bool _isOdd;

    public CloudTests()
    {
        var optical = new Transform(new(0, 0, Mast), new(-0.5, 0.5, -0.5, 0.5));
        _rig.Send("/tf_static", new TFMessage([new(_rig.Header("base_link"), "camera", optical)]), Qos.Latched);
        Publisher<PointCloud2> camera = _rig.Peer.Advertise<PointCloud2>("cloud", Qos.SensorData);
        int beats = 0;
        _rig.Feed += () =>
        {
            if (beats++ % 5 == 0 && _spoil(Picture()) is { } cloud)
            {
                camera.Publish(cloud);
            }
        };
    }

    [Theory]
    [InlineData(false)]
    [InlineData(true)]
    public void A_low_beam_still_stops_it_after_sinking_out_of_view_whatever_the_layout(bool isOdd)
    {
        _isOdd = isOdd;
        Assert.InRange(_rig.Trace(7).Max(state => state.X), 2.3, 3 - 0.21);
    }

    [Fact]
    public void It_passes_under_what_is_above_the_band()
    {
        _beam = (1.1, 1.5);
        Assert.True(_rig.Trace(5).Max(state => state.X) > 4);
    }

    [Fact]
    public void What_is_seen_to_be_gone_no_longer_stops_it()
    {
        _rig.Run(0.8);
        Assert.True(_rig.Cycles[^1].World!.Hazards.Occupied.TouchesDisc(3, 0, 0.05));
        _beam = null;
        Assert.True(_rig.Trace(5).Max(state => state.X) > 4);
    }

    [Fact]
    public void It_does_not_reverse_onto_ground_that_it_has_not_seen()
    {
        _rig.Driver = new(-0.5, 0);
        Assert.InRange(_rig.Trace(3).Min(state => state.X), -0.2, 0);
    }

    [Theory]
    [InlineData("silent", "is stale")]
    [InlineData("covered", "no point that is finite")]
    [InlineData("short", "data has 100 bytes")]
    [InlineData("flat", "fields has no 'z'")]
    [InlineData("whole", "datatype 4")]
    [InlineData("lost", "elsewhere")]
    public void A_camera_that_fails_stops_it_and_the_status_says_how(string fault, string cause)
    {
        _rig.Run(0.5);
        _rig.AssertFollowsDriver();
        _spoil = cloud => fault switch
        {
            "covered" => cloud with { Data = [.. cloud.Data.Select(_ => byte.MaxValue)] },
            "short" => cloud with { Data = new byte[100] },
            "flat" => cloud with { Fields = cloud.Fields[..2] },
            "whole" => cloud with { Fields = [.. cloud.Fields.Select(field => field with { Datatype = PointField.UINT16 })] },
            "lost" => cloud with { Header = _rig.Header("elsewhere") },
            _ => null,
        };
        _rig.Run(1.2);
        _rig.AssertStopped(cause);
    }

    public void Dispose() => _rig.Dispose();

    /// <summary>
    /// An odd one has big-endian doubles in reverse order, a field before them, and padding after each point and each row.
    /// </summary>
    private PointCloud2 Picture()
    {
        int size = _isOdd ? 31 : 12, row = (Columns * size) + (_isOdd ? 5 : 0);
        PointField[] fields = _isOdd
            ? [new("ring", 0, PointField.UINT16, 1), .. "zyx".Select((axis, i) => new PointField($"{axis}", (uint)(3 + (8 * i)), 8, 1))]
            : [.. "xyz".Select((axis, i) => new PointField($"{axis}", (uint)(4 * i), PointField.FLOAT32, 1))];
        byte[] data = new byte[Rows * row];
        for (int pixel = 0; pixel < Rows * Columns; pixel++)
        {
            double right = ((pixel % Columns) + 0.5 - (Columns / 2)) / 80, down = ((pixel / Columns) + 0.5 - (Rows / 2)) / 80;
            double depth = Depth(right, down);
            foreach (PointField field in fields[^3..])
            {
                Span<byte> at = data.AsSpan((pixel / Columns * row) + (pixel % Columns * size) + (int)field.Offset);
                double value = depth * (field.Name == "x" ? right : field.Name == "y" ? down : 1);
                if (_isOdd)
                {
                    BinaryPrimitives.WriteDoubleBigEndian(at, value);
                }
                else
                {
                    BinaryPrimitives.WriteSingleLittleEndian(at, (float)value);
                }
            }
        }

        return new(_rig.Header("camera"), Rows, Columns, fields, _isOdd, (uint)size, (uint)row, data, false);
    }

    private double Depth(double right, double down)
    {
        double toBeam = (3 - _rig.Vehicle.X) / (Math.Cos(_rig.Vehicle.Yaw) + (right * Math.Sin(_rig.Vehicle.Yaw)));
        double height = Mast - (toBeam * down), toFloor = Mast / down;
        return toBeam > 0 && height >= _beam?.Bottom && height <= _beam?.Top ? toBeam : toFloor is > 0 and < 12 ? toFloor : double.NaN;
    }
}
