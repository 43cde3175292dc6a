namespace Sets.Planning.Optimisation;

/// <summary>An input of a course: its box, its unit, the value that costs least, and the cost of a squared unit away from that.</summary>
internal readonly record struct InputLimits(double Min, double Max, double Unit, double Centre, double Weight)
{
    public double PerUnit { get; } = Unit > 0 ? 1 / Unit : 0;

    /// <summary>An input, so many units on, within the box.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public double Changed(double input, double units) => double.MinNative(double.MaxNative(input + (units * Unit), Min), Max);
}

/// <summary>
/// What the optimiser minimises: the duration, a little for the inputs, and an augmented Lagrangian for the clearances, the states'
/// ranges and the goal. Each constraint has a shift, its multiplier over its weight, which moves it in until it holds.
/// </summary>
internal sealed class Objective
{
    /// <summary>The share of a unit to keep inside every constraint but the goal.</summary>
    public const double Margin = 0.001;

    /// <summary>The share of a goal's tolerance to aim for.</summary>
    private const double AimShare = 0.9;

    /// <summary>A clearance's unit, as a share of the span.</summary>
    private const double LengthShare = 0.3;

    /// <summary>A pace stays between these multiples of the even one, and pays this for its squared departure.</summary>
    private const double Shortest = 0.3, Longest = 1.6, Evenness = 0.7;

    /// <summary>The cost of the mean squared input, in half ranges from the trim. It only picks among courses that are as quick.</summary>
    private const double Effort = 0.01;

    private readonly Guide _guide;
    private readonly double[] _centre, _tolerance, _endShift, _miss;
    private double _meanTolerance;

    public Objective(Guide guide, int horizon)
    {
        _guide = guide;
        int n = guide.One.DynamicCount;
        ClearanceCount = guide.One.Model.ClearanceCount;
        Count = ClearanceCount + (2 * n);
        Shifts = new double[checked((horizon + 1) * Count)];
        Values = new double[Shifts.Length];
        WidestShifts = new double[horizon + 1];
        Limits = new InputLimits[guide.One.InputCount + 1];
        _centre = new double[n];
        _tolerance = new double[n];
        _endShift = new double[n];
        _miss = new double[n];
    }

    public int ClearanceCount { get; }

    /// <summary>A step's constraints: the clearances, then the lower and the upper end of each state's range.</summary>
    public int Count { get; }

    /// <summary>For each step and constraint. A value is positive where it holds.</summary>
    public double[] Shifts { get; }

    public double[] Values { get; }

    /// <summary>For each step.</summary>
    public double[] WidestShifts { get; }

    /// <summary>For each input, and the pace.</summary>
    public InputLimits[] Limits { get; }

    /// <summary>Of a squared violation, for the whole course.</summary>
    public double Stiffness { get; private set; }

    /// <summary>Of the mean pace. At 0 the paces are held.</summary>
    public double Haste { get; private set; }

    public double PerClearance => 1 / (LengthShare * _guide.Units.Span);

    public void Begin(Course course, Goal goal, double stiffness, bool hastens)
    {
        Stiffness = stiffness;
        Haste = hastens ? 1 : 0;
        LaneModel<Scalar> model = _guide.One;
        for (int j = 0; j < model.InputCount; j++)
        {
            Limits[j] = new(model.InputMin[j], model.InputMax[j], model.HalfRange[j], _guide.Trim.Input[j], Effort / course.Steps);
        }

        double pace = course.EvenPace;
        Limits[^1] = new(hastens ? Shortest * pace : pace, hastens ? Longest * pace : pace, pace, pace, Evenness / course.Steps);
        Array.Clear(WidestShifts, 0, course.Steps + 1);
        Array.Clear(Shifts, 0, (course.Steps + 1) * Count);
        Array.Clear(_endShift);
        Array.Clear(_tolerance);
        double logSum = 0;
        foreach ((int i, double value, double tolerance) in goal.Terms)
        {
            double end = course.State(course.Steps)[i];
            _centre[i] = _guide.One.Model.IsAngle[i] ? end + Lane.Wrap<Scalar>(value - end).Value : value;
            _tolerance[i] = tolerance;
            logSum += Math.Log(tolerance / _guide.Units.Size[i]);
        }

        _meanTolerance = Math.Exp(logSum / goal.Terms.Length);
    }

