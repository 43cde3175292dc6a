namespace Sets.Planning.Optimisation;

/// <summary>Measures a course against the model and the objective.</summary>
internal abstract class CourseLanes
{
    /// <param name="course">The course.</param>
    /// <param name="linearizes">Whether to write the stages about it, and the values of its constraints.</param>
    /// <returns>Its cost, and the summed lengths of its gaps, in units.</returns>
    public abstract (double Cost, double Gaps) Measure(Course course, bool linearizes);
}

/// <remarks>Lanes hold neighbouring steps.</remarks>
internal sealed unsafe class CourseLanes<T> : CourseLanes
    where T : unmanaged, ILane<T>
{
    private const double Probe = 1e-6;

    private readonly Workspace<T> _workspace = new();
    private readonly LaneModel<T> _model;
    private readonly Action<ReadOnlySpan<T>, T, Span<T>> _clearances;
    private readonly Problem _problem;
    private readonly Units _units;
    private readonly Stages _stages;
    private readonly Objective _objective;
    private readonly Matrix<T> _state, _input, _wanted, _middle, _next, _probed, _values, _probedValues, _normals;
    private readonly double[] _normal, _perUnit;
    private readonly int _n, _m;
    private bool _isStretched, _hasNormals;
    private T _time;

    public CourseLanes(Problem problem, Stages stages, Objective objective)
    {
        _problem = problem;
        _units = problem.Guide.Units;
        _stages = stages;
        _objective = objective;
        _model = new LaneModel<T>(problem.Model);
        _clearances = problem.Model.Clearances;
        _n = _model.DynamicCount;
        _m = _model.InputCount;
        _state = _workspace.Vector(_model.StateCount);
        _middle = _workspace.Vector(_model.StateCount);
        _next = _workspace.Vector(_model.StateCount);
        _probed = _workspace.Vector(_model.StateCount);
        _wanted = _workspace.Vector(_n);
        _input = _workspace.Vector(_m + 1);
        _values = _workspace.Vector(objective.Count);
        _probedValues = _workspace.Vector(objective.ClearanceCount);
        _normals = _workspace.Matrix(objective.ClearanceCount, _n);
        _normal = new double[_n];
        _perUnit = new double[_n];
    }

    public override (double Cost, double Gaps) Measure(Course course, bool linearizes)
    {
        int steps = course.Steps;
        double cost = 0, gaps = 0;
        Begin(course, linearizes);
        for (int first = 0; first <= steps; first += T.Count)
        {
            int count = Math.Min(T.Count, steps + 1 - first);
            Load(course, first);
            T gap = MeasureGap(), isNear = MeasureConstraints(first, count);
            if (linearizes)
            {
                Differentiate(first, Math.Min(count, steps - first));
            }

            for (int lane = 0, k = first; lane < count; lane++, k++)
            {
                gaps += k < steps ? Lane.Get(gap, lane) : 0;
                cost += k < steps ? _objective.Inputs(course, k, linearizes ? _stages : null) : 0;
                cost += k > 0 && Lane.Holds(isNear, lane) ? Penalize(k, lane, _objective.Stiffness / steps, linearizes) : 0;
                if (linearizes)
                {
                    Take(_values.Data, lane, _objective.Values.AsSpan(k * _objective.Count, _objective.Count));
                }
            }
        }

        return (cost + _objective.End(course.State(steps), linearizes ? _stages : null, steps), gaps);
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static void Put(ReadOnlySpan<double> values, T* lanes, int lane)
    {
        for (int i = 0; i < values.Length; i++)
        {
            ((double*)(lanes + i))[lane] = values[i];
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static void Take(T* lanes, int lane, Span<double> values)
    {
        for (int i = 0; i < values.Length; i++)
        {
            values[i] = ((double*)(lanes + i))[lane];
        }
    }

    private void Begin(Course course, bool linearizes)
    {
        _isStretched = _objective.Haste > 0 || course.EvenPace != 1;
        Lanewise.Broadcast(_problem.Start, _state.Span);
        Lanewise.Broadcast(_problem.Start, _middle.Span);
        for (int i = 0; i < _n; i++)
        {
            _perUnit[i] = 1 / _units.Size[i];
        }

        if (linearizes)
        {
            Array.Clear(_stages.Slopes, 0, (course.Steps + 1) * _stages.Width);
            Array.Clear(_stages.IsCurved, 0, course.Steps + 1);
        }
    }

    private void Load(Course course, int first)
    {
        _hasNormals = false;
        for (int lane = 0; lane < T.Count; lane++)
        {
            int k = Math.Min(first + lane, course.Steps), before = Math.Min(k, course.Steps - 1);
            Put(course.State(k), _state.Data, lane);
            Put(course.State(before + 1), _wanted.Data, lane);
            Put(course.Inputs.AsSpan(before * (_m + 1), _m + 1), _input.Data, lane);
            Lane.Set(ref _time, lane, k * course.EvenPace * _model.TimeStep);
        }
    }

    /// <summary>
    /// τ of the model's steps at once: x + τ·f(x + (τ − 1)/2·f(x)), where f(x) = F(x, u) − x. It is exact for one step, and right to
    /// second order for any number.
    /// </summary>
    private void Advance(Matrix<T> after)
    {
        T* state = _state.Data, middle = _middle.Data, next = after.Data;
        _model.Advance(_state.Span, _input.Span[.._m], _time, after.Span);
        if (_isStretched)
        {
            T pace = _input[_m], half = (pace - 1) * 0.5;
            for (int i = 0; i < _n; i++)
            {
                middle[i] = T.MultiplyAdd(half, next[i] - state[i], state[i]);
            }

            _model.Advance(_middle.Span, _input.Span[.._m], _time, after.Span);
            for (int i = 0; i < _n; i++)
            {
                next[i] = T.MultiplyAdd(pace, next[i] - middle[i], state[i]);
            }
        }
    }

    private T MeasureGap()
    {
        Advance(_next);
        T sum = default;
        for (int i = 0; i < _n; i++)
        {
            T gap = (_next[i] - _wanted[i]) * _perUnit[i];
            sum = T.MultiplyAdd(gap, gap, sum);
        }

        return T.Sqrt(sum);
    }

    /// <summary>Writes the constraints' values, in units. Returns the mask of the lanes where one may be in force.</summary>
    private T MeasureConstraints(int first, int count)
    {
        int clearances = _objective.ClearanceCount;
        T* values = _values.Data;
        double perClearance = _objective.PerClearance, margin = Objective.Margin;
        _clearances(_state.Span, _time, _values.Span[..clearances]);
        for (int c = 0; c < clearances; c++)
        {
            values[c] = T.MultiplyAdd(values[c], perClearance, -margin);
        }

        for (int i = 0; i < _n; i++)
        {
            values[clearances + (2 * i)] = T.MultiplyAdd(_state[i] - _units.Min[i], _perUnit[i], -margin);
            values[clearances + (2 * i) + 1] = T.MultiplyAdd(_units.Max[i] - _state[i], _perUnit[i], -margin);
        }

        T widest = default, isNear = default;
        for (int lane = 0; lane < count; lane++)
        {
            Lane.Set(ref widest, lane, _objective.WidestShifts[first + lane]);
        }

        for (int c = 0; c < _values.Rows; c++)
        {
            isNear |= values[c] < widest;
        }

        return isNear;
    }

    private void Differentiate(int first, int count)
    {
        int n = _n, w = _stages.Width;
        fixed (double* all = _stages.Dynamics)
        {
            double* rows = all + (first * n * w);
            WriteColumn(_next, _wanted, 1, rows + n, count);
            for (int j = 0; j <= n + _m; j++)
            {
                ref T coordinate = ref j < n ? ref _state[j] : ref _input[j - n];
                T kept = coordinate;
                coordinate += Probe * (j < n ? _units.Size[j] : _objective.Limits[j - n].Unit);
                Advance(_probed);
                coordinate = kept;
                WriteColumn(_probed, _next, 1 / Probe, rows + (j < n ? j : j + 1), count);
            }
        }
    }

    /// <summary>Writes a scaled difference, in units, into one column of the dynamics of each lane's step.</summary>
    private void WriteColumn(Matrix<T> from, Matrix<T> less, double scale, double* column, int count)
    {
        nint w = _stages.Width, stride = _n * w;
        for (int i = 0; i < _perUnit.Length; i++, column += w)
        {
            T values = (from[i] - less[i]) * (_perUnit[i] * scale);
            for (nint lane = 0; lane < count; lane++)
            {
                column[lane * stride] = ((double*)&values)[lane];
            }
        }
    }

    private double Penalize(int k, int lane, double weight, bool linearizes)
    {
        ReadOnlySpan<double> shifts = _objective.Shifts.AsSpan(k * _objective.Count, _objective.Count);
        double cost = 0;
        for (int c = 0; c < shifts.Length; c++)
        {
            if (((double*)(_values.Data + c))[lane] - shifts[c] is < 0 and var lack)
            {
                cost += 0.5 * weight * lack * lack;
                if (linearizes)
                {
                    _stages.AddPenalty(k, weight, lack, NormalOf(c, lane));
                }
            }
        }

        return cost;
    }

    private ReadOnlySpan<double> NormalOf(int constraint, int lane)
    {
        if (constraint - _objective.ClearanceCount is >= 0 and var limit)
        {
            Array.Clear(_normal);
            _normal[limit / 2] = limit % 2 == 0 ? 1 : -1;
            return _normal;
        }

        for (int i = 0; i < _n && !_hasNormals; i++)
        {
            T kept = _state[i];
            _state[i] += Probe * _units.Size[i];
            _clearances(_state.Span, _time, _probedValues.Span);
            _state[i] = kept;
            for (int c = 0; c < _probedValues.Rows; c++)
            {
                T slope = (T.MultiplyAdd(_probedValues[c], _objective.PerClearance, -Objective.Margin) - _values[c]) * (1 / Probe);
                _normals[c, i] = (T.Abs(slope) < 1e4) & slope;
            }
        }

        _hasNormals = true;
        Take(_normals.Row(constraint), lane, _normal);
        return _normal;
    }
}
