namespace Sets.Onboard;

/// <summary>The hazards of every source in <c>hazards.sources</c>, as one map.</summary>
internal sealed class HazardInput
{
    private readonly MapInput? _map;
    private readonly ScanInput? _scans;
    private readonly CloudInput? _clouds;
    private HazardMap _routed = HazardMap.Open;

    /// <param name="inputs">The node's inputs.</param>
    /// <param name="isRequired">Whether there is no plan without a map, if that is a source. Otherwise no map is no hazard.</param>
    /// <param name="grades">The least cost of each of the map's <see cref="HazardMap.Grades"/>.</param>
    public HazardInput(NodeInputs inputs, bool isRequired, params int[] grades)
    {
        HazardSources sources = inputs.Robot.Sources;
        _map = sources.HasMap ? new MapInput(inputs, isRequired, grades) : null;
        _scans = inputs.Scans = sources.HasScan ? new ScanInput(inputs, sources) : null;
        _clouds = inputs.Clouds = sources.HasCloud ? new CloudInput(inputs) : null;
    }

    /// <summary>
    /// The hazards in the frame of the plan. A source that is missing, stale or cannot be placed is a stop in the faults. The answer is
    /// then what is known all the same, for that stop to be checked against, or null.
    /// </summary>
    public HazardMap? Read(Moment now)
    {
        HazardMap? map = _map?.Read(now.Time, now.Faults, now.Frame), grid = _scans?.Read(now.Time, now.Faults, now.Frame);

        // Routes need a map's distances. Until the newest has them, the one before will do.
        now.Map = _routed = map is null || (map != HazardMap.Open && !map.IsPrepared && _routed != HazardMap.Open) ? _routed : map;
        now.Sensed = _scans?.Remembered ?? [];
        return Join(Join(map, grid), _clouds?.Read(now));
    }

    private static HazardMap? Join(HazardMap? first, HazardMap? second) =>
        first is null || second is null || second == HazardMap.Open ? first ?? second : first.With(second);
}
