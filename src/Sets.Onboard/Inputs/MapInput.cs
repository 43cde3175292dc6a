namespace Sets.Onboard;

/// <summary>The map, as the loop reads it.</summary>
/// <param name="inputs">The node's inputs.</param>
/// <param name="isRequired">Whether there is no plan without a map. Otherwise no map is no hazard.</param>
/// <param name="grades">The least cost of each of the map's <see cref="HazardMap.Grades"/>.</param>
internal sealed class MapInput(NodeInputs inputs, bool isRequired, int[] grades)
{
    // Only the robot that requires a map has checks that do without the field. For another, the watchdog would wait for it.
    private readonly MapFeed _feed = new(inputs, (grid, last) =>
        GridMessages.ToHazards(grid, inputs.Robot.Inputs.HazardRule, last, grades) is var map && isRequired ? map : map.Prepared());

    /// <summary>
    /// The map in the frame of the plan. Null, with a reason in the faults, if it is needed and missing, or cannot be placed.
    /// </summary>
    /// <param name="now">The node's time.</param>
    /// <param name="faults">Takes the reason.</param>
    /// <param name="frame">The frame of the plan; null while there is no odometry to give it.</param>
    public HazardMap? Read(RosTime now, Faults faults, string? frame)
    {
        double timeout = inputs.Robot.Inputs.MapTimeout;
        Feed<Framed<HazardMap>> input = _feed.Maps;
        _feed.Updates?.Optional(now, faults, 0);
        if (input.Topic.EndsWith("costmap", StringComparison.Ordinal) && inputs.Robot.Inputs.HazardRule.Threshold < 100
            && input.Last?.Value.Costs is not null)
        {
            faults.Warn($"if {input.Topic} is Nav2's, set hazards.threshold to 100, or its inflation is a wall");
        }

        // A map that was refused has hazards that nobody knows, so it is not the same as none.
        bool isNeeded = isRequired || input.HasOnlyRefused;
        if ((isNeeded ? input.Newest(now, faults, timeout, out _) : input.Optional(now, faults, timeout))
            is not { Value: var map } sample)
        {
            return isRequired ? null : HazardMap.Open;
        }

        if (frame is null || inputs.Frames.Place(frame, sample, now, faults) is not { } transform)
        {
            return null;
        }

        if (Poses.Flatten(transform.Apply(Poses.From(default))) is not { } placement)
        {
            faults.Stop($"the frame '{map.Frame}' of {input.Topic} is not level in '{frame}'; set frames.plan to the map's frame");
            return null;
        }

        return map.Value.SeenFrom(placement);
    }
}
