using System.Buffers.Binary;
using System.Numerics;
using Sets.Ros.SensorMsgs;
using Vector3 = System.Numerics.Vector3;

namespace Sets.Onboard;

/// <summary>A sensor_msgs/PointCloud2 whose layout has been checked. Its points are read only if it is used.</summary>
internal sealed class CloudMessage
{
    public const int MostPoints = 1 << 21;

    private readonly PointCloud2 _cloud;
    private readonly PointField _x, _y, _z;
    private readonly long _rowStep;

    /// <exception cref="BadInputException">It names the field.</exception>
    public CloudMessage(PointCloud2 cloud)
    {
        _cloud = cloud;
        (_x, _y, _z) = (FieldOf("x"), FieldOf("y"), FieldOf("z"));
        BadInputException.ThrowIf(
            (ulong)cloud.Width * cloud.Height > MostPoints || Math.Max(cloud.Width, cloud.Height) > MostPoints,
            $"width × height is {cloud.Width} × {cloud.Height}, but the limit is {MostPoints} points");

        // Some publishers leave row_step at 0, or give that of a cloud which they have since cut down. Some do not pad the last row.
        long row = (long)cloud.Width * cloud.PointStep;
        _rowStep = cloud.RowStep > row && (cloud.RowStep * (cloud.Height - 1L)) + row <= cloud.Data.Length ? cloud.RowStep : row;
        BadInputException.ThrowIf(
            row * cloud.Height > cloud.Data.Length,
            $"data has {cloud.Data.Length} bytes, but width × height × point_step is {cloud.Width} × {cloud.Height} × {cloud.PointStep}");
    }

    /// <param name="image">Takes every point.</param>
    /// <param name="transform">From the cloud's axes to the image's.</param>
    public void AddTo(DepthImage image, RigidTransform transform)
    {
        // The image's origin is taken off in doubles: far from a fixed frame's own, as in UTM, a float is half a metre coarse.
        RigidTransform origin = transform.Inverse;
        var turn = Matrix4x4.CreateFromQuaternion(new((float)transform.Qx, (float)transform.Qy, (float)transform.Qz, (float)transform.Qw));
        for (int row = 0; row < _cloud.Height; row++)
        {
            for (int column = 0; column < _cloud.Width; column++)
            {
                ReadOnlySpan<byte> point = _cloud.Data.AsSpan((int)((row * _rowStep) + (column * _cloud.PointStep)));
                var offset = new Vector3(
                    (float)(Read(point, _x) - origin.X), (float)(Read(point, _y) - origin.Y), (float)(Read(point, _z) - origin.Z));
                image.Add(Vector3.Transform(offset, turn));
            }
        }
    }

    private PointField FieldOf(string name)
    {
        PointField field = Array.Find(_cloud.Fields, field => field.Name.Equals(name, StringComparison.OrdinalIgnoreCase))
            ?? throw new BadInputException($"fields has no '{name}'");
        return field.Datatype is not (PointField.FLOAT32 or PointField.FLOAT64)
                ? throw new BadInputException($"the field '{name}' has datatype {field.Datatype}, but metres need FLOAT32 or FLOAT64")
            : (long)field.Offset + (field.Datatype == PointField.FLOAT32 ? 4 : 8) > _cloud.PointStep
                ? throw new BadInputException($"the field '{name}' at offset {field.Offset} ends beyond point_step, {_cloud.PointStep}")
            : field;
    }

    private double Read(ReadOnlySpan<byte> point, PointField field)
    {
        point = point[(int)field.Offset..];
        return (field.Datatype == PointField.FLOAT32, _cloud.IsBigendian) switch
        {
            (true, false) => BinaryPrimitives.ReadSingleLittleEndian(point),
            (true, true) => BinaryPrimitives.ReadSingleBigEndian(point),
            (false, false) => BinaryPrimitives.ReadDoubleLittleEndian(point),
            (false, true) => BinaryPrimitives.ReadDoubleBigEndian(point),
        };
    }
}
