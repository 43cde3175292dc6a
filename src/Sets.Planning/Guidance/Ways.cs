namespace Sets.Planning.Guidance;

/// <summary>A wavefront for each of the model's goals, on one lattice. Where a goal has none, the way is the straight line.</summary>
internal sealed class Ways
{
    /// <summary>The lengths that are stored, for all goals together.</summary>
    private const int Capacity = 1 << 19;

    /// <summary>The points of the coarsest lattice, for one goal or two.</summary>
    private const int PlanePoints = 1 << 12, SpacePoints = 1 << 15;

    /// <summary>A metre by which a way ends short of its goal counts as this many.</summary>
    private const double Shortfall = 3;

    private readonly Units _units;
    private readonly int[] _positions;
    private readonly Lattice _lattice;
    private readonly Chart _chart;
    private readonly PriorityQueue<int, int> _front = new(Capacity / 4);
    private readonly float[] _lengths = GC.AllocateUninitializedArray<float>(Capacity);
    private readonly Destination[] _goals;

    // Where each goal's lengths begin, or −1.
    private readonly int[] _offsets;
    private readonly bool[] _isWalledOff;
    private readonly Source[] _sources;
    private double _goalSum = double.NaN;
    private int _points, _finest;

    public Ways(Model model, PlannerOptions options, Units units, Destination[] goals)
    {
        _units = units;
        _positions = units.Positions;
        _goals = goals;
        _offsets = new int[goals.Length];
        _isWalledOff = new bool[goals.Length];
        _sources = new Source[goals.Length];
        _chart = new Chart(model, options, units, Capacity);
        _lattice = _chart.Lattice;
    }

    public double Spacing => _lattice.Spacing;

    /// <summary>Floods the chart. While a goal seems walled off, and the budget allows, it takes a finer one.</summary>
    /// <param name="pose">The trim, at the start's position.</param>
    /// <param name="work">About how many plain steps it may cost.</param>
    /// <param name="seconds">The most time; 0 is no limit.</param>
    /// <param name="cancellation">Leaves what is not done without a wavefront.</param>
    public void Flood(ReadOnlySpan<double> pose, double work, double seconds, CancellationToken cancellation)
    {
        Deadline toSurvey = Deadline.Of(seconds / 2, 0, cancellation), toSpread = Deadline.Of(seconds, 0, cancellation);
        Span<double> box = stackalloc double[2 * _positions.Length];
        int count = NoteGoals();
        Array.Fill(_offsets, -1);
        if (count == 0 || !Enclose(pose, box[.._positions.Length], box[_positions.Length..]))
        {
            return;
        }

        double affordable =
            _positions.Length < Lattice.MostAxes ? PlanePoints : Math.Clamp(work / _chart.PointCost, PlanePoints, SpacePoints);
        int coarsest = Math.Max((int)affordable / ((count + 1) / 2), 1);
        for (double left = work; ; _points *= 4)
        {
            _points = Math.Min(Math.Max(_points, coarsest), Capacity / count);
            _chart.Cover(box, _points);
            left = _chart.Survey(pose, left, toSurvey);
            bool? isWalledOff = FloodEach(pose, toSpread);
            if (isWalledOff is null)
            {
                // There is no time for one so fine.
                _finest = _points /= 4;
            }

            bool isFinest = 4.0 * _points > Math.Min(Math.Min(work, Capacity) / count, _finest);
            if (isWalledOff != true || !_chart.IsWhole || toSurvey.HasPassed || isFinest)
            {
                return;
            }
        }
    }

    /// <summary>The metres to the edge of a goal's region; infinite where its wavefront does not say.</summary>
    public double Length(int goal, ReadOnlySpan<double> position) =>
        _offsets[goal] < 0 ? double.PositiveInfinity : Of(goal).At(position);

    public bool Leads(int goal) => _offsets[goal] >= 0;

    /// <summary>Follows the way from a position, for so many steps of the lattice or to its end, and writes points of it.</summary>
    /// <param name="goal">Whose way.</param>
    /// <param name="position">From where.</param>
    /// <param name="steps">The most steps.</param>
    /// <param name="points">Receives the position after each step. The last place is written again when it is full.</param>
    /// <returns>The steps taken.</returns>
    public int Follow(int goal, ReadOnlySpan<double> position, int steps, Span<double> points)
    {
        if (_offsets[goal] < 0)
        {
            return 0;
        }

        Wavefront front = Of(goal);
        Span<double> owed = stackalloc double[Lattice.MostAxes];
        int taken = 0, axes = _positions.Length, last = (points.Length / axes) - 1;
        int point = front.Enter(position);
        for (int next; point >= 0 && taken < steps && (next = front.Descend(point, owed)) >= 0; taken++)
        {
            point = next;
            if (taken < last)
            {
                _lattice.PositionOf(point, points[(taken * axes)..]);
            }
        }

        if (taken > last)
        {
            _lattice.PositionOf(point, points[(last * axes)..]);
        }

        return taken;
    }

    /// <summary>Counts the goals that can have a wavefront. New ones start on the coarsest lattice.</summary>
    private int NoteGoals()
    {
        int count = 0;
        double sum = 0;
        foreach (Destination goal in _goals)
        {
            count += goal.NeedsWay ? 1 : 0;
            sum += goal.NeedsWay ? 1 + Dense.Dot(goal.Position, goal.Position) + goal.Position[0] : 0;
        }

        if (sum != _goalSum)
        {
            _goalSum = sum;
            _points = 0;
            _finest = Capacity;
            Array.Clear(_isWalledOff);
        }

        return count;
    }

