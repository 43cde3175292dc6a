namespace Sets.Planning.Kernels;

/// <summary>
/// The spectrum of a positive semidefinite matrix in each lane: Householder reduction to tridiagonal form, then the implicit QL iteration
/// with Wilkinson's shift. Eigenvalues are good to 1e-13 of the trace, or 1e-6 in floats, in no order.
/// </summary>
/// <remarks>
/// The tridiagonal form is stored last row first. A Gramian's reduction ends in its smallest entries, and starting from those takes 40%
/// fewer rotations. A lane that has converged is rotated by the exact identity, so its result does not depend on the other lanes.
/// </remarks>
internal sealed unsafe class SymmetricEigen<T>(Workspace<T> workspace, int n)
    where T : unmanaged, ILane<T>
{
    private const int MostIterations = 30;

    // An off-diagonal that counts as zero, and a number whose square root can safely be inverted.
    private readonly T _negligible = Slim.IsFloat<T>() ? 1e-7 : 1e-13, _tiny = Slim.IsFloat<T>() ? 1e-30 : 1e-120;
    private readonly Matrix<T> _offDiagonal = workspace.Vector(n), _betas = workspace.Vector(n), _scratch = workspace.Vector(n);

    public Matrix<T> Values { get; } = workspace.Vector(n);

    /// <summary>Row j is the unit eigenvector of value j.</summary>
    public Matrix<T> Vectors { get; } = workspace.Matrix(n, n);

    /// <summary>Solves, and overwrites, <paramref name="matrix"/>. Only its upper triangle is read.</summary>
    public void Solve(in Matrix<T> matrix)
    {
        T trace = _tiny;
        for (int i = 0; i < n; i++)
        {
            trace += matrix[i, i];
        }

        Scale(matrix.Span, 1 / trace);
        Tridiagonalize(matrix);
        AccumulateReflections(matrix);
        for (int top = 0; top < n - 1; top++)
        {
            for (int iteration = 0; iteration < MostIterations && Sweep(top); iteration++)
            {
            }
        }

        Scale(Values.Span, trace);
    }

    private static void Scale(Span<T> values, T factor)
    {
        foreach (ref T value in values)
        {
            value *= factor;
        }
    }

    /// <summary>
    /// Reflects by I − β·v·vᵀ to clear row k past its first off-diagonal entry, and leaves v there. Uses the upper triangle.
    /// </summary>
    private void Tridiagonalize(Matrix<T> a)
    {
        T* w = _scratch.Data;
        for (int k = 0; k < n; k++)
        {
            int count = n - k - 1;
            T* v = a.Row(k) + k + 1;
            Values[count] = a[k, k];
            if (count < 2)
            {
                _offDiagonal[count == 1 ? 0 : n - 1] = count == 1 ? v[0] : default;
                continue;
            }

            T squared = MatrixProduct<T>.Dot(v, v, count), norm = T.Sqrt(squared), alpha = T.Select(v[0] < 0, norm, -norm);
            T beta = (squared > _tiny) & (1 / (squared - (alpha * v[0])));
            _offDiagonal[count - 1] = alpha;
            _betas[k] = beta;
            v[0] -= alpha;

            // w = β·A·v − (β²/2)(vᵀ·A·v)·v, and then A −= v·wᵀ + w·vᵀ.
            for (int i = count - 1; i >= 0; i--)
            {
                T* row = a.Row(k + 1 + i) + k + 1;
                T scaled = beta * v[i], sum = row[i] * v[i];
                for (int j = i + 1; j < count; j++)
                {
                    sum = T.MultiplyAdd(row[j], v[j], sum);
                    w[j] = T.MultiplyAdd(row[j], scaled, w[j]);
                }

                w[i] = beta * sum;
            }

            MatrixProduct<T>.AddScaled(beta * -0.5 * MatrixProduct<T>.Dot(w, v, count), v, w, count);
            for (int i = 0; i < count; i++)
            {
                T* row = a.Row(k + 1 + i) + k + 1;
                T vi = -v[i], wi = -w[i];
                for (int j = i; j < count; j++)
                {
                    row[j] = T.MultiplyAdd(vi, w[j], T.MultiplyAdd(wi, v[j], row[j]));
                }
            }
        }
    }

    /// <summary>Multiplies the reflections out, last first, so that each touches only one corner block.</summary>
    private void AccumulateReflections(Matrix<T> a)
    {
        Matrix<T> q = Vectors;
        q.Span.Clear();
        for (int i = 0; i < n; i++)
        {
            q[n - 1 - i, i] = 1;
        }

        for (int k = n - 3; k >= 0; k--)
        {
            int count = n - k - 1;
            T* v = a.Row(k) + k + 1;
            MatrixProduct<T>.Apply(q.RowBlock(0, count).ColumnBlock(k + 1, count), v, _scratch.Data);
            for (int i = 0; i < count; i++)
            {
                MatrixProduct<T>.AddScaled(-_betas[k] * _scratch[i], v, q.Row(i) + k + 1, count);
            }
        }
    }

    /// <summary>One QL sweep up each lane's unreduced block that starts at <paramref name="top"/>. False if no lane has one.</summary>
    private bool Sweep(int top)
    {
        T* d = Values.Data, e = _offDiagonal.Data;
        T active = T.Abs(e[top]) > _negligible;
        if (!Lane.Any(active))
        {
            return false;
        }

        // inBlock[i]: the block reaches past row i.
        T* inBlock = _scratch.Data;
        T bottom = d[top], coupled = active;
        int last = top;
        for (; Lane.Any(coupled); coupled &= T.Abs(e[++last]) > _negligible)
        {
            inBlock[last] = coupled;
            bottom = T.Select(coupled, d[last + 1], bottom);
        }

        T half = (d[top + 1] - d[top]) * 0.5, squared = e[top] * e[top], root = T.Sqrt(T.MultiplyAdd(half, half, squared));
        T g = bottom - d[top] + (squared / (half + T.Select(half < 0, -root, root)));
        T sin = 1, cos = 1, shift = default, below = default;
        nint size = Vectors.Rows;
        T* vectors = Vectors.Data;
        for (int i = last - 1; i >= top; i--)
        {
            T on = inBlock[i], f = sin * e[i], b = cos * e[i];
            T length = T.Sqrt(T.MultiplyAdd(f, f, g * g)), inverse = 1 / length;
            T s = on & (f * inverse), c = T.Select(on, g * inverse, 1);
            T lower = d[i + 1] - shift, r = T.MultiplyAdd(d[i] - lower, s, c * (b + b));
            e[i + 1] = T.Select(on, below & length, e[i + 1]);
            shift = s * r;
            d[i + 1] = lower + shift;
            g = T.Select(on, T.MultiplyAdd(c, r, -b), g);
            sin = T.Select(on, s, 1);
            cos = c;
            below = on;

            T back = -s;
            T* first = vectors + (i * size), end = first + size;
            for (first = PairedProduct<T>.Rotate(first, end, c, s); first < end; first++)
            {
                T x = *first, y = first[size], cy = c * y;
                *first = T.MultiplyAdd(y, back, c * x);
                first[size] = T.MultiplyAdd(x, s, cy);
            }
        }

        d[top] -= shift;
        e[top] = T.Select(active, g, e[top]);
        return true;
    }
}
