namespace Sets.Planning.Kernels;

/// <summary>
/// The gain that a few steps of the <see cref="RiccatiRecursion{T}"/> give for one system, in under half the work. It takes the inputs of
/// all N steps as the unknowns of one least-squares problem, whose matrix comes from the blocks Aᵏ·B that the Gramian has already.
/// </summary>
/// <remarks>
/// With D = [Aᴺ⁻¹B … B], block (i, j) of the Hessian H is that of DᵀQD plus block (i + 1, j + 1) of H, and then R is added. If Y is the
/// first block column of H⁻¹, and Xₖ the last k blocks of D times the first k of Y, then K = Σₖ XₖᵀQAᵏ.
/// </remarks>
internal sealed unsafe class CondensedGain<T>(Workspace<T> workspace, double[] stateWeights, double[] inputWeights, int steps)
    where T : unmanaged, ILane<T>
{
    private readonly int _n = stateWeights.Length, _m = inputWeights.Length, _size = steps * inputWeights.Length;

    // The transposes of Q·D and of Y.
    private readonly Matrix<T> _weighted = workspace.Matrix(steps * inputWeights.Length, stateWeights.Length);
    private readonly Matrix<T> _inverse = workspace.Matrix(inputWeights.Length, steps * inputWeights.Length);
    private readonly Matrix<T> _hessian = workspace.Matrix(steps * inputWeights.Length, steps * inputWeights.Length);
    private readonly Matrix<T> _term = workspace.Matrix(inputWeights.Length, stateWeights.Length);

    /// <param name="a">A.</param>
    /// <param name="controllability">It ends in D.</param>
    /// <param name="gain">Receives K. It has no gaps.</param>
    public void Solve(in Matrix<T> a, in Matrix<T> controllability, in Matrix<T> gain)
    {
        FillHessian(controllability.ColumnBlock(controllability.Columns - _size, _size));
        Factor();
        for (int j = 0; j < _m; j++)
        {
            Invert(j, _inverse.Row(j));
        }

        gain.Span.Clear();
        for (int count = _size; count > 0; count -= _m)
        {
            MatrixProduct<T>.Multiply(
                _weighted.RowBlock(_size - count, count).Transposed, _inverse.ColumnBlock(0, count).Transposed, _term.Transposed);
            MatrixProduct<T>.AddScaled(1, gain.Data, _term.Data, _m * _n);
            MatrixProduct<T>.Multiply(a.Transposed, _term.Transposed, gain.Transposed);
        }
    }

    /// <summary>Its lower triangle.</summary>
    private void FillHessian(in Matrix<T> blocks)
    {
        for (int i = 0; i < _n; i++)
        {
            T weight = stateWeights[i];
            nint step = blocks.ColumnStride, n = _n;
            for (T* from = blocks.Row(i), to = _weighted.Data + i, end = to + (_size * n); to < end; from += step, to += n)
            {
                *to = weight * *from;
            }
        }

        MatrixProduct<T>.MultiplyLower(_weighted, blocks, _hessian);
        for (int r = _size - _m - 1; r >= 0; r--)
        {
            MatrixProduct<T>.AddScaled(1, _hessian.Row(r + _m) + _m, _hessian.Row(r), r + 1);
        }

        for (int r = 0, j = 0; r < _size; r++, j = j + 1 < _m ? j + 1 : 0)
        {
            _hessian[r, r] += inputWeights[j];
        }
    }

    /// <summary>H = LᵀΔL. It leaves L below the diagonal, and Δ⁻¹ on it.</summary>
    private void Factor()
    {
        for (int p = _size - 1; p >= 0; p--)
        {
            T* pivot = _hessian.Row(p);
            T inverse = pivot[p] = 1 / pivot[p];
            for (int r = p - 1; r >= 0; r--)
            {
                T factor = pivot[r] * inverse;
                MatrixProduct<T>.AddScaled(-factor, pivot, _hessian.Row(r), r + 1);
                pivot[r] = factor;
            }
        }
    }

    private void Invert(int column, T* y)
    {
        new Span<T>(y, _size).Clear();
        y[column] = 1;
        for (int p = column; p >= 0; p--)
        {
            MatrixProduct<T>.AddScaled(-y[p], _hessian.Row(p), y, p);
            y[p] *= _hessian[p, p];
        }

        for (int p = 1; p < _size; p++)
        {
            y[p] -= MatrixProduct<T>.Dot(_hessian.Row(p), y, p);
        }
    }
}