    private Wavefront Of(int goal) => new(_lattice, _lengths.AsSpan(_offsets[goal], _lattice.Count));

    /// <summary>The ranges. An open side is put as far beyond the start and the goals as they are apart, or as the robot reaches.</summary>
    private bool Enclose(ReadOnlySpan<double> pose, Span<double> min, Span<double> max)
    {
        double apart = 0;
        for (int a = 0; a < min.Length; a++)
        {
            min[a] = max[a] = pose[_positions[a]];
            foreach (Destination goal in _goals)
            {
                min[a] = goal.NeedsWay ? Math.Min(min[a], goal.Position[a]) : min[a];
                max[a] = goal.NeedsWay ? Math.Max(max[a], goal.Position[a]) : max[a];
            }

            apart = Math.Max(apart, max[a] - min[a]);
        }

        for (int a = 0; a < min.Length; a++)
        {
            int i = _positions[a];
            double beyond = Math.Max(apart, _units.Span);
            min[a] = double.IsFinite(_units.Min[i]) ? _units.Min[i] : min[a] - beyond;
            max[a] = double.IsFinite(_units.Max[i]) ? _units.Max[i] : max[a] + beyond;
            if (!(max[a] - min[a] is >= 0 and < 1e12))
            {
                return false;
            }
        }

        return true;
    }

    /// <returns>Whether a goal seems walled off; null if the time ran out.</returns>
    private bool? FloodEach(ReadOnlySpan<double> pose, in Deadline deadline)
    {
        Span<double> start = stackalloc double[_positions.Length];
        Destination.PositionOf(pose, _positions, start);
        Array.Fill(_offsets, -1);
        bool isWalledOff = false;
        for (int g = 0, offset = 0; g < _goals.Length; g++)
        {
            if (_goals[g] is { NeedsWay: true } goal)
            {
                _offsets[g] = offset;
                _front.Clear();
                var source = new Source(goal.Goal, goal.IsCentreSafe, offset, _lattice.Version);
                bool isKept = _sources[g].Matches(source), hasRoom = Seed(goal, isKept ? [] : _lengths.AsSpan(offset, _lattice.Count));
                _sources[g] = default;
                if (!isKept && !Of(g).Spread(_front, deadline))
                {
                    _offsets[g] = -1;
                    Array.Clear(_sources);
                    return null;
                }

                bool isReached = double.IsFinite(Of(g).At(start));
                _sources[g] = isReached ? source : default;

                // A finer lattice leads through any wall that it has not yet surveyed.
                _isWalledOff[g] = !isReached || (_isWalledOff[g] && !_chart.IsWhole);
                goal.Obstacle = goal.IsRuledOut || !(hasRoom || isReached) ? GoalStatus.Unsafe
                    : _isWalledOff[g] ? GoalStatus.Unreachable
                    : GoalStatus.None;
                _offsets[g] = isReached || LeadNear(g, deadline) ? offset : -1;
                isWalledOff |= goal.Obstacle == GoalStatus.Unreachable;
                offset += _lattice.Count;
            }
            else
            {
                _sources[g] = default;
            }
        }

        return isWalledOff;
    }

    /// <summary>For a goal that the front does not reach: a way may end anywhere, at a cost for what is left.</summary>
    /// <returns>Whether there was time.</returns>
    private bool LeadNear(int goal, in Deadline deadline)
    {
        Span<double> at = stackalloc double[_positions.Length];
        Span<float> lengths = _lengths.AsSpan(_offsets[goal], _lattice.Count);
        for (int point = 0; point < lengths.Length; point++)
        {
            _lattice.PositionOf(point, at);
            lengths[point] = _lattice.Links[point] == 0 ? float.PositiveInfinity : (float)(Shortfall * _goals[goal].StraightTo(at));
        }

        return Of(goal).Spread(_front, deadline);
    }

    /// <summary>The front starts in the goal's region. A region that holds no point starts from those that are next to it.</summary>
    /// <param name="goal">The goal.</param>
    /// <param name="lengths">Empty, if only the result is wanted.</param>
    /// <returns>Whether the region has a point that is clear of the hazards.</returns>
    private bool Seed(Destination goal, Span<float> lengths)
    {
        Span<double> at = stackalloc double[_positions.Length];
        bool hasRoom = goal.IsCentreSafe && goal.IsClearAt(goal.Position);
        lengths.Fill(float.PositiveInfinity);
        double reach = goal.IsCentreSafe ? Math.Max(goal.Radius, 1.01 * _lattice.Spacing) : goal.Radius;
        for (int point = 0, column = 0; point < _lattice.Count && !(hasRoom && lengths.IsEmpty); point++, column++)
        {
            column = column < _lattice.CountAlong(0) ? column : 0;
            if (_lattice.Links[point] == 0 || Math.Abs(_lattice.CoordinateOf(column, 0) - goal.Position[0]) > reach)
            {
                continue;
            }

            _lattice.PositionOf(point, at);
            if (goal.StraightTo(at) is var distance && distance <= reach)
            {
                if (!lengths.IsEmpty)
                {
                    lengths[point] = (float)distance;
                }

                hasRoom = hasRoom || goal.IsClearAt(at);
            }
        }

        return hasRoom;
    }

    /// <summary>All that a wavefront was spread from. While none of it changes, the wavefront is kept.</summary>
    private readonly record struct Source(Goal? Goal, bool IsCentreSafe, int Offset, long Version)
    {
        public bool Matches(in Source other) => (IsCentreSafe, Offset, Version) == (other.IsCentreSafe, other.Offset, other.Version)
            && Goal is not null && Goal.Terms.AsSpan().SequenceEqual(other.Goal!.Terms);
    }
}
