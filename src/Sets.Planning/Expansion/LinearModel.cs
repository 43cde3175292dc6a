namespace Sets.Planning.Expansion;

/// <summary>
/// The dynamics of one segment, linearised by forward differences about a held nominal input ū:
/// z⁺ = F(x̄ₖ, ū) + Aₖ·(z − x̄ₖ) + Bₖ·δu, with δu in half ranges. Time-varying, x̄ₖ is the nominal trajectory; else it is the start.
/// </summary>
internal sealed unsafe class LinearModel<T>
    where T : unmanaged, ILane<T>
{
    private const double Probe = 1e-6;

    private readonly LaneModel<T> _model;
    private readonly int _n, _m;
    private readonly Matrix<T> _points, _systems, _probed, _deviation;

    public LinearModel(Workspace<T> workspace, LaneModel<T> model, int steps, bool isTimeVarying)
    {
        _model = model;
        _n = model.DynamicCount;
        _m = model.InputCount;
        Steps = steps;
        IsTimeVarying = isTimeVarying;
        _points = workspace.Matrix(SystemCount + 1, model.StateCount);
        _systems = workspace.Matrix((long)SystemCount * _n, _n + _m);
        _probed = workspace.Vector(model.StateCount);
        _deviation = workspace.Vector(_n + _m);
        NominalInput = workspace.Vector(_m);
    }

    /// <summary>If given, it takes the place of the model's nominal input.</summary>
    public double[]? TrimInput { get; init; }

    public int Steps { get; }

    public bool IsTimeVarying { get; }

    public int SystemCount => IsTimeVarying ? Steps : 1;

    public Matrix<T> NominalInput { get; }

    /// <summary>[Aₖ Bₖ].</summary>
    public Matrix<T> System(int k) => _systems.RowBlock(IsTimeVarying ? k * _n : 0, _n);

    public void Linearize(ReadOnlySpan<T> start, ReadOnlySpan<T> lastInput, T time)
    {
        if (TrimInput is null)
        {
            _model.NominalInput(start, lastInput, NominalInput.Span);
        }
        else
        {
            Lanewise.Broadcast(TrimInput, NominalInput.Span);
        }

        _model.Clip(NominalInput.Span);
        start.CopyTo(Point(0));
        for (int k = 0; k < SystemCount; k++)
        {
            start[_n..].CopyTo(Point(k + 1)[_n..]);
            Differentiate(Point(k), time + (k * _model.TimeStep), Point(k + 1), System(k));
        }
    }

    /// <summary>Takes <paramref name="z"/> through step k, by an input of ū plus <paramref name="offset"/> half ranges.</summary>
    public void Advance(int k, T* z, T* offset)
    {
        int n = _n;
        T* point = _points.Row(IsTimeVarying ? k : 0), next = point + _points.RowStride, deviation = _deviation.Data;
        for (int i = 0; i < n; i++)
        {
            deviation[i] = z[i] - point[i];
        }

        for (int j = 0; j < _m; j++)
        {
            deviation[n + j] = offset[j];
        }

        MatrixProduct<T>.Apply(System(k), deviation, z);
        for (int i = 0; i < n; i++)
        {
            z[i] += next[i];
        }
    }

    private Span<T> Point(int k) => _points.RowBlock(k, 1).Span;

    private void Differentiate(Span<T> state, T time, Span<T> next, Matrix<T> system)
    {
        Span<T> input = NominalInput.Span, probed = _probed.Span[.._n];
        _model.Advance(state, input, time, next);
        for (int j = 0; j < _n + _m; j++)
        {
            ref T coordinate = ref j < _n ? ref state[j] : ref input[j - _n];
            T kept = coordinate;
            coordinate += j < _n ? Probe : Probe * _model.HalfRange[j - _n];

            // Far from the origin a state rounds its probe, so divide by the step that was really taken.
            T inverse = j < _n ? 1 / (coordinate - kept) : 1 / Probe;
            _model.Advance(state, input, time, _probed.Span);
            coordinate = kept;
            T* entry = system.Data + j;
            for (int i = 0; i < probed.Length; i++, entry += system.RowStride)
            {
                *entry = (probed[i] - next[i]) * inverse;
            }
        }
    }
}
