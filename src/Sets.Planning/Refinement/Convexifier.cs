namespace Sets.Planning.Refinement;

/// <summary>Writes the convex programme whose unknowns are the departures from a plan. No departure at all is always feasible.</summary>
internal sealed class Convexifier
{
    private const double Probe = 1e-6;

    /// <summary>A linearised limit or hazard is not the real one, so one iteration uses up only this share of the room before it.</summary>
    private const double ShareOfRoom = 0.9;

    /// <summary>Room that every constraint has, so that two which face each other leave an interior.</summary>
    private const double LeastRoom = 1e-9;

    private readonly LaneModel<Scalar> _model;
    private readonly Action<ReadOnlySpan<Scalar>, Scalar, Span<Scalar>> _clearances;
    private readonly ProbedPoint _point;
    private readonly RewardExpansion _reward;
    private readonly StageTable _rewardSlope;
    private readonly double[] _here, _probed;
    private readonly double _discount;
    private readonly int _n, _planes;

    public Convexifier(LaneModel<Scalar> model, PlannerOptions options)
    {
        _model = model;
        _clearances = model.Model.Clearances;
        _discount = options.Discount;
        _n = model.DynamicCount;
        _planes = model.Model.ClearanceCount;
        _point = new ProbedPoint(model);
        Program = new StagedProgram(options.Horizon, _n, model.InputCount, _planes);
        _reward = new RewardExpansion(model, _point);
        _rewardSlope = new StageTable(options.Horizon, Program.Size);
        _here = new double[_planes];
        _probed = new double[Math.Max(model.StateCount, _planes)];
    }

    public StagedProgram Program { get; }

    private Span<Scalar> Probed => Scalar.Of(_probed.AsSpan());

    /// <summary>
    /// Takes the derivatives of the dynamics, the reward and the clearances along a plan. False if the deadline came first.
    /// </summary>
    public bool Linearize(Plan plan, in Deadline deadline)
    {
        Program.Stages = plan.Steps;
        double weight = 1;
        for (int k = 0; k < plan.Steps; k++)
        {
            if (deadline.HasPassed)
            {
                return false;
            }

            double time = k * _model.TimeStep;
            _point.Set(plan.State(k), plan.Input(k));
            LinearizeDynamics(k, time, plan.State(k + 1));
            _point.Set(plan.State(k + 1), plan.Input(k));
            weight *= _discount;
            _reward.Expand(time + _model.TimeStep, plan.IsComplete && k + 1 == plan.Steps, weight, _rewardSlope[k], Program.Curvature[k]);
            LinearizeClearances(k, time + _model.TimeStep);
        }

        return true;
    }

    /// <summary>Adds what needs no derivative: the limits, the trust region, and the cost of changing the input.</summary>
    /// <param name="plan">The plan that was linearised.</param>
    /// <param name="lastInput">The input before its first.</param>
    /// <param name="radius">How far an input, or a state that has both limits, may move, in half ranges.</param>
    /// <param name="smoothness">The cost of a squared change.</param>
    public void Bound(Plan plan, ReadOnlySpan<double> lastInput, double radius, double smoothness)
    {
        Program.Smoothness = 2 * smoothness;
        for (int k = 0; k < plan.Steps; k++)
        {
            Span<double> below = Program.Room[k], above = below[Program.Size..], state = plan.State(k + 1), input = plan.Input(k);
            for (int i = 0; i < _n; i++)
            {
                Variable limits = _model.Model.States[i];
                double trusted = radius * (limits.Max - limits.Min) / 2;
                below[i] = Math.Min(ShareOfRoom * (state[i] - limits.Min), trusted) + LeastRoom;
                above[i] = Math.Min(ShareOfRoom * (limits.Max - state[i]), trusted) + LeastRoom;
            }

            _rewardSlope[k].CopyTo(Program.Slope[k]);
            for (int j = 0; j < input.Length; j++)
            {
                below[_n + j] = Math.Min(InHalfRanges(j, input[j] - _model.InputMin[j]), radius) + LeastRoom;
                above[_n + j] = Math.Min(InHalfRanges(j, _model.InputMax[j] - input[j]), radius) + LeastRoom;
                double next = k + 1 < plan.Steps ? Change(plan, lastInput, k + 1, j) : 0;
                Program.Slope[k][_n + j] += Program.Smoothness * (Change(plan, lastInput, k, j) - next);
            }
        }
    }

    /// <summary>Σ |uₖ − uₖ₋₁|², in half ranges.</summary>
    public double Roughness(Plan plan, ReadOnlySpan<double> lastInput)
    {
        double sum = 0;
        for (int k = 0; k < plan.Steps; k++)
        {
            for (int j = 0; j < lastInput.Length; j++)
            {
                double change = Change(plan, lastInput, k, j);
                sum += change * change;
            }
        }

        return sum;
    }

    private double Change(Plan plan, ReadOnlySpan<double> lastInput, int step, int input) =>
        InHalfRanges(input, plan.Input(step)[input] - (step > 0 ? plan.Input(step - 1)[input] : lastInput[input]));

    private double InHalfRanges(int input, double amount) => _model.HalfRange[input] > 0 ? amount / _model.HalfRange[input] : 0;

    private void LinearizeDynamics(int stage, double time, ReadOnlySpan<double> next)
    {
        for (int j = 0; j < Program.Size; j++)
        {
            double offset = _point.Shift(j, Probe);
            _model.Advance(_point.State, _point.Input, time, Probed[.._model.StateCount]);
            _point.Shift(j, 0);
            for (int i = 0; i < _n; i++)
            {
                Program.Dynamics.Row(stage, i)[j] = (_probed[i] - next[i]) / offset;
            }
        }
    }

    /// <summary>A plan that is safe but short of a clearance may stay as short of it.</summary>
    private void LinearizeClearances(int stage, double time)
    {
        _clearances(_point.State, time, Scalar.Of(_here.AsSpan()));
        Span<double> room = Program.Room[stage][(2 * Program.Size)..];
        bool isNear = false;
        for (int plane = 0; plane < _planes; plane++)
        {
            room[plane] = (ShareOfRoom * Math.Max(_here[plane], 0)) + LeastRoom;
            isNear |= double.IsFinite(room[plane]);
        }

        for (int i = 0; i < _n && isNear; i++)
        {
            double offset = _point.Shift(i, Probe);
            _clearances(_point.State, time, Probed[.._planes]);
            _point.Shift(i, 0);
            for (int plane = 0; plane < _planes; plane++)
            {
                double slope = (_probed[plane] - _here[plane]) / offset;
                Program.Normals.Row(stage, plane)[i] = double.IsFinite(slope) ? slope : 0;
            }
        }
    }
}
