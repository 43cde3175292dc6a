namespace Sets.Planning.Guidance;

/// <summary>
/// A state and an input at which the model moves steadily, such as a hover or a level glide, by Newton's method. States that nothing
/// else depends on, which are the positions and a heading, may drift, as may those with no feedback weight. The others are held.
/// </summary>
internal sealed class Trim
{
    private const double Probe = 1e-6, Rounding = 1e-8;

    /// <summary>What a squared departure from steadiness costs, against a squared step in units.</summary>
    private const double Firmness = 1e8;

    private const int Iterations = 6;

    private readonly LaneModel<Scalar> _model;
    private readonly Units _units;
    private readonly int _n, _m;
    private readonly double[] _after, _probed, _row, _step, _normal;
    private readonly int[] _held;
    private int _heldCount;

    public Trim(LaneModel<Scalar> model, Units units)
    {
        _model = model;
        _units = units;
        _n = model.DynamicCount;
        _m = model.InputCount;
        State = new double[model.StateCount];
        Input = new double[_m];
        System = new double[_n * (_n + _m)];
        Drifts = new bool[_n];
        _held = new int[_n];
        _after = new double[model.StateCount];
        _probed = new double[model.StateCount];
        _row = new double[_n + _m];
        _step = new double[_n + _m];
        _normal = new double[(_n + _m) * (_n + _m)];
    }

    public double[] State { get; }

    public double[] Input { get; }

    /// <summary>[A B] there, with the inputs in half ranges.</summary>
    public double[] System { get; }

    public bool[] Drifts { get; }

    public ReadOnlySpan<int> Held => _held.AsSpan(0, _heldCount);

    /// <summary>The coordinates of a departure from the trim: the held states in their units, then the inputs in half ranges.</summary>
    public int Size => _heldCount + _m;

    /// <summary>Finds the trim at the start's position, and measures the units on the way.</summary>
    /// <param name="start">A state, and the input in force.</param>
    /// <param name="goal">Its posture is preferred to the start's.</param>
    public void Find(ReadOnlySpan<double> start, Goal? goal)
    {
        _units.ReadRanges();
        Guess(start, goal);
        Differentiate();
        _units.Measure(System);
        SortStates();
        for (int iteration = 0; iteration < Iterations && TakeStep(); iteration++)
        {
            Differentiate();
        }
    }

    /// <summary>The change in a state over one step, for a unit of one coordinate.</summary>
    public double Effect(int state, int coordinate)
    {
        int column = coordinate < _heldCount ? _held[coordinate] : _n + coordinate - _heldCount;
        return (System[(state * (_n + _m)) + column] - (column == state ? 1 : 0)) * (column < _n ? _units.Size[column] : 1);
    }

    /// <summary>
    /// Factors the normal equations of "stay steady, and near zero by these weights", for <see cref="Dense.Solve"/>. A right side of
    /// weight·target then gives the steady motion nearest that target.
    /// </summary>
    public ReadOnlySpan<double> FactorSteadiness(ReadOnlySpan<double> weights)
    {
        int size = Size;
        Span<double> row = _row.AsSpan(0, size);
        Array.Clear(_normal);
        Array.Clear(_step);
        foreach (int i in Held)
        {
            for (int j = 0; j < size; j++)
            {
                row[j] = Effect(i, j);
            }

            double largest = Dense.Largest(row), weight = largest > Rounding * _units.Size[i] ? Firmness / (largest * largest) : 0;
            Dense.AddScaled(weight * (State[i] - _after[i]), row, _step);
            for (int j = 0; j < size; j++)
            {
                Dense.AddScaled(weight * row[j], row, _normal.AsSpan(j * size));
            }
        }

        for (int j = 0; j < size; j++)
        {
            _normal[(j * size) + j] += weights.IsEmpty ? 1 : weights[j];
        }

        Dense.Factor(_normal, size);
        return _normal;
    }

