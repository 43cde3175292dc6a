namespace Sets.Planning.Refinement;

/// <summary>
/// Minimises Σ ½·zₖᵀWₖzₖ + gₖᵀzₖ + ½·ρ·|uₖ − uₖ₋₁|² under the dynamics of a <see cref="StagedProgram"/>, in time linear in its stages.
/// The cost from stage k on is ½·zₖᵀPzₖ + pᵀzₖ. With M = GₖᵀPGₖ, H = Mᵤᵤ + ρI and N = [Mᵤₓ −ρI], the best input is
/// uₖ = −H⁻¹·(N·zₖ₋₁ + (Gₖᵀp)ᵤ), which leaves P ← Wₖ₋₁ + diag(Mₓₓ, ρI) − NᵀH⁻¹N.
/// </summary>
internal sealed unsafe class RiccatiSweep(StagedProgram program)
{
    /// <summary>Keeps H positive for an input that costs nothing and moves nothing.</summary>
    private const double Regularizer = 1e-10;

    private readonly int _n = program.States, _m = program.Inputs, _size = program.Size;
    private readonly StageTable _cost = new(2, program.Size, program.Size), _vectors = new(2, program.Size);
    private readonly StageTable _coupling = new(1, program.Inputs, program.Size);
    private readonly StageTable _inverses = new(program.Horizon, program.Inputs, program.Inputs);
    private readonly StageTable _gains = new(program.Horizon, program.Inputs, program.Size);

    /// <summary>P. Add each stage's W to it before that stage is eliminated.</summary>
    public Span<double> Cost => _cost[0];

    /// <summary>Eliminates one stage's input. Go from the last stage, with <see cref="Cost"/> cleared, to the first.</summary>
    /// <returns>False if rounding has left H indefinite.</returns>
    public bool Eliminate(int stage)
    {
        Matrix<Scalar> dynamics = program.Dynamics.Matrix(stage);
        MatrixProduct<Scalar>.Multiply(_cost.Matrix(0), dynamics, _cost.Matrix(1));
        MatrixProduct<Scalar>.MultiplyLower(dynamics.Transposed, _cost.Matrix(1), _cost.Matrix(0));
        _cost.Matrix(0).MirrorLower();
        for (int j = 0; j < _m; j++)
        {
            Span<double> row = _cost.Row(0, _n + j), coupling = _coupling.Row(0, j);
            row[_n..].CopyTo(_inverses.Row(stage, j));
            _inverses.Row(stage, j)[j] += program.Smoothness + Regularizer;
            row[_n..].Clear();
            row.CopyTo(coupling);
            row.Clear();
            coupling[_n + j] = -program.Smoothness;
            row[_n + j] = program.Smoothness;
        }

        if (!Invert(stage))
        {
            return false;
        }

        MatrixProduct<Scalar>.Multiply(_inverses.Matrix(stage), _coupling.Matrix(0), _gains.Matrix(stage));
        for (int i = 0; i < _size; i++)
        {
            _cost.Row(0, i)[(i < _n ? _n : _size)..].Clear();
            for (int j = 0; j < _m; j++)
            {
                MatrixProduct<Scalar>.AddScaled(-_coupling.Row(0, j)[i], _gains.Matrix(stage).Row(j), _cost.Matrix(0).Row(i), _size);
            }
        }

        return true;
    }

    /// <summary>After every stage has been eliminated: replaces each gₖ by the minimiser's zₖ.</summary>
    public void Solve(StageTable vectors)
    {
        Span<double> point = _vectors[0];
        for (int k = program.Stages - 1; k >= 0; k--)
        {
            // Stage k's place holds p. It is left holding the part of −uₖ that does not depend on the stage before.
            MatrixProduct<Scalar>.Apply(program.Dynamics.Matrix(k).Transposed, vectors.Pointer(k), _vectors.Pointer(0));
            MatrixProduct<Scalar>.Apply(_inverses.Matrix(k), _vectors.Pointer(0) + _n, vectors.Pointer(k));
            if (k > 0)
            {
                MatrixProduct<Scalar>.AddScaled(1, _vectors.Pointer(0), vectors.Pointer(k - 1), _n);
                for (int j = 0; j < _m; j++)
                {
                    MatrixProduct<Scalar>.AddScaled(-point[_n + j], _gains.Matrix(k).Row(j), vectors.Pointer(k - 1), _size);
                }
            }
        }

        _vectors[1].Clear();
        for (int k = 0; k < program.Stages; k++)
        {
            ReadOnlySpan<double> before = k > 0 ? vectors[k - 1] : _vectors[1];
            before[.._n].CopyTo(point);
            for (int j = 0; j < _m; j++)
            {
                point[_n + j] = -vectors[k][j] - StagedProgram.Dot(_gains.Row(k, j), before);
            }

            MatrixProduct<Scalar>.Apply(program.Dynamics.Matrix(k), _vectors.Pointer(0), vectors.Pointer(k));
        }
    }

    /// <summary>Gauss-Jordan elimination in place. A positive definite matrix needs no pivoting.</summary>
    private bool Invert(int stage)
    {
        Span<double> h = _inverses[stage];
        int m = _m;
        for (int j = 0; j < m; j++)
        {
            double pivot = h[(j * m) + j];
            if (!(pivot > 0))
            {
                return false;
            }

            h[(j * m) + j] = 1;
            for (int column = 0; column < m; column++)
            {
                h[(j * m) + column] /= pivot;
            }

            for (int row = 0; row < m; row++)
            {
                if (row != j)
                {
                    double factor = h[(row * m) + j];
                    h[(row * m) + j] = 0;
                    MatrixProduct<Scalar>.AddScaled(-factor, _inverses.Matrix(stage).Row(j), _inverses.Matrix(stage).Row(row), m);
                }
            }
        }

        return true;
    }
}
