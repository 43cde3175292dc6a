namespace Sets.Onboard;

/// <summary>A rigid body in ROS's conventions. Both velocities are along the axes of the pose's frame, not the body's.</summary>
public sealed class BodyState(Pose pose, Vector3 velocity, Vector3 angularVelocity)
{
    public Pose Pose { get; } = pose;

    public Vector3 Velocity { get; } = velocity;

    public Vector3 AngularVelocity { get; } = angularVelocity;

    public PlanarPose Planar => new(Pose.Position.X, Pose.Position.Y, Poses.YawOf(Pose.Orientation));

    /// <summary>The velocities along the body's own axes: forward, left and up.</summary>
    public Twist BodyTwist => new(Attitude(Pose).Inverse.Rotate(Velocity), Attitude(Pose).Inverse.Rotate(AngularVelocity));

    /// <summary>What takes the body's own coordinates to those of the pose's frame.</summary>
    internal RigidTransform Placement => Attitude(Pose) with { X = Pose.Position.X, Y = Pose.Position.Y, Z = Pose.Position.Z };

    /// <summary>From velocities along the body's own axes.</summary>
    internal static BodyState FromBodyTwist(Pose pose, Twist twist) =>
        new(pose, Attitude(pose).Rotate(twist.Linear), Attitude(pose).Rotate(twist.Angular));

    /// <summary>A body that is level on the ground, from velocities along its own axes.</summary>
    public static BodyState OnGround(PlanarPose pose, Twist twist) => FromBodyTwist(Poses.From(pose), twist);

    /// <summary>From roll, pitch and yaw, and velocities along the body's own axes.</summary>
    public static BodyState FromAngles(Point position, Vector3 angles, Twist twist)
    {
        RigidTransform attitude = new RigidTransform(0, 0, 0, 0, 0, Math.Sin(angles.Z / 2), Math.Cos(angles.Z / 2))
            * new RigidTransform(0, 0, 0, 0, Math.Sin(angles.Y / 2), 0, Math.Cos(angles.Y / 2))
            * new RigidTransform(0, 0, 0, Math.Sin(angles.X / 2), 0, 0, Math.Cos(angles.X / 2));
        return FromBodyTwist(new Pose(position, new Quaternion(attitude.Qx, attitude.Qy, attitude.Qz, attitude.Qw)), twist);
    }

    internal BodyState TransformedBy(RigidTransform transform) =>
        new(transform.Apply(Pose), transform.Rotate(Velocity), transform.Rotate(AngularVelocity));

    /// <summary>The state of a frame that is fixed to the body. Its velocity gains that of the lever arm.</summary>
    /// <param name="mount">The frame's pose in the body's own.</param>
    internal BodyState Carrying(RigidTransform mount) => new(
        (Placement * mount).Apply(new Pose(new Point(), Poses.Heading(0))),
        Velocity.Plus(AngularVelocity.Cross(Placement.Rotate(new Vector3(mount.X, mount.Y, mount.Z)))),
        AngularVelocity);

    /// <summary>The <see cref="Placement"/> a short while later or earlier, if the body's own twist holds.</summary>
    internal RigidTransform PlacementAfter(double seconds)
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
