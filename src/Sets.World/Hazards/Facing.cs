using Sets.Planning;

namespace Sets.World;

/// <summary>A pose with its heading as a unit vector, which is worked out once for all the tests that are made there.</summary>
internal readonly struct Facing
{
    public readonly double X, Y, Sin, Cos;

    public Facing(in PlanarPose pose)
    {
        Lane.SinCos<Scalar>(pose.Yaw, out Scalar sin, out Scalar cos);
        (X, Y, Sin, Cos) = (pose.X, pose.Y, sin.Value, cos.Value);
    }
}
