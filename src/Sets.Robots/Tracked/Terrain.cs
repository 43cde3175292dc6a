namespace Sets.Robots.Tracked;

/// <summary>A rectangle of ground, along the world's axes.</summary>
internal readonly record struct Patch(double Left, double Bottom, double Right, double Top)
{
    public (double X, double Y)[] Corners => [(Left, Bottom), (Right, Bottom), (Right, Top), (Left, Top)];

    public bool Contains(double x, double y) => x >= Left && x <= Right && y >= Bottom && y <= Top;

    /// <summary>Whether a shape at a pose overlaps it.</summary>
    public bool Touches(PlanarPose pose, Polygon shape) => shape.Overlaps(pose, (Left, Bottom), (Right, Top));
}

/// <summary>The true ground under a simulated vehicle. The planner is never told of it: it has only the map and the adaptation.</summary>
/// <param name="Slopes">Slippery ground, and the heading that leads down it.</param>
/// <param name="Ridges">Ground that tips the vehicle over, and above what speed.</param>
internal sealed record Terrain(IReadOnlyList<(Patch Patch, double Downhill)> Slopes, IReadOnlyList<(Patch Patch, double TipSpeed)> Ridges)
{
    /// <summary>
    /// On a slope: the shares of the speed and turn rate that the tracks lose, and of the speed at which the vehicle slides down.
    /// </summary>
    private const double SpeedSlip = 0.15, TurnSlip = 0.3, Slide = 0.1;

    /// <summary>What the tracks' own speed and turn rate come to on the ground at a pose.</summary>
    public Drive Grip(PlanarPose pose, Drive tracks) => Downhill(pose) is { } downhill
        ? new Drive(
            (tracks.Speed * (1 - SpeedSlip)) + (Slide * Math.Abs(tracks.Speed) * Math.Cos(downhill - pose.Yaw)),
            tracks.Turn * (1 - TurnSlip))
        : tracks;

    /// <summary>Metres that the vehicle slides to its left for each metre driven.</summary>
    public double SideSlip(PlanarPose pose) => Downhill(pose) is { } downhill ? Slide * Math.Sin(downhill - pose.Yaw) : 0;

    public bool Tips(TrackedVehicle vehicle, TrackedState state) => Ridges.Any(ridge =>
        Math.Abs(state.Speed) > ridge.TipSpeed && ridge.Patch.Touches(state.Pose, vehicle.Shape));

    private double? Downhill(PlanarPose pose)
    {
        for (int i = 0; i < Slopes.Count; i++)
        {
            if (Slopes[i].Patch.Contains(pose.X, pose.Y))
            {
                return Slopes[i].Downhill;
            }
        }

        return null;
    }
}
