namespace Sets.Planning.Expansion;

/// <summary>A segment's controllability matrix C, whose block k is A₍ₗ₋₁₎⋯A₍ₖ₊₁₎·Bₖ, and the spectrum of its Gramian C·Cᵀ.</summary>
internal sealed class Gramian<T>(Workspace<T> workspace, LinearModel<T> linear, int n, int m)
    where T : unmanaged, ILane<T>
{
    private readonly Matrix<T> _gramian = workspace.Matrix(n, n), _transition = workspace.Matrix(n, n), _next = workspace.Matrix(n, n);

    public Matrix<T> Controllability { get; } = workspace.Matrix((long)linear.Steps * m, n).Transposed;

    public SymmetricEigen<T> Spectrum { get; } = new(workspace, n);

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
            for (int k = last - 1; k >= 0; k--)
            {
                MatrixProduct<T>.Multiply(A(0), Block(k + 1), Block(k));
            }
        }

        MatrixProduct<T>.MultiplySymmetric(Controllability, Controllability.Transposed, _gramian);
        for (int i = 0; Units is { } units && i < n; i++)
        {
            for (int j = 0; j < n; j++)
            {
                _gramian[i, j] *= 1 / (units[i] * units[j]);
            }
        }

        Spectrum.Solve(_gramian);
    }

    private void FillTimeVarying(int last)
    {
        Matrix<T> transition = _transition, next = _next;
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

    private Matrix<T> A(int k) => linear.System(k).ColumnBlock(0, n);

    private Matrix<T> B(int k) => linear.System(k).ColumnBlock(n, m);

    private Matrix<T> Block(int k) => Controllability.ColumnBlock(k * m, m);
}
