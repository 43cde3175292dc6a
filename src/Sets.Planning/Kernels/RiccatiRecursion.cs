namespace Sets.Planning.Kernels;

/// <summary>
/// The finite-horizon Riccati recursion for x⁺ = A·x + B·u with diagonal costs Q and R, backwards from P = Q:
/// K = (R + BᵀPB)⁻¹·BᵀPA, and P ← Q + AᵀPA − AᵀPB·K. Unlike the paper's algebraic equation it has a solution for every system,
/// including one that cannot be stabilised.
/// </summary>
internal sealed unsafe class RiccatiRecursion<T>(Workspace<T> workspace, double[] stateWeights, double[] inputWeights)
    where T : unmanaged, ILane<T>
{
    private readonly int _n = stateWeights.Length, _m = inputWeights.Length;
    private readonly Matrix<T> _cost = workspace.Matrix(stateWeights.Length, stateWeights.Length);
    private readonly Matrix<T> _costTimesSystem = workspace.Matrix(stateWeights.Length, stateWeights.Length + inputWeights.Length);

    // Bᵀ·P·[A B], and a copy to solve in.
    private readonly Matrix<T> _coupling = workspace.Matrix(inputWeights.Length, stateWeights.Length + inputWeights.Length);
    private readonly Matrix<T> _equations = workspace.Matrix(inputWeights.Length, stateWeights.Length + inputWeights.Length);
    private bool _isTerminal = true;

    /// <summary>Starts again from P = Q.</summary>
    public void Reset() => _isTerminal = true;

    /// <summary>One step back.</summary>
    /// <param name="system">[A B].</param>
    /// <param name="gain">Receives K.</param>
    /// <param name="isLast">Leaves P stale, which saves most of the work.</param>
    public void Step(in Matrix<T> system, in Matrix<T> gain, bool isLast)
    {
        Matrix<T> pB = _costTimesSystem.ColumnBlock(_n, _m);
        if (_isTerminal)
        {
            WeighRows(system);
        }
        else if (isLast)
        {
            MatrixProduct<T>.Multiply(_cost, system.ColumnBlock(_n, _m), pB);
        }
        else
        {
            MatrixProduct<T>.Multiply(_cost, system, _costTimesSystem);
        }

        MatrixProduct<T>.Multiply(system.Transposed, pB, _equations.Transposed);
        _equations.Span.CopyTo(_coupling.Span);
        SolveForGain(gain);
        _isTerminal = false;
        if (!isLast)
        {
            MatrixProduct<T>.MultiplyLower(system.ColumnBlock(0, _n).Transposed, _costTimesSystem.ColumnBlock(0, _n), _cost);
            FinishCost();
        }
    }

    /// <summary>From the lower triangle of AᵀPA to the whole of Q + AᵀPA − (BᵀPA)ᵀ·K.</summary>
    private void FinishCost()
    {
        nint n = _n, width = n + _m;
        T* cost = _cost.Data;
        for (T* coupling = _coupling.Data, gain = _equations.Data, end = gain + (_m * width); gain < end; gain += width, coupling += width)
        {
            for (nint i = 0; i < n; i++)
            {
                MatrixProduct<T>.AddScaled(-coupling[i], gain, cost + (i * n), (int)i + 1);
            }
        }

        _cost.MirrorLower();
        for (nint i = 0; i < n; i++)
        {
            cost[i * (n + 1)] += stateWeights[i];
        }
    }

    private void WeighRows(Matrix<T> system)
    {
        for (int i = 0; i < _n; i++)
        {
            T weight = stateWeights[i];
            T* from = system.Row(i), to = _costTimesSystem.Row(i);
            for (int j = 0; j < system.Columns; j++)
            {
                to[j] = weight * from[j * system.ColumnStride];
            }
        }
    }

    /// <summary>Gauss-Jordan elimination on [BᵀPA | R + BᵀPB]. The right block is positive definite, so it needs no pivoting.</summary>
    private void SolveForGain(in Matrix<T> gain)
    {
        int n = _n, m = _m;
        for (int j = 0; j < m; j++)
        {
            _equations[j, n + j] += inputWeights[j];
        }

        for (int j = 0; j < m; j++)
        {
            T* pivot = _equations.Row(j);
            T inverse = 1 / pivot[n + j];
            for (int k = 0; k < n + m; k++)
            {
                pivot[k] *= inverse;
            }

            for (int other = 0; other < m; other++)
            {
                if (other != j)
                {
                    MatrixProduct<T>.AddScaled(-_equations[other, n + j], pivot, _equations.Row(other), n + m);
                }
            }
        }

        _equations.ColumnBlock(0, n).CopyTo(gain);
    }
}
