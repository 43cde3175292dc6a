using Sets.Robots.Hazards;
using Sets.Ros;
using Sets.Ros.GeometryMsgs;

namespace Sets.Nodes;

/// <summary>A rigid body in ROS's conventions. Both velocities are along the axes of the pose's frame, not the body's.</summary>
internal sealed record BodyState(Pose Pose, Vector3 Velocity, Vector3 AngularVelocity)
{
    public PlanarPose Planar => new(Pose.Position.X, Pose.Position.Y, Poses.YawOf(Pose.Orientation));

    /// <summary>The velocities along the body's own axes: forward, left and up.</summary>
    public Twist BodyTwist => new(Attitude(Pose).Inverse.Rotate(Velocity), Attitude(Pose).Inverse.Rotate(AngularVelocity));

    /// <summary>From velocities along the body's own axes.</summary>
    public static BodyState FromBodyTwist(Pose pose, Twist twist) =>
        new(pose, Attitude(pose).Rotate(twist.Linear), Attitude(pose).Rotate(twist.Angular));

    /// <summary>A body with no attitude.</summary>
    public static BodyState At(Point position, Vector3 velocity) => new(new Pose(position, Poses.Heading(0)), velocity, new Vector3());

    public BodyState TransformedBy(RigidTransform transform) =>
        new(transform.Apply(Pose), transform.Rotate(Velocity), transform.Rotate(AngularVelocity));

    private static RigidTransform Attitude(Pose pose) =>
        new(0, 0, 0, pose.Orientation.X, pose.Orientation.Y, pose.Orientation.Z, pose.Orientation.W);
}
