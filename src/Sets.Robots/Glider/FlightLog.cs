namespace Sets.Robots.Glider;

/// <summary>Counts what a flight has achieved, from its true states.</summary>
internal sealed class FlightLog(GliderSettings settings, double ground)
{
    /// <summary>A visit ends this many cone lengths from its target, so that circling over it is one visit.</summary>
    private const double VisitRange = 4;

    /// <summary>One stay in a thermal is a climb once it has gained this many metres.</summary>
    private const double LeastClimb = 50;

    private readonly Camera _camera = new(settings.ConeLength, settings.ConeAngle);
    private readonly bool[] _isVisiting = new bool[settings.MostTargets];
    private readonly double[] _unseenFor = [.. Enumerable.Repeat(double.PositiveInfinity, settings.MostTargets)];
    private double _climbFrom = double.PositiveInfinity, _flown, _watched;
    private bool _hasCountedClimb, _hasClimbedSinceVisit;

    /// <summary>Separate visits on which a target came into view.</summary>
    public int Observations => Sightings.Count;

    public int Climbs { get; private set; }

    /// <summary>The visits that had a climb since the visit before, or since the start.</summary>
    public int Returns { get; private set; }

    public double LeastHeight { get; private set; } = double.MaxValue;

    /// <summary>The share of the flight for which a target had been seen lately, averaged over the targets.</summary>
    public double WatchedShare => _watched / Math.Max(_flown, 1e-9);

    /// <summary>Where each visit's first sighting was made from.</summary>
    public List<Ned> Sightings { get; } = [];

    public void Add(ReadOnlySpan<double> state, bool isInThermal, Ned[] targets, double seconds)
    {
        var at = Ned.PositionOf(state);
        double height = ground - at.Down;
        LeastHeight = Math.Min(LeastHeight, Math.Max(height, 0));
        _flown = _flown + seconds;
        _climbFrom = isInThermal ? Math.Min(_climbFrom, height) : double.PositiveInfinity;
        _hasCountedClimb &= isInThermal;
        if (!_hasCountedClimb && height - _climbFrom >= LeastClimb)
        {
            Climbs = Climbs + 1;
            _hasCountedClimb = true;
            _hasClimbedSinceVisit = true;
        }

        for (int i = 0; i < targets.Length; i++)
        {
            bool sees = _camera.Sees(state, targets[i]);
            if (sees && !_isVisiting[i])
            {
                Returns = Returns + (_hasClimbedSinceVisit ? 1 : 0);
                _hasClimbedSinceVisit = false;
                Sightings.Add(at);
            }

            _isVisiting[i] = sees || (_isVisiting[i] && (at - targets[i]).Length < VisitRange * settings.ConeLength);
            _unseenFor[i] = sees ? 0 : _unseenFor[i] + seconds;
            _watched += _unseenFor[i] < settings.MemorySteps * settings.TimeStep ? seconds / targets.Length : 0;
        }
    }
}
