namespace Sets.Robots.Tracked;

/// <summary>
/// A goal straight beyond whatever holds the vehicle up, and the square within which the search may look for a way there.
/// </summary>
internal sealed class Detour
{
    /// <summary>As shares of the reach: the goal's radius, and half the side of the square about the middle of the line.</summary>
    private const double GoalShare = 0.15, SquareShare = 0.7;

    private readonly PlanarPose _middle, _end;
    private readonly double _reach;

    /// <param name="vehicle">The constants.</param>
    /// <param name="line">Where the vehicle is, and the heading that the driver wants.</param>
    public Detour(TrackedVehicle vehicle, PlanarPose line)
    {
        _reach = vehicle.DetourReach * Math.Max(vehicle.Length, vehicle.Width);
        _middle = line.Compose(new(_reach / 2, 0, 0));
        _end = line.Compose(new(_reach, 0, 0));
        Goal = new Goal([_end.X, _end.Y], GoalShare * _reach) { EndsPlan = false };
    }

    public Goal Goal { get; }

    /// <summary>The square's extent along x, which is axis 0, or along y.</summary>
    public (double Min, double Max) Range(int axis)
    {
        double centre = axis == 0 ? _middle.X : _middle.Y;
        return (centre - (SquareShare * _reach), centre + (SquareShare * _reach));
    }

    /// <summary>The radians by which a pose faces away from the goal.</summary>
    public double Aversion(PlanarPose pose) => Math.Abs(PlanarPose.Wrap(Math.Atan2(_end.Y - pose.Y, _end.X - pose.X) - pose.Yaw));

    /// <summary>Whether a vehicle has left the square, or come near the goal.</summary>
    public bool IsOverAt(PlanarPose pose) => Math.Max(Math.Abs(pose.X - _middle.X), Math.Abs(pose.Y - _middle.Y)) > SquareShare * _reach
        || double.Hypot(pose.X - _end.X, pose.Y - _end.Y) < 2 * GoalShare * _reach;
}
