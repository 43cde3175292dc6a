namespace Sets.Planning.Guidance;

/// <summary>How far a state is from the goals that it wants, and which way they lie.</summary>
internal sealed class Compass
{
    /// <summary>The most that wavefronts may cost, as a share of a search's budget.</summary>
    private const double FloodShare = 0.5;

    /// <summary>A robot goes on while it turns, so a turn loses only this share of its time.</summary>
    private const double TurnShare = 0.4;

    /// <summary>The steps of the lattice to the point of the way that a robot should face.</summary>
    private const int Ahead = 9;

    private readonly Model _model;
    private readonly Units _units;
    private readonly SteadyMotions _motions;
    private readonly PlannerOptions _options;
    private readonly Destination[] _goals;

    // The goals that are there just now, side by side.
    private readonly int[] _present;
    private int _count;
    private double _atStart, _worth, _leg;
    private long _wantedAtStart;

    public Compass(Model model, PlannerOptions options, Units units, SteadyMotions motions)
    {
        _motions = motions;
        _model = model;
        _units = units;
        _options = options;
        _goals = [.. model.Goals.Select(_ => new Destination(model, units))];
        _present = new int[_goals.Length];
        bool floods = _goals.Length > 0 && units.Positions.Length is > 0 and <= Lattice.MostAxes;
        Ways = floods && !options.Without.HasFlag(SearchParts.Wavefront) ? new Ways(model, options, units, _goals) : null;
    }

    public Ways? Ways { get; }

    public bool HasGoal => _count > 0;

    /// <summary>Whether one of the goals ends a plan.</summary>
    public bool CanArrive { get; private set; }

    public Destination this[int goal] => _goals[goal];

    /// <param name="goals">The model's.</param>
    /// <param name="start">Where the search starts.</param>
    /// <param name="trim">A steady state there.</param>
    /// <param name="seconds">The search's time; 0 is no limit.</param>
    /// <param name="cancellation">Leaves goals without their wavefronts.</param>
    public void Prepare(
        IReadOnlyList<Goal?> goals, ReadOnlySpan<double> start, ReadOnlySpan<double> trim, double seconds, CancellationToken cancellation)
    {
        _count = 0;
        CanArrive = false;
        for (int g = 0; g < _goals.Length; g++)
        {
            Goal? goal = g < goals.Count ? goals[g] : null;
            _goals[g].Set(goal, trim);
            _present[_count] = g;
            _count += goal is null ? 0 : 1;
            CanArrive |= goal?.EndsPlan == true;
        }

        double work = _options.MaxSimulations > 0 ? (double)_options.MaxSimulations * _options.Horizon : double.MaxValue;
        Ways?.Flood(trim, FloodShare * work, FloodShare * seconds, cancellation);
        _leg = 0;
        Span<double> position = stackalloc double[_units.Positions.Length];
        Destination.PositionOf(start, _units.Positions, position);
        foreach (int g in _present.AsSpan(0, _count))
        {
            _leg = Math.Max(_leg, 2 * Math.Max(Distance(g, start, position), _units.Span));
        }

        (_atStart, _, _wantedAtStart) = Read(start);
        _worth = _model.ProgressReward ?? (2 * _options.Horizon / Math.Max(_atStart, 0.01 * _units.Span));
    }

    /// <summary>
    /// The metres to the nearest goal that a state wants, and which that is, or −1. Each other goal that it must still visit adds more
    /// than any way is long, so a visit is never a loss. The goals that it wants are returned as a hash.
    /// </summary>
    public (double Remaining, int Nearest, long Wanted) Read(ReadOnlySpan<double> state)
    {
        Span<double> position = stackalloc double[_units.Positions.Length], bounds = stackalloc double[_count];
        Destination.PositionOf(state, _units.Positions, position);
        double least = double.MaxValue, visits = 0;
        long wanted = 0;
        int nearest = -1;
        for (int i = 0; i < _count; i++)
        {
            int g = _present[i];
            bool wants = _model.Wants(g, state);
            bounds[i] = !wants ? double.PositiveInfinity : _goals[g].NeedsWay ? _goals[g].StraightTo(position) : 0;
            visits += wants && !_goals[g].Goal!.EndsPlan ? 1 : 0;
            wanted += !wants ? 0 : g < 62 ? 1L << g : g;
        }

        // No way is shorter than the straight line, so the goals are tried in that order until none is left that could be nearer.
        for (int i = Dense.IndexOfLeast(bounds); i >= 0 && bounds[i] < least; i = Dense.IndexOfLeast(bounds))
        {
            // One that cannot be reached must not hold the robot from the others.
            int g = _present[i];
            double distance = Distance(g, state, position) + (_goals[g].Obstacle == GoalStatus.None ? 0 : _leg);
            (least, nearest) = distance < least ? (distance, g) : (least, nearest);
            bounds[i] = double.PositiveInfinity;
        }

        return nearest < 0 ? (0, -1, 0) : (least + (Math.Max(visits - 1, 0) * _leg), nearest, wanted);
    }

