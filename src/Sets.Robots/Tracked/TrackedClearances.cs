using Sets.Robots.Hazards;

namespace Sets.Robots.Tracked;

/// <summary>
/// The tracked vehicle's safe set as continuous measures, for refinement: round the vehicle, round where it would stop, and its speed
/// limits.
/// </summary>
internal readonly struct TrackedClearances(TrackedVehicle vehicle, HazardMap map, SpeedLimits limits)
{
    /// <summary>Metres beyond which a hazard is left out of the convex programme.</summary>
    private const double Far = 0.5;

    private readonly Outline _outline = new(vehicle.Shape);
    private readonly TrackedMotion _stop = new(20 * Math.Max(vehicle.SpeedLag, vehicle.TurnLag), vehicle.SpeedLag, vehicle.TurnLag);

    public static int CountOf(TrackedVehicle vehicle) => (2 * Outline.Parts) + vehicle.SpeedLimits.Count;

    public void Measure(in TrackedState state, double time, Span<double> clearances)
    {
        double margin = vehicle.Margin + vehicle.MarginFor(state);
        MeasureRound(state.Pose, margin, clearances[..Outline.Parts]);
        MeasureRound(_stop.Advance(state, default).Pose, vehicle.Margin, clearances.Slice(Outline.Parts, Outline.Parts));
        for (int limit = 0; limit < vehicle.SpeedLimits.Count; limit++)
        {
            clearances[(2 * Outline.Parts) + limit] = limits.Clearance(limit, state, time);
        }
    }

    private void MeasureRound(PlanarPose pose, double margin, Span<double> gaps)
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
