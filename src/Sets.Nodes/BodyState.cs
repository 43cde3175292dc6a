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

    /// <summary>What takes the body's own coordinates to those of the pose's frame.</summary>
    public RigidTransform Placement => Attitude(Pose) with { X = Pose.Position.X, Y = Pose.Position.Y, Z = Pose.Position.Z };

    /// <summary>From velocities along the body's own axes.</summary>
    public static BodyState FromBodyTwist(Pose pose, Twist twist) =>
        new(pose, Attitude(pose).Rotate(twist.Linear), Attitude(pose).Rotate(twist.Angular));

    /// <summary>A body with no attitude.</summary>
    public static BodyState At(Point position, Vector3 velocity) => new(new Pose(position, Poses.Heading(0)), velocity, new Vector3());

    public BodyState TransformedBy(RigidTransform transform) =>
        new(transform.Apply(Pose), transform.Rotate(Velocity), transform.Rotate(AngularVelocity));

    /// <summary>The state of a frame that is fixed to the body. Its velocity gains that of the lever arm.</summary>
    /// <param name="mount">The frame's pose in the body's own.</param>
    public BodyState Carrying(RigidTransform mount) => new(
        (Placement * mount).Apply(new Pose(new Point(), Poses.Heading(0))),
        Velocity.Plus(AngularVelocity.Cross(Placement.Rotate(new Vector3(mount.X, mount.Y, mount.Z)))),
        AngularVelocity);

    /// <summary>The <see cref="Placement"/> a short while later or earlier, if the body's own twist holds.</summary>
    public RigidTransform PlacementAfter(double seconds)
    {
        // The chord of an arc lies along the velocity at its middle.
        Vector3 chord = Turn(seconds / 2).Rotate(Velocity).Times(seconds);
        Point from = Pose.Position;
        return (Turn(seconds) * Attitude(Pose)) with { X = from.X + chord.X, Y = from.Y + chord.Y, Z = from.Z + chord.Z };
    }

    private RigidTransform Turn(double seconds)
    {
        double rate = AngularVelocity.Length, half = rate * seconds / 2;
        Vector3 axis = AngularVelocity.Times(rate > 0 ? Math.Sin(half) / rate : 0);
        return new(0, 0, 0, axis.X, axis.Y, axis.Z, Math.Cos(half));
    }

    private static RigidTransform Attitude(Pose pose) =>
        new(0, 0, 0, pose.Orientation.X, pose.Orientation.Y, pose.Orientation.Z, pose.Orientation.W);
}
