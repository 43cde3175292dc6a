namespace Sets.Planning.Expansion;

/// <summary>
/// Gives each branching state its own mode: in order, each takes the one that moves it farthest among those not yet taken.
/// </summary>
/// <remarks>
/// A mode is the projection of the state's axis onto an eigenspace. So its sign is fixed (that state is positive), and equal eigenvalues
/// give the same modes whichever basis the solver found.
/// </remarks>
internal sealed unsafe class ModeSelector<T>(Workspace<T> workspace, int n, int[] branchingStates)
    where T : unmanaged, ILane<T>
{
    /// <summary>Eigenvalues this close, relatively, count as equal. It is well above the noise of a finite difference.</summary>
    private const double Equal = 1e-4;

    private readonly Matrix<T> _isEqual = workspace.Matrix(n, n), _taken = workspace.Matrix(branchingStates.Length, n);
    private readonly Matrix<T> _squares = workspace.Vector(n), _weights = workspace.Vector(n), _chosen = workspace.Vector(n);

    /// <summary>A reach below this share of the trace is rounding, not a mode.</summary>
    private static double Negligible => Slim.IsFloat<T>() ? 1e-6 : 1e-11;

    /// <summary>
    /// Writes the sum of a·v/√λ over the modes. Cᵀ·v/√λ is a mode's unit-energy input, and a is how much of it a lane wants.
    /// </summary>
    /// <param name="spectrum">The Gramian's spectrum.</param>
    /// <param name="amplitudes">a, for each branching state.</param>
    /// <param name="direction">The result.</param>
    /// <returns>The mask of the lanes that want some mode, where none that they want exists.</returns>
    public T Select(SymmetricEigen<T> spectrum, ReadOnlySpan<T> amplitudes, T* direction)
    {
        while (!amplitudes.IsEmpty && !Lane.Any(T.Abs(amplitudes[^1]) > 0))
        {
            amplitudes = amplitudes[..^1];
        }

        T negligible = MarkEqualValues(spectrum.Values.Data) * Negligible, wants = default, has = default;
        _chosen.Span.Clear();
        for (int o = 0; o < amplitudes.Length; o++)
        {
            T value = TakeMode(spectrum, o, negligible), isWanted = T.Abs(amplitudes[o]) > 0, exists = isWanted & (value > 0);
            MatrixProduct<T>.AddScaled(exists & (amplitudes[o] / T.Sqrt(value)), _taken.Row(o), _chosen.Data, n);
            wants = wants | isWanted;
            has = has | exists;
        }

        MatrixProduct<T>.Apply(spectrum.Vectors.Transposed, _chosen.Data, direction);
        return wants & ~has;
    }

    private T MarkEqualValues(T* values)
    {
        Matrix<T> isEqual = _isEqual;
        T trace = default;
        for (int i = 0; i < isEqual.Rows; i++)
        {
            trace += values[i];
            for (int j = 0; j <= i; j++)
            {
                isEqual[i, j] = isEqual[j, i] = (T.Abs(values[i] - values[j]) <= (values[i] + values[j]) * (Equal / 2)) & 1;
            }
        }

        return trace;
    }

    /// <summary>Fills row <paramref name="o"/> of the taken modes, as a unit vector in the eigenvectors' coordinates.</summary>
    /// <returns>Its eigenvalue, or NaN where there is no mode.</returns>
    private T TakeMode(SymmetricEigen<T> spectrum, int o, T negligible)
    {
        int size = _taken.Columns;
        T* axis = _taken.Row(o), values = spectrum.Values.Data, squares = _squares.Data, weights = _weights.Data;
        spectrum.Vectors.ColumnBlock(branchingStates[o], 1).CopyTo(_taken.RowBlock(o, 1).Transposed);
        for (int earlier = 0; earlier < o; earlier++)
        {
            T* mode = _taken.Row(earlier);
            MatrixProduct<T>.AddScaled(-MatrixProduct<T>.Dot(mode, axis, size), mode, axis, size);
        }

        for (int j = 0; j < size; j++)
        {
            squares[j] = axis[j] * axis[j];
        }

        MatrixProduct<T>.Apply(_isEqual.Transposed, squares, weights);
        T farthest = negligible, value = double.NaN, weight = 1;
        for (int j = 0; j < size; j++)
        {
            T reach = values[j] * weights[j], isFarther = reach > farthest;
            farthest = T.Select(isFarther, reach, farthest);
            value = T.Select(isFarther, values[j], value);
            weight = T.Select(isFarther, weights[j], weight);
        }

        T scale = 1 / T.Sqrt(weight);
        for (int j = 0; j < size; j++)
        {
            axis[j] = (T.Abs(values[j] - value) <= (values[j] + value) * (Equal / 2)) & (axis[j] * scale);
        }

        return value;
    }
}
