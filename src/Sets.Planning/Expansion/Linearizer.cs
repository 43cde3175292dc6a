namespace Sets.Planning.Expansion;

/// <summary>
/// Fills a <see cref="LinearModel{T}"/> by forward differences in doubles, about a held nominal input ū. Time-varying, they are taken
/// along the nominal trajectory; else at its start.
/// </summary>
internal sealed unsafe class Linearizer<T, TSlim>(Workspace<T> workspace, LaneModel<T> model, LinearModel<TSlim> linear)
    where T : unmanaged, ILane<T>
    where TSlim : unmanaged, ILane<TSlim>
{
    private const double Probe = 1e-6;

    private readonly int _n = model.DynamicCount, _m = model.InputCount;
    private readonly Matrix<T> _state = workspace.Vector(model.StateCount), _next = workspace.Vector(model.StateCount);
    private readonly Matrix<T> _probed = workspace.Vector(model.StateCount), _drift = workspace.Vector(model.DynamicCount);

    /// <summary>If given, it takes the place of the model's nominal input.</summary>
    public double[]? TrimInput { get; init; }

    /// <param name="start">The segment's first state.</param>
    /// <param name="lastInput">The last input of the parent branch.</param>
    /// <param name="time">The segment's first.</param>
    /// <param name="part">Which part of the linear model's lanes to fill.</param>
    /// <param name="nominal">Receives ū.</param>
    public void Linearize(ReadOnlySpan<T> start, ReadOnlySpan<T> lastInput, T time, int part, Span<T> nominal)
    {
        if (TrimInput is null)
        {
            model.NominalInput(start, lastInput, nominal);
        }
        else
        {
            Lanewise.Broadcast(TrimInput, nominal);
        }

        model.Clip(nominal);
        for (int j = 0; j < _m; j++)
        {
            double inverse = model.HalfRange[j] > 0 ? 1 / model.HalfRange[j] : 0;
            Slim.Narrow((model.InputMin[j] - nominal[j]) * inverse, linear.Limits.Row(0) + j, part);
            Slim.Narrow((model.InputMax[j] - nominal[j]) * inverse, linear.Limits.Row(1) + j, part);
        }

        start.CopyTo(_state.Span);
        for (int k = 0; k < linear.SystemCount; k++)
        {
            Differentiate(start, nominal, time + (k * model.TimeStep), linear.System(k), part, hasMoved: k > 0);
            _next.Span[.._n].CopyTo(_state.Span);
        }
    }

    private void Differentiate(ReadOnlySpan<T> start, Span<T> input, T time, Matrix<TSlim> system, int part, bool hasMoved)
    {
        int n = _n;
        T* state = _state.Data, next = _next.Data, probed = _probed.Data, drift = _drift.Data;
        model.Advance(_state.Span, input, time, _next.Span);
        for (int i = 0; i < n; i++)
        {
            drift[i] = next[i] - start[i];
        }

        for (int j = 0; j < n + _m; j++)
        {
            ref T coordinate = ref j < n ? ref state[j] : ref input[j - n];
            T kept = coordinate;
            coordinate += j < n ? Probe : Probe * model.HalfRange[j - n];

            // Far from the origin a state rounds its probe, so divide by the step that was really taken.
            T inverse = j < n ? 1 / (coordinate - kept) : 1 / Probe;
            model.Advance(_state.Span, input, time, _probed.Span);
            coordinate = kept;
            TSlim* entry = system.Data + (j * system.ColumnStride);
            for (int i = 0; i < n; i++, entry++)
            {
                Slim.Narrow((probed[i] - next[i]) * inverse, entry, part);
            }

            for (int i = 0; hasMoved && j < n && i < n; i++)
            {
                drift[i] -= (probed[i] - next[i]) * inverse * (state[j] - start[j]);
            }
        }

        for (int i = 0; i < n; i++)
        {
            Slim.Narrow(drift[i], system.Data + ((n + _m) * system.ColumnStride) + i, part);
        }
    }
}