    /// <summary>A mask: is a state within a goal that ends a plan?</summary>
    public T IsAtEnd<T>(ReadOnlySpan<T> state)
        where T : unmanaged, ILane<T>
    {
        T isThere = default;
        foreach (int g in _present.AsSpan(0, _count))
        {
            isThere |= _goals[g].Goal is { EndsPlan: true } goal ? goal.Contains(state, _model.IsAngle) : default;
        }

        return isThere;
    }

    /// <summary>What a plan earns for ending with so many metres to go.</summary>
    public double Progress(double remaining) => _worth * (_atStart - remaining);

    public double Progress(ReadOnlySpan<double> state) => HasGoal ? Progress(Read(state).Remaining) : 0;

    /// <summary>
    /// Writes a unit vector of the positions, toward a point of the way some steps of its lattice on. False if none is known.
    /// </summary>
    public bool Point(ReadOnlySpan<double> state, int steps, Span<double> direction)
    {
        if (Read(state).Nearest is not (>= 0 and var goal) || !_goals[goal].IsPlace)
        {
            return false;
        }

        Span<double> here = stackalloc double[direction.Length];
        Destination.PositionOf(state, _units.Positions, here);
        Look(goal, here, steps, direction);
        Dense.Normalize(direction);
        return true;
    }

    public GoalStatus Judge(Plan plan)
    {
        ReadOnlySpan<double> end = plan.State(plan.Steps);
        GoalStatus status = _wantedAtStart == 0 ? GoalStatus.None : GoalStatus.Reached;
        foreach (int g in _present.AsSpan(0, plan.HasArrived ? 0 : _count))
        {
            if (_model.Wants(g, end) && _model.Wants(g, plan.State(0)))
            {
                status = (GoalStatus)Math.Max((int)status, Math.Max((int)GoalStatus.UnderWay, (int)_goals[g].Obstacle));
            }
        }

        return status;
    }

    /// <summary>Writes the offset from a position to a point of the way.</summary>
    private void Look(int goal, ReadOnlySpan<double> here, int steps, Span<double> offset)
    {
        if (_goals[goal].Goal!.Way is { } own)
        {
            own.Follow(here, steps, offset);
        }
        else if (Ways is null || Ways.Follow(goal, here, steps, offset) < steps)
        {
            _goals[goal].Position.CopyTo(offset);
        }

        Dense.AddScaled(-1, here, offset);
    }

    /// <summary>The way, with the turn to face along it, and the errors in the goal's other states.</summary>
    private double Distance(int g, ReadOnlySpan<double> state, ReadOnlySpan<double> position)
    {
        Destination goal = _goals[g];
        double way = 0, posture = goal.Posture(state);
        if (goal.IsPlace)
        {
            double straight = goal.StraightTo(position);
            bool isLed = Ways?.Leads(g) == true && straight > Ways.Spacing;

            // A place that the front missed is a crack between hazards. It is taken to be no better than the start.
            way = goal.Goal!.Way?.Length(position) ?? (isLed ? Ways!.Length(g, position) : straight);
            way = double.IsFinite(way) ? way : Math.Max(straight, _leg / 2);
            if (_motions.Heading >= 0)
            {
                Span<double> ahead = stackalloc double[position.Length];
                Look(g, position, Ahead, ahead);
                double turn = Math.Abs(Lane.Wrap<Scalar>(Lane.Atan2<Scalar>(ahead[1], ahead[0]) - state[_motions.Heading]).Value);
                way += turn * Math.Min(TurnShare * _motions.TurnLength, straight / Math.PI);
            }
        }

        return Math.Sqrt((way * way) + (posture * posture));
    }
}
