namespace Sets.Onboard;

/// <summary>The parameters that say where hazards come from.</summary>
internal sealed class HazardSources
{
    private const string Name = "hazards.sources", Map = "map", Scan = "scan", Cloud = "cloud";

    /// <exception cref="BadInputException">A source is unknown, or there is none.</exception>
    public HazardSources(Declarations p)
    {
        string[] given = p.Parameters.Texts(Name, "Where hazards come from: any of map, scan and cloud.", readOnly: true).Value;
        string[] names = [.. given.Select(name => name.Trim().ToLowerInvariant())];
        if (Array.Find(names, name => name is not (Map or Scan or Cloud)) is { } unknown)
        {
            throw new BadInputException($"{Name}: '{unknown}' is not one of {Map}, {Scan}, {Cloud}");
        }

        HasMap = names.Contains(Map);
        HasScan = names.Contains(Scan);
        ScanTimeout = p.Real("scan.timeout", "Seconds without a scan before a stop.", Interval.Positive, readOnly: true);
        ScanDelay = p.Real("scan.delay", "Seconds by which a scan's first beam is older than its stamp.", new(0, 1), readOnly: true);
        HasCloud = names.Contains(Cloud);
        CloudTimeout = p.Real("cloud.timeout", "Seconds without a cloud before a stop.", Interval.Positive, readOnly: true);
        CloudBand = (
            p.Real("cloud.min_height", "Metres above the base frame below which a point is ground.", new(-100, 100), readOnly: true),
            p.Real("cloud.max_height", "Metres above it beyond which a ground robot passes under.", new(-100, 100), readOnly: true));
        BadInputException.ThrowIf(CloudBand.Least >= CloudBand.Most, "cloud.min_height must be below cloud.max_height");
        BadInputException.ThrowIf(
            names.Length == 0, $"{Name} is empty, so the robot would know of no hazard. It must have any of {Map}, {Scan} and {Cloud}");
    }

    public bool HasMap { get; }

    public bool HasScan { get; }

    public double ScanTimeout { get; }

    public double ScanDelay { get; }

    public bool HasCloud { get; }

    public double CloudTimeout { get; }

    /// <summary>The heights above the base frame at which a cloud's point is a hazard to a ground robot.</summary>
    public (double Least, double Most) CloudBand { get; }

    /// <summary>What a robot asks of a sensor's grid. Without a map, the first sensor says what ground has been seen.</summary>
    public GridNeeds NeedsOf(Robot robot, bool isFirst) =>
        new(robot.Outline!, robot.OutlineMargin, robot.StoppingReach, robot.Inputs.HazardRule.UnknownIsHazard && !HasMap && isFirst);

    /// <exception cref="BadInputException">The robot cannot use one of them.</exception>
    public void CheckFor(Robot robot, string name)
    {
        string usable = robot.BodyRadius > 0 ? $"'{Map}' and '{Cloud}'" : $"'{Map}'";
        BadInputException.ThrowIf(
            HasScan && robot.Outline is null,
                $"{Name}: '{Scan}' is for a robot that drives on the ground, and {name} can use only {usable}");
        BadInputException.ThrowIf(HasCloud && robot is { Outline: null, BodyRadius: 0 }, $"{Name}: {name} can use only {usable}");
    }
}
