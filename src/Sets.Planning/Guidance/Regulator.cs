namespace Sets.Planning.Guidance;

/// <summary>
/// LQR about the trim, on its held states, with Bryson's weights: an error of one unit costs as much as an input at its limit. Each
/// level is stiffer than the last. Being blind to position and heading, it is valid wherever the robot goes.
/// </summary>
internal sealed class Regulator
{
    public const int Levels = 3;

    private const int MostSteps = 400;

    /// <summary>From one level to the next, the branching states weigh this much more.</summary>
    private const double Stiffening = 8;

    private readonly Workspace<Scalar> _workspace = new();
    private readonly LaneModel<Scalar> _model;
    private readonly Trim _trim;
    private readonly Units _units;
    private readonly Matrix<Scalar> _system, _gain;
    private readonly RiccatiRecursion<Scalar> _riccati;
    private readonly double[] _weights, _gains;
    private readonly int _steps;

    /// <summary>The states that may be held. A drifting one among them has no weight, and so no gain.</summary>
    private readonly int[] _states;

    public Regulator(LaneModel<Scalar> model, Trim trim, Units units, int horizon)
    {
        _model = model;
        _trim = trim;
        _units = units;
        _steps = Math.Min(horizon, MostSteps);
        _states = [.. Enumerable.Range(0, model.DynamicCount).Except(units.Positions).Where(i => model.Model.States[i].FeedbackWeight > 0)];
        _weights = new double[_states.Length];
        _system = _workspace.Matrix(_states.Length, _states.Length + model.InputCount);
        _gain = _workspace.Matrix(model.InputCount, _states.Length);
        _riccati = new(_workspace, _weights, [.. model.HalfRange.Select(_ => 1.0)]);
        _gains = new double[Levels * model.InputCount * model.DynamicCount];
    }

    /// <summary>The input for a unit of error in each state.</summary>
    public Span<double> Gain(int level, int input) =>
        _gains.AsSpan(((level * _model.InputCount) + input) * _model.DynamicCount, _model.DynamicCount);

    public void Design()
    {
        int n = _model.DynamicCount, count = _states.Length;
        for (int a = 0; a < count; a++)
        {
            for (int b = 0; b < _system.Columns; b++)
            {
                _system[a, b] = _trim.System[(_states[a] * (n + _model.InputCount)) + (b < count ? _states[b] : n + b - count)];
            }
        }

        for (int level = 0; level < Levels && count > 0; level++)
        {
            for (int a = 0; a < count; a++)
            {
                int i = _states[a];
                double weight = _model.Model.IsBranching[i] ? Math.Pow(Stiffening, level) : 1;
                _weights[a] = _trim.Drifts[i] ? 0 : weight / (_units.Size[i] * _units.Size[i]);
            }

            Converge();
            Keep(level);
        }
    }

    private void Converge()
    {
        _riccati.Reset();
        double before = 0;
        for (int k = 0; k < _steps; k++)
        {
            _riccati.Step(_system, _gain, isLast: false);
            double size = 0;
            foreach (Scalar entry in _gain.Span)
            {
                size += Math.Abs(entry.Value);
            }

            // The gain on a state that the input reaches only through others starts late.
            if (k > _states.Length && !(Math.Abs(size - before) > 1e-4 * size))
            {
                return;
            }

            before = size;
        }
    }

    private void Keep(int level)
    {
        for (int j = 0; j < _model.InputCount; j++)
        {
            for (int a = 0; a < _states.Length; a++)
            {
                double gain = _gain[j, a].Value * _model.HalfRange[j];
                Gain(level, j)[_states[a]] = double.IsFinite(gain) && !_trim.Drifts[_states[a]] ? gain : 0;
            }
        }
    }
}
