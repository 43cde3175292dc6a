namespace Sets.Robots.Tracked;

/// <summary>The safe set as continuous measures, for refinement: round the vehicle, and round where it would coast to.</summary>
internal sealed class TrackedClearances(TrackedVehicle vehicle)
{
    public const int Count = 2 * Outline.Parts;

    /// <summary>Metres beyond which a hazard is left out of the convex programme.</summary>
    private const double Far = 0.5;

    private readonly Outline _outline = new(vehicle.Shape);
    private readonly Braking _braking = new(vehicle, default);

    public void Measure(HazardMap map, in TrackedState state, Span<double> clearances)
    {
        MeasureRound(map, state.Pose, vehicle.Margin + vehicle.MarginFor(state), clearances[..Outline.Parts]);
        MeasureRound(map, _braking.Coast(state).Pose, vehicle.Margin, clearances[Outline.Parts..]);
    }

    private void MeasureRound(HazardMap map, PlanarPose pose, double margin, Span<double> gaps)
    {
        gaps.Fill(double.PositiveInfinity);
        if (map.IsPrepared && map.DistanceAtLeast(pose.X, pose.Y) < Far + margin + vehicle.Shape.Radius)
        {
            _outline.Measure(map, pose, margin, gaps);
            foreach (ref double gap in gaps)
            {
                gap = gap < Far ? gap : double.PositiveInfinity;
            }
        }
    }
}
