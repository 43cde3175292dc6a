namespace Sets.Planning.Inspection;

/// <summary>A direction in which the inputs can move the state.</summary>
/// <param name="Eigenvalue">λ: an input of unit energy moves the state √λ along it.</param>
/// <param name="Direction">The unit eigenvector, with its largest entry positive.</param>
internal sealed record Mode(double Eigenvalue, double[] Direction);

/// <summary>The spectrum of the controllability Gramian of a branch's first segment, by the search's own kernels.</summary>
internal sealed class GramianSpectrum
{
    /// <summary>A mode weaker than this share of the strongest is the eigen-solver's rounding.</summary>
    private const double Negligible = 1e-12;

    private readonly Workspace<Scalar> _workspace = new();
    private readonly Linearizer<Scalar, Scalar> _linearizer;
    private readonly Gramian<Scalar> _gramian;

    public GramianSpectrum(Model model, PlannerOptions options)
    {
        bool isTimeVarying = options.Linearization == Linearization.TimeVarying;
        var linear =
            new LinearModel<Scalar>(_workspace, model.DynamicStateCount, model.Inputs.Count, options.StepsPerSegment, isTimeVarying);
        _linearizer = new(_workspace, new LaneModel<Scalar>(model), linear);
        _gramian = new Gramian<Scalar>(_workspace, linear);
    }

    /// <summary>The controllable modes at a state, strongest first.</summary>
    public Mode[] At(ReadOnlySpan<double> state, ReadOnlySpan<double> lastInput)
    {
        _linearizer.Linearize(Scalar.Of(state), Scalar.Of(lastInput), 0, 0, new Scalar[lastInput.Length]);
        _gramian.Compute();
        Mode[] modes = [.. Enumerable.Range(0, _gramian.Spectrum.Values.Rows).Select(ModeOf).OrderByDescending(mode => mode.Eigenvalue)];
        GC.KeepAlive(_workspace);
        return Array.FindAll(modes, mode => mode.Eigenvalue > Negligible * modes[0].Eigenvalue);
    }

    private Mode ModeOf(int index)
    {
        double[] direction = [.. _gramian.Spectrum.Vectors.RowBlock(index, 1).Span.ToArray().Select(entry => entry.Value)];
        double sign = direction.MaxBy(Math.Abs) < 0 ? -1 : 1;
        return new Mode(_gramian.Spectrum.Values[index].Value, Array.ConvertAll(direction, entry => sign * entry));
    }
}
