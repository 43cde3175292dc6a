namespace Sets.Planning.Expansion;

/// <summary>
/// The aimed branch: the damped least-energy input toward a point a little ahead, Cᵀ·(W + ρI)⁻¹·(target − drift), with its energy
/// capped. It reuses the spectrum of W, which is in units.
/// </summary>
internal sealed unsafe class Aim<T>(Workspace<T> workspace, LinearModel<T> linear, Gramian<T> gramian, Guide guide)
    where T : unmanaged, ILane<T>
{
    private readonly int _n = guide.One.DynamicCount;
    private readonly Matrix<T> _miss = workspace.Vector(guide.One.DynamicCount), _modal = workspace.Vector(guide.One.DynamicCount);
    private readonly double[] _direction = new double[guide.Units.Positions.Length];

    /// <summary>Writes (W + ρI)⁻¹·(target − drift) in the lanes that are aimed.</summary>
    public void Direct(ReadOnlySpan<Simulation> simulations, Span<T> direction)
    {
        T most = default, damping = 1;
        for (int lane = 0; lane < simulations.Length; lane++)
        {
            if (Branch.KindOf(simulations[lane].Choice) == BranchKind.Aimed)
            {
                var random = new SplitMix(simulations[lane].Choice);
                Slim.Set(ref most, lane, Math.Sqrt(linear.Steps * linear.InputCount) * (0.2 + random.NextDouble()));
                Slim.Set(ref damping, lane, random.NextScale(1e-4, 0.1));
                SetTarget(simulations[lane].State, ref random, lane);
            }
        }

        if (Lane.Any(most > 0))
        {
            T energy = Solve(damping), share = T.Min(most / T.Sqrt(energy), 1);
            for (int i = 0; i < _n; i++)
            {
                direction[i] = T.Select(most > 0, _miss[i] * share, direction[i]);
            }
        }
    }

    /// <summary>The way to the trim's posture, which is the goal's if there is one, at a position nearby.</summary>
    private void SetTarget(ReadOnlySpan<double> state, ref SplitMix random, int lane)
    {
        for (int i = 0; i < _n; i++)
        {
            double error = guide.Trim.State[i] - state[i];
            Slim.Set(ref _miss[i], lane, guide.One.Model.IsAngle[i] ? Lane.Wrap<Scalar>(error).Value : error);
        }

        guide.DrawDirection(state, ref random, _direction);
        double reach = 0.6 * guide.Units.Span * random.NextDouble();
        for (int a = 0; a < _direction.Length; a++)
        {
            Slim.Set(ref _miss[guide.Units.Positions[a]], lane, reach * _direction[a]);
        }
    }

    /// <returns>The squared size of the input.</returns>
    private T Solve(T damping)
    {
        for (int k = 0; k < linear.Steps; k++)
        {
            linear.Inputs.RowBlock(k, 1).Span.Clear();
        }

        linear.Follow();
        T trace = default, energy = 1e-30;
        for (int i = 0; i < _n; i++)
        {
            _miss[i] = (_miss[i] - linear.States[linear.Steps, i]) * (gramian.Units is { } units ? 1 / units[i] : 1);
            trace += gramian.Spectrum.Values[i];
        }

        MatrixProduct<T>.Apply(gramian.Spectrum.Vectors, _miss.Data, _modal.Data);
        for (int i = 0; i < _n; i++)
        {
            T value = T.Abs(gramian.Spectrum.Values[i]);
            _modal[i] /= value + (damping * trace) + 1e-30;
            energy += value * _modal[i] * _modal[i];
        }

        MatrixProduct<T>.Apply(gramian.Spectrum.Vectors.Transposed, _modal.Data, _miss.Data);
        return energy;
    }
}
