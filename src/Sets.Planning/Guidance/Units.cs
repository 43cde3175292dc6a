namespace Sets.Planning.Guidance;

/// <summary>
/// The size of each state, so that metres do not outvote radians a second: half its range, π for an angle, or else as far as the inputs
/// can move it.
/// </summary>
internal sealed class Units
{
    /// <summary>The most steps over which the inputs' reach is summed.</summary>
    private const int MostSteps = 300;

    private readonly Model _model;
    private readonly int _n, _m, _horizon;
    private readonly double[] _response, _next;

    public Units(Model model, int horizon)
    {
        _model = model;
        _n = model.DynamicStateCount;
        _m = model.Inputs.Count;
        _horizon = horizon;
        Min = new double[_n];
        Max = new double[_n];
        Size = new double[_n];
        Positions = [.. Enumerable.Range(0, _n).Where(i => model.States[i].IsPosition)];
        _response = new double[_n];
        _next = new double[_n];
    }

    /// <summary>The model's <see cref="Model.Range"/> for this search.</summary>
    public double[] Min { get; }

    public double[] Max { get; }

    public double[] Size { get; }

    public int[] Positions { get; }

    /// <summary>The largest size of a position; 1 if there is none.</summary>
    public double Span { get; private set; }

    public void ReadRanges()
    {
        for (int i = 0; i < _n; i++)
        {
            (Min[i], Max[i]) = _model.Range(i);
        }
    }

    /// <param name="system">[A B], with the inputs in half ranges.</param>
    public void Measure(ReadOnlySpan<double> system)
    {
        Array.Clear(Size);
        for (int j = 0; j < _m; j++)
        {
            AddReach(system, j);
        }

        // A vehicle at rest cannot move sideways, but it can turn and then go as far that way.
        double farthest = 0;
        foreach (int i in Positions)
        {
            farthest = Math.Max(farthest, Size[i]);
        }

        Span = Positions.Length > 0 ? 0 : 1;
        for (int i = 0; i < _n; i++)
        {
            bool isPosition = _model.States[i].IsPosition;
            double half = (Max[i] - Min[i]) / 2, reach = isPosition ? farthest : Size[i];
            Size[i] = _model.IsAngle[i] ? Math.PI : half > 0 && double.IsFinite(half) ? half : reach is > 1e-9 and < 1e9 ? reach : 1;
            Span = isPosition ? Math.Max(Span, Size[i]) : Span;
        }
    }

    /// <summary>Adds Σ|Aᵏ·b|, which is the most that one input can do to each state.</summary>
    private void AddReach(ReadOnlySpan<double> system, int input)
    {
        int width = _n + _m;
        for (int i = 0; i < _n; i++)
        {
            _response[i] = system[(i * width) + _n + input];
        }

        for (int k = Math.Min(_horizon, MostSteps); k > 0; k--)
        {
            for (int i = 0; i < _n; i++)
            {
                Size[i] += Math.Abs(_response[i]);
                _next[i] = Dense.Dot(system.Slice(i * width, _n), _response);
            }

            _next.CopyTo(_response, 0);
        }
    }
}
