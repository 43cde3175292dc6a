namespace Sets.Planning.Expansion;

/// <summary>A segment's controllability matrix C, whose block k is A₍ₗ₋₁₎⋯A₍ₖ₊₁₎·Bₖ, and the spectrum of its Gramian C·Cᵀ.</summary>
internal sealed class Gramian<T>(Workspace<T> workspace, LinearModel<T> linear)
    where T : unmanaged, ILane<T>
{
    private readonly int _n = linear.StateCount, _m = linear.InputCount;
    private readonly Matrix<T> _gramian = workspace.Matrix(linear.StateCount, linear.StateCount);
    private readonly Matrix<T> _transitions = workspace.Matrix(2 * linear.StateCount, linear.StateCount);

    public Matrix<T> Controllability { get; } = workspace.Matrix((long)linear.Steps * linear.InputCount, linear.StateCount).Transposed;

    public SymmetricEigen<T> Spectrum { get; } = new(workspace, linear.StateCount);

    /// <summary>If given, the spectrum is that of the Gramian with each state in these units.</summary>
    public double[]? Units { get; init; }

    public void Compute()
    {
        int last = linear.Steps - 1;
        B(last).CopyTo(Block(last));
        if (linear.IsTimeVarying)
        {
            FillTimeVarying(last);
        }
        else
        {
            Matrix<T> a = A(0);
            for (int k = last - 1; k >= 0; k--)
            {
                MatrixProduct<T>.Multiply(a, Block(k + 1), Block(k));
            }
        }

        MatrixProduct<T>.MultiplyLower(Controllability, Controllability.Transposed, _gramian.Transposed);
        for (int i = 0; Units is { } units && i < _n; i++)
        {
            for (int j = i; j < _n; j++)
            {
                _gramian[i, j] *= 1 / (units[i] * units[j]);
            }
        }

        Spectrum.Solve(_gramian);
    }

    private void FillTimeVarying(int last)
    {
        Matrix<T> transition = _transitions.RowBlock(0, _n), next = _transitions.RowBlock(_n, _n);
        A(last).CopyTo(transition);
        for (int k = last - 1; k >= 0; k--)
        {
            MatrixProduct<T>.Multiply(transition, B(k), Block(k));
            if (k > 0)
            {
                MatrixProduct<T>.Multiply(transition, A(k), next);
                (transition, next) = (next, transition);
            }
        }
    }

    private Matrix<T> A(int k) => linear.System(k).ColumnBlock(0, _n);

    private Matrix<T> B(int k) => linear.System(k).ColumnBlock(_n, _m);

    private Matrix<T> Block(int k) => Controllability.ColumnBlock(k * _m, _m);
}
