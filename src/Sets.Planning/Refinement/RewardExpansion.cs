namespace Sets.Planning.Refinement;

/// <summary>
/// A convex quadratic that stands for the negated reward about one step of a plan, by finite differences. Counters are held.
/// </summary>
internal sealed class RewardExpansion(LaneModel<Scalar> model, ProbedPoint point)
{
    /// <summary>A second difference loses ε/probe² to rounding.</summary>
    private const double Probe = 1e-4;

    /// <summary>Less curvature than this is that rounding.</summary>
    private const double Flat = 1e-7;

    private readonly int _size = model.DynamicCount + model.InputCount;
    private readonly double[] _ahead = new double[model.DynamicCount + model.InputCount];
    private readonly StageTable _hessian = new(1, model.DynamicCount + model.InputCount, model.DynamicCount + model.InputCount);

    /// <param name="time">When the point's state is reached.</param>
    /// <param name="isTerminal">Whether the terminal reward is earned too.</param>
    /// <param name="weight">The discount so far.</param>
    /// <param name="slope">Receives q.</param>
    /// <param name="curvature">Receives Q.</param>
    public void Expand(double time, bool isTerminal, double weight, Span<double> slope, Span<double> curvature)
    {
        double here = Cost();
        _hessian[0].Clear();
        for (int i = 0; i < _size; i++)
        {
            point.Shift(i, -Probe);
            double behind = Cost();
            point.Shift(i, Probe);
            _ahead[i] = Cost();
            slope[i] = weight * Finite((_ahead[i] - behind) / (2 * Probe));
            Span<double> row = _hessian.Row(0, i);
            row[i] = Finite((_ahead[i] - (2 * here) + behind) / (Probe * Probe));
            for (int j = 0; j < i && row[i] > Flat; j++)
            {
                if (_hessian.Row(0, j)[j] > Flat)
                {
                    point.Shift(j, Probe);
                    row[j] = Finite((Cost() - _ahead[i] - _ahead[j] + here) / (Probe * Probe));
                    point.Shift(j, 0);
                }
            }

            point.Shift(i, 0);
        }

        KeepConvexPart(weight, curvature);

        double Cost() => -(model.Reward(point.State, point.Input, time) + (isTerminal ? model.TerminalReward(point.State, time) : 0)).Value;
    }

    private static double Finite(double value) => double.IsFinite(value) ? value : 0;

    /// <summary>
    /// Q = Σ l·lᵀ over the columns of a Cholesky factorisation that skips pivots that are not positive, and cuts each entry to what its
    /// diagonal can bear. A positive semi-definite Hessian is unchanged; any other becomes one.
    /// </summary>
    private void KeepConvexPart(double weight, Span<double> curvature)
    {
        Span<double> h = _hessian[0], column = _ahead;
        int size = _size;
        curvature.Clear();
        for (int pivot = 0; pivot < size; pivot++)
        {
            double root = Math.Sqrt(Math.Max(h[pivot * (size + 1)], 0));
            for (int i = pivot; i < size && root * root > Flat; i++)
            {
                double most = Math.Sqrt(Math.Max(h[i * (size + 1)], 0));
                column[i] = Math.Clamp(h[(i * size) + pivot] / root, -most, most);
                for (int j = pivot; j <= i; j++)
                {
                    h[(i * size) + j] -= column[i] * column[j];
                    curvature[(j * size) + i] = curvature[(i * size) + j] += weight * column[i] * column[j];
                }
            }
        }
    }
}
