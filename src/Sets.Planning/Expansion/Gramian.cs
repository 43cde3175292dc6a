using Sets.Planning.Kernels;

namespace Sets.Planning.Expansion;

/// <summary>A segment's controllability matrix C, whose block k is A₍ₗ₋₁₎⋯A₍ₖ₊₁₎·Bₖ, and the spectrum of its Gramian C·Cᵀ.</summary>
internal sealed class Gramian<T>
    where T : unmanaged, ILane<T>
{
    private readonly int _n, _m;
    private readonly LinearModel<T> _linear;
    private readonly Matrix<T> _gramian, _transition, _nextTransition;

    public Gramian(Workspace<T> workspace, LinearModel<T> linear, int stateCount, int inputCount)
    {
        _linear = linear;
        _n = stateCount;
        _m = inputCount;
        Controllability = workspace.Matrix((long)linear.Steps * _m, _n).Transposed;
        _gramian = workspace.Matrix(_n, _n);
        _transition = workspace.Matrix(_n, _n);
        _nextTransition = workspace.Matrix(_n, _n);
        Spectrum = new SymmetricEigen<T>(workspace, _n);
    }

    public Matrix<T> Controllability { get; }

    public SymmetricEigen<T> Spectrum { get; }

    public void Compute()
    {
        int last = _linear.Steps - 1;
        B(last).CopyTo(Block(last));
        if (_linear.IsTimeVarying)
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
        Spectrum.Solve(_gramian);
    }

    private void FillTimeVarying(int last)
    {
        Matrix<T> transition = _transition, next = _nextTransition;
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

    private Matrix<T> A(int k) => _linear.System(k).ColumnBlock(0, _n);

    private Matrix<T> B(int k) => _linear.System(k).ColumnBlock(_n, _m);

    private Matrix<T> Block(int k) => Controllability.ColumnBlock(k * _m, _m);
}
