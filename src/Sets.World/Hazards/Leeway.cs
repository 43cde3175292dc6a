namespace Sets.World;

/// <summary>
/// Where an outline may go on a map, for plans from one start. It keeps its margin from every hazard, swept between steps. From a start
/// within that margin, on unknown ground or in contact, it may move out, and never deeper.
/// </summary>
public readonly struct Leeway
{
    /// <summary>Metres of its margin that a robot already within it may borrow, since no turn away from a wall is free.</summary>
    public const double Concession = 0.005;

    private readonly Footprint _footprint;
    private readonly Escape? _escape;
    private readonly double _margin;

    // The gap at the start to the hazards that the robot is not on, and the least that it may become.
    private readonly double _gap, _floor;

    /// <param name="map">The hazards.</param>
    /// <param name="shape">The outline.</param>
    /// <param name="margin">Metres to keep clear round it.</param>
    /// <param name="start">Where plans start.</param>
    /// <param name="bestClearance">The last <see cref="BestClearance"/>, if the robot remembers it.</param>
    public Leeway(HazardMap map, Polygon shape, double margin, PlanarPose start, double bestClearance = 0)
    {
        _footprint = new Footprint(map, shape);
        _margin = margin;
        _gap = _footprint.Clearance(start, Near);
        if (_gap < 0 && double.IsFinite(start.X + start.Y + start.Yaw))
        {
            _escape = new Escape(map, shape, start);
            _gap = _escape.Others.Clearance(start, Near);
        }

        BestClearance = IsInContact ? bestClearance : Math.Max(bestClearance, Math.Min(_gap, margin));
        _floor = Math.Min(_gap, IsInContact ? margin : Math.Max(BestClearance - Concession, BestClearance / 2));
    }

    /// <summary>
    /// The most of its margin that the robot has had. Conceding from this, and not from each start, stops it creeping in.
    /// Contact does not reset it: one noisy measurement can look like contact.
    /// </summary>
    public double BestClearance { get; }

    /// <summary>Whether the start has its whole margin.</summary>
    public bool StartsClear => _escape is null && _gap >= Near;

    /// <summary>Within this gap a swept check at the full margin may fail on the first pose alone.</summary>
    private double Near => _margin + Footprint.Slack;

    private bool IsInContact => _escape is { IsInContact: true };

    /// <summary>Whether a step is allowed.</summary>
    /// <param name="from">Where it begins.</param>
    /// <param name="to">Where it ends.</param>
    /// <param name="extra">Metres of margin more, for its speed.</param>
    /// <param name="coast">Where the robot would drift to from there. It matters only unless <see cref="StartsClear"/>.</param>
    public bool Allows(PlanarPose from, PlanarPose to, double extra = 0, PlanarPose? coast = null) =>
        _escape is null || _footprint.IsClear(from, Near)
            ? Keeps(_footprint, from, to, extra, coast)
            : Keeps(_escape.Others, from, to, extra, coast) && _escape.Allows(from, to, _margin);

    /// <summary>Whether a plan may come to rest at a pose: what was borrowed of the margin must have been paid back.</summary>
    public bool AllowsRest(PlanarPose pose) => _gap >= Near || (_escape?.Others ?? _footprint).IsClear(pose, Math.Min(_gap, _margin));

    /// <summary>Whether a step keeps its margin, or what it has of it.</summary>
    private bool Keeps(in Footprint footprint, in PlanarPose from, in PlanarPose to, double extra, in PlanarPose? coast)
    {
        if (footprint.IsClear(from, to, _margin + extra))
        {
            return true;
        }

        if (_gap < Near && !footprint.IsClear(from, Near))
        {
            // With the whole margin for speed, the concession would leave no room to turn at any speed worth having.
            // Where it would coast to counts too: the next plan cannot tell a slow drift inward from the odometry's noise.
            return footprint.Keeps(from, to, _floor)
                && (IsInContact || (footprint.IsClear(to, _floor + (extra / 3)) && footprint.IsClear(coast ?? to, _floor)));
        }

        // A robot that is gathering speed away from a hazard has the extra margin only at the end of the step.
        return footprint.IsClear(to, _margin + extra) && footprint.IsClear(from, to, _margin);
    }
}