    /// <summary>The cost of a step's inputs and pace, and if asked its expansion.</summary>
    public double Inputs(Course course, int step, Stages? stages)
    {
        int m = Limits.Length;
        double haste = Haste / course.Steps, cost = haste * course.Pace(step) * Limits[^1].PerUnit;
        for (int j = 0, at = step * m; j < m; j++, at++)
        {
            ref InputLimits limits = ref Limits[j];
            double input = course.Inputs[at], away = (input - limits.Centre) * limits.PerUnit;
            cost += 0.5 * limits.Weight * away * away;
            if (stages is not null)
            {
                stages.Room[2 * at] = (limits.Min - input) * limits.PerUnit;
                stages.Room[(2 * at) + 1] = (limits.Max - input) * limits.PerUnit;
                stages.Slopes[(step * stages.Width) + stages.N + 1 + j] = (limits.Weight * away) + (j == m - 1 ? haste : 0);
                stages.InputCurvature[j] = limits.Weight;
            }
        }

        return cost;
    }

    /// <summary>The cost of an end, and if asked its expansion.</summary>
    public double End(ReadOnlySpan<double> state, Stages? stages = null, int step = 0)
    {
        double weight = Stiffness * _meanTolerance * _meanTolerance, beyond = Miss(state);
        int n = _miss.Length;
        for (int i = 0; i < n && stages is not null && beyond > 0; i++)
        {
            double scale = _tolerance[i] > 0 ? _guide.Units.Size[i] / _tolerance[i] : 0;
            stages.Slopes[(step * stages.Width) + i] += weight * _miss[i] * scale;
            stages.Curve(step)[i * (n + 1)] += weight * scale * scale;
        }

        return 0.5 * weight * beyond * beyond;
    }

    /// <summary>The worst violation of the values that were last written, or of the goal, in units.</summary>
    public double Violation(Course course)
    {
        double worst = 0, sum = 0;
        foreach (double value in Values.AsSpan(Count, course.Steps * Count))
        {
            worst = value < -worst ? -value : worst;
        }

        for (int i = 0; i < _miss.Length; i++)
        {
            double error = _tolerance[i] > 0 ? (course.State(course.Steps)[i] - _centre[i]) / _tolerance[i] : 0;
            sum += error * error;
        }

        return Math.Max(worst, (Math.Sqrt(sum) - AimShare) * _meanTolerance);
    }

    /// <summary>Updates the multipliers, and stiffens the penalties.</summary>
    public void Tighten(Course course, double factor)
    {
        for (int at = Count; at < (course.Steps + 1) * Count; at++)
        {
            Shifts[at] = Shifts[at] > Values[at] ? (Shifts[at] - Values[at]) / factor : 0;
            WidestShifts[at / Count] = at % Count == 0 ? Shifts[at] : double.MaxNative(WidestShifts[at / Count], Shifts[at]);
        }

        Miss(course.State(course.Steps));
        _miss.CopyTo(_endShift, 0);
        Dense.Scale(1 / factor, _endShift);
        Stiffness *= factor;
    }

    /// <summary>Writes the part of the shifted error, in tolerances, that is beyond the goal. Returns its length.</summary>
    private double Miss(ReadOnlySpan<double> state)
    {
        for (int i = 0; i < _miss.Length; i++)
        {
            _miss[i] = _tolerance[i] > 0 ? ((state[i] - _centre[i]) / _tolerance[i]) + _endShift[i] : 0;
        }

        double length = Math.Sqrt(Dense.Dot(_miss, _miss)), beyond = Math.Max(length - AimShare, 0);
        Dense.Scale(beyond / (length + 1e-300), _miss);
        return beyond;
    }
}