    /// <summary>
    /// At rest, as far as the ranges allow it. A state with no range may be a position, so it stays, unless it is a speed.
    /// </summary>
    private void Guess(ReadOnlySpan<double> start, Goal? goal)
    {
        start[..State.Length].CopyTo(State);
        for (int i = 0; i < _n; i++)
        {
            Variable variable = _model.Model.States[i];
            double min = _units.Min[i], max = _units.Max[i], inset = double.IsFinite(max - min) ? (max - min) / 4 : 0;
            if (!variable.IsPosition && !variable.IsAngle && (variable.Branches || inset > 0))
            {
                State[i] = min <= 0 && max >= 0 ? 0 : Math.Min(Math.Max(State[i], min + inset), max - inset);
            }
        }

        foreach ((int i, double value, _) in goal is null ? [] : goal.Terms)
        {
            State[i] = _model.Model.States[i].IsPosition ? State[i] : value;
        }

        Array.Clear(_row);
        _model.NominalInput(Scalar.Of(State.AsSpan()), Scalar.Of(_row.AsSpan(0, _m)), Scalar.Of(Input.AsSpan()));
        for (int j = 0; j < _m; j++)
        {
            // At a limit, such as no thrust at all, the input may hide what the other states do.
            Input[j] = Input[j] > _model.InputMin[j] && Input[j] < _model.InputMax[j] ? Input[j] : _model.InputMin[j] + _model.HalfRange[j];
        }
    }

    private void SortStates()
    {
        IReadOnlyList<Variable> states = _model.Model.States;
        _heldCount = 0;
        for (int j = 0; j < _n; j++)
        {
            bool matters = false;
            for (int i = 0; i < _n; i++)
            {
                double effect = (System[(i * (_n + _m)) + j] - (i == j ? 1 : 0)) * _units.Size[j] / _units.Size[i];
                matters |= Math.Abs(effect) > 100 * Rounding && !(states[j].IsAngle && states[i].IsPosition);
            }

            Drifts[j] = states[j].IsPosition || states[j].FeedbackWeight == 0 || !matters;
            if (!Drifts[j])
            {
                _held[_heldCount++] = j;
            }
        }
    }

    /// <returns>Whether it moved.</returns>
    private bool TakeStep()
    {
        Span<double> step = _step.AsSpan(0, Size);
        Dense.Solve(FactorSteadiness([]), step);
        double length = Dense.Largest(step), share = Math.Min(1, 0.5 / length);
        if (!(length > 1e-5 && double.IsFinite(length)))
        {
            return false;
        }

        for (int h = 0; h < _heldCount; h++)
        {
            int i = _held[h];
            State[i] = Math.Min(Math.Max(State[i] + (share * step[h] * _units.Size[i]), _units.Min[i]), _units.Max[i]);
        }

        for (int j = 0; j < _m; j++)
        {
            Input[j] = Math.Clamp(Input[j] + (share * step[_heldCount + j] * _model.HalfRange[j]), _model.InputMin[j], _model.InputMax[j]);
        }

        return true;
    }

    /// <summary>What is not finite counts as no effect.</summary>
    private void Differentiate()
    {
        Advance(_after);
        for (int j = 0; j < _n + _m; j++)
        {
            ref double coordinate = ref j < _n ? ref State[j] : ref Input[j - _n];
            double kept = coordinate;
            coordinate += j < _n ? Probe : Probe * _model.HalfRange[j - _n];
            double taken = j < _n ? coordinate - kept : Probe;
            Advance(_probed);
            coordinate = kept;
            for (int i = 0; i < _n; i++)
            {
                double slope = (_probed[i] - _after[i]) / taken;
                System[(i * (_n + _m)) + j] = double.IsFinite(slope) ? slope : i == j ? 1 : 0;
            }
        }
    }

    private void Advance(Span<double> after) => _model.Advance(Scalar.Of(State.AsSpan()), Scalar.Of(Input.AsSpan()), 0, Scalar.Of(after));
}
