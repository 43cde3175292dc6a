namespace Sets.Onboard;

/// <summary>The parameters that say where hazards come from.</summary>
internal sealed class HazardSources
{
    private const string Name = "hazards.sources", Map = "map", Scan = "scan";

    /// <exception cref="BadInputException">A source is unknown, or there is none.</exception>
    public HazardSources(Declarations p)
    {
        string[] given = p.Parameters.Texts(Name, "Where hazards come from: map, scan, or both.", readOnly: true).Value;
        string[] names = [.. given.Select(name => name.Trim().ToLowerInvariant())];
        if (Array.Find(names, name => name is not (Map or Scan)) is { } unknown)
        {
            throw new BadInputException(unknown == "cloud"
                ? $"{Name}: this version reads no 'cloud'. Turn it into a scan, as pointcloud_to_laserscan does, and use '{Scan}'"
                : $"{Name}: '{unknown}' is not one of {Map}, {Scan}");
        }

        HasMap = names.Contains(Map);
        HasScan = names.Contains(Scan);
        ScanTimeout = p.Real("scan.timeout", "Seconds without a scan before a stop.", Interval.Positive, readOnly: true);
        ScanDelay = p.Real("scan.delay", "Seconds by which a scan's first beam is older than its stamp.", new(0, 1), readOnly: true);
        BadInputException.ThrowIf(
            names.Length == 0, $"{Name} is empty, so the robot would know of no hazard. It must have {Map}, {Scan}, or both");
    }

    public bool HasMap { get; }

    public bool HasScan { get; }

    public double ScanTimeout { get; }

    public double ScanDelay { get; }

    /// <exception cref="BadInputException">The robot cannot use one of them.</exception>
    public void CheckFor(Robot robot, string name)
    {
        if (HasScan && robot.Outline is null)
        {
            throw new BadInputException($"{Name}: '{Scan}' is for a robot that drives on the ground, and {name} can use only '{Map}'");
        }
    }
}
