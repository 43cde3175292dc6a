using System.Numerics;
using Sets.Ros;
using Sets.Ros.SensorMsgs;

namespace Sets.Onboard.Tests.Parsers;

[Trait("Kind", "Fuzz")]
public sealed class CloudFuzzTests
{
    private static readonly GridNeeds Needs = new(Polygon.Rectangle(0.42, 0.33), 0.015, 0, UnseenIsHazard: false);

    private readonly DepthImage _image = new();

    [Fact]
    public void Any_layout_gives_the_nearest_point_in_each_direction_and_no_other() => Fuzz.Drawn<BadInputException>(random =>
    {
        // Doubles may be in a fixed frame whose origin is far away, such as UTM's.
        bool isFar = random.OneIn(4);
        RigidTransform sensor = RigidTransform.Identity with { X = isFar ? 4.5e5 : 0, Y = isFar ? 5.4e6 : 0 };
        Vector3[] points = Points(random);
        PointCloud2 cloud = Lay(random, points, sensor);
        var read = (PointCloud2)Cdr.Deserialize(PointCloud2.MessageType, Cdr.Serialize(cloud));
        Assert.Null(Record.Exception(() => See(read, sensor.Inverse)));

        // A direction is under a degree wide, and its diagonal is 0.022 radians.
        Vector3[] returns = [.. _image.Returns];
        Assert.True(returns.All(seen => points.Any(point => Vector3.Distance(seen, point) < 1e-5)), "A return is none of the points");
        Assert.True(
            points.Where(point => point.Length() is > 0.0011f and < 9999).All(point => returns.Any(seen =>
                seen.Length() <= point.Length() + 1e-5 && Vector3.Distance(Vector3.Normalize(seen), Vector3.Normalize(point)) < 0.023)),
            "A point is lost");

        // Too few bytes for its points must be refused.
        int needed = (int)(cloud.Height * cloud.Width * cloud.PointStep);
        if (needed > 0)
        {
            See(cloud with { Data = cloud.Data[..(needed - 1)] }, sensor.Inverse);
            Assert.Fail("A cloud that is cut short was taken");
        }
    });

    [Fact]
    public void A_cloud_is_refused_or_each_return_within_the_band_is_a_hazard()
    {
        using SampledNode vehicle = SampledNode.Vehicle("cloud"), quadrotor = SampledNode.Quadrotor("cloud");
        var grid = new CloudGrid();
        Fuzz.Drawn<BadInputException>(random =>
        {
            grid = random.OneIn(8) ? new CloudGrid() : grid;
            PointCloud2 cloud = random.Carry(Spoil(random, Lay(random, Points(random), RigidTransform.Identity)));
            (random.OneIn(2) ? vehicle : quadrotor).Publish("cloud", now => cloud with { Header = cloud.Header with { Stamp = now } });
            See(cloud, RigidTransform.Identity);
            grid.Add(_image, default, point => point.Z, (0.05, 1), Needs, remembers: random.OneIn(4));

            HazardMap hazards = grid.Hazards!;
            Assert.DoesNotContain(_image.Returns, at =>
                at.Z is > 0.05f and < 1 && float.Hypot(at.X, at.Y) is > 0.3f and < 2.9f && !hazards.TouchesDisc(at.X, at.Y, 0.001));
        });
        vehicle.AssertHasPlanned();
        quadrotor.AssertHasPlanned();
    }

    [Theory]
    [InlineData(2048, 1024, "but width × height × point_step is 2048 × 1024")]
    [InlineData(2049, 1024, "the limit is 2097152 points")]
    [InlineData(0, uint.MaxValue, "the limit is 2097152 points")]
    public void The_points_are_limited(uint width, uint height, string cause) =>
        Refusal.Says(() => new CloudMessage(Lay(new(1), [], RigidTransform.Identity) with { Width = width, Height = height }), cause);

    private static Vector3[] Points(Random random)
    {
        float Coordinate(double most) => (float)random.Mostly(random.Between(-most, most), 40);
        return [.. Enumerable.Range(0, random.Pick(0, 1, 4, 6, 12)).Select(_ => new Vector3(Coordinate(3), Coordinate(3), Coordinate(1)))];
    }

    /// <summary>The fields in any order, width and byte order, among others, with noise in whatever pads the points and the rows.</summary>
    private static PointCloud2 Lay(Random random, Vector3[] points, RigidTransform sensor)
    {
        string[] names = ["x", "y", "z", "intensity", "rgb"];
        random.Shuffle(names);
        uint step = 0;
        PointField[] fields = Array.ConvertAll(names, name =>
        {
            uint offset = step + random.Pick(0u, 0u, 1u, 4u), size = sensor.X != 0 || random.OneIn(3) ? 8u : 4u;
            step = offset + size;
            return new PointField(name, offset, size == 8 ? PointField.FLOAT64 : PointField.FLOAT32, 1);
        });
        random.Shuffle(fields);
        int height = points.Length % 2 == 0 ? random.Pick(1, 2) : 1, width = points.Length / height, pad = random.Pick(0, 0, 3, 16);
        int row = (width * (int)(step += random.Pick(0u, 4u))) + pad;
        bool isBigEndian = random.OneIn(2);

        // The last row need not be padded.
        byte[] data = new byte[(height * row) - random.Pick(0, pad)];
        random.NextBytes(data);
        foreach ((int index, Vector3 point) in points.Index())
        {
            foreach (PointField field in fields)
            {
                double value = field.Name switch { "x" => point.X + sensor.X, "y" => point.Y + sensor.Y, "z" => point.Z, _ => 7 };
                byte[] bytes = field.Datatype == PointField.FLOAT64 ? BitConverter.GetBytes(value) : BitConverter.GetBytes((float)value);
                bytes.AsSpan(0, isBigEndian ? bytes.Length : 0).Reverse();
                bytes.CopyTo(data, (index / width * row) + (index % width * step) + field.Offset);
            }
        }

        uint rowStep = pad == 0 && random.OneIn(3) ? 0 : (uint)row;
        return new(new(new(), random.Frame(3)), (uint)height, (uint)width, fields, isBigEndian, step, rowStep, data, random.OneIn(2));
    }

    private static PointCloud2 Spoil(Random random, PointCloud2 cloud)
    {
        uint Mostly(uint usual) => random.OneIn(25) ? random.Pick(0u, usual - 1, usual + 1, 1u << 16, 1u << 31, uint.MaxValue) : usual;
        return cloud with
        {
            Width = Mostly(cloud.Width),
            Height = Mostly(cloud.Height),
            PointStep = Mostly(cloud.PointStep),
            RowStep = Mostly(cloud.RowStep),
            Fields = [.. cloud.Fields.Select(one => one with { Offset = Mostly(one.Offset), Datatype = (byte)Mostly(one.Datatype) })],
        };
    }

    private void See(PointCloud2 cloud, RigidTransform toSensor)
    {
        _image.Begin(default, Quaternion.Identity);
        new CloudMessage(cloud).AddTo(_image, toSensor);
    }
}
