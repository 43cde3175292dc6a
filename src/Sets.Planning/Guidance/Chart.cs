namespace Sets.Planning.Guidance;

/// <summary>
/// A lattice over the robot's surroundings, kept from one search to the next. Each search surveys as much of it again as its budget
/// allows, going on from where the last one stopped, so a short cycle can keep a large one.
/// </summary>
internal sealed class Chart(Model model, PlannerOptions options, Units units, int capacity)
{
    private const int PointsBetweenClocks = 128;

    /// <summary>Until it is whole, even the smallest budget of simulations surveys this many points.</summary>
    private const int LeastPoints = 1500;

    /// <summary>A chart that takes several searches to survey gets this share of the work while they find nothing changed.</summary>
    private const double StillShare = 0.25;

    private readonly Surveyor _surveyor = Widths.Create<Surveyor>(typeof(Surveyor<>), options, model, units.Positions);
    private readonly double[] _box = new double[2 * units.Positions.Length];
    private int _points, _next, _surveyed;
    private long _version;
    private bool _wasCutShort;

    /// <summary>About what surveying a point costs, in plain steps.</summary>
    public int PointCost { get; } = model.IsAngle.AsSpan().Contains(true) ? 6 : 4;

    public Lattice Lattice { get; } = new(units.Positions.Length, capacity);

    /// <summary>Whether every edge has been surveyed since it was laid.</summary>
    public bool IsWhole => _surveyed >= Lattice.Count;

    /// <summary>Lays the lattice anew, unless it covers this box with these points already.</summary>
    /// <param name="box">The least of each position, and then the most.</param>
    /// <param name="points">At most so many.</param>
    public void Cover(ReadOnlySpan<double> box, int points)
    {
        if (points != _points || !box.SequenceEqual(_box))
        {
            box.CopyTo(_box);
            Lattice.Lay(box[..Lattice.Axes], box[Lattice.Axes..], points);
            _points = points;
            _next = 0;
            _surveyed = 0;
        }
    }

    /// <summary>Where it cannot survey all, half of the work goes to the robot's neighbourhood.</summary>
    /// <returns>The work that is left.</returns>
    public double Survey(ReadOnlySpan<double> pose, double work, in Deadline deadline)
    {
        double spared = IsWhole && _wasCutShort && Lattice.Version == _version ? (1 - StillShare) * work : 0;
        work -= spared;
        _version = Lattice.Version;
        work = Math.Max(work, _surveyed < Lattice.Count ? PointCost * LeastPoints : 0);
        if (work < (double)Lattice.Count * PointCost || _wasCutShort)
        {
            work -= PointCost * SurveyNear(pose, Math.Min(work / 2 / PointCost, Lattice.Count / 4), deadline);
        }

        int left = Lattice.Count;
        while (left > 0 && work > 0 && !deadline.HasPassed)
        {
            int count = Math.Min(Math.Min(PointsBetweenClocks, left), Lattice.Count - _next);
            _surveyor.Survey(Lattice, pose, _next, _next + count);
            _next = (_next + count) % Lattice.Count;
            _surveyed = Math.Min(_surveyed + count, Lattice.Count);
            left -= count;
            work -= count * PointCost;
        }

        _wasCutShort = left > 0;
        Lattice.MeasureTightness();
        return work + spared;
    }

    /// <summary>Surveys a cube of about so many points, a row at a time. Returns how many it had.</summary>
    private int SurveyNear(ReadOnlySpan<double> pose, double points, in Deadline deadline)
    {
        Span<double> position = stackalloc double[Lattice.Axes], shares = stackalloc double[Lattice.Axes];
        Destination.PositionOf(pose, units.Positions, position);
        int centre = Lattice.Locate(position, shares), reach = (int)(Math.Pow(points, 1.0 / Lattice.Axes) / 2);
        int length = Lattice.CountAlong(0);
        int first = Math.Max(Lattice.Index(centre, 0) - reach, 0), end = Math.Min(Lattice.Index(centre, 0) + reach + 1, length), done = 0;
        for (int row = 0; row < Lattice.Count; row += length)
        {
            bool isNear = true;
            for (int axis = 1; axis < Lattice.Axes; axis++)
            {
                isNear &= Math.Abs(Lattice.Index(row, axis) - Lattice.Index(centre, axis)) <= reach;
            }

            if (isNear && !deadline.HasPassed)
            {
                _surveyor.Survey(Lattice, pose, row + first, row + end);
                done += end - first;
            }
        }

        return done;
    }
}
