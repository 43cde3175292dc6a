namespace Sets.Planning.Exploration;

/// <summary>Cuts the state space into regions of position, and those into cells of the angles and the branching states.</summary>
internal sealed class Cells(Model model, Guide guide)
{
    /// <summary>About how many regions there are, and the cells across a branching state's range and round an angle.</summary>
    private const double Regions = 600, BranchingBins = 5, AngleBins = 9;

    private readonly double[] _coarse = new double[model.DynamicStateCount], _fine = new double[model.DynamicStateCount];

    /// <summary>A model that names no position has regions of the states that do not branch, or else of them all.</summary>
    public void Measure()
    {
        double[] size = guide.Units.Size;
        bool hasPositions = guide.Units.Positions.Length > 0, allBranch = !model.IsBranching.AsSpan().Contains(false);
        double axes = 0, logVolume = 0;
        for (int i = 0; i < size.Length; i++)
        {
            _coarse[i] = (hasPositions ? model.IsPosition[i] : allBranch || !model.IsBranching[i]) ? 1 : 0;
            axes += _coarse[i];
            logVolume += _coarse[i] * Math.Log(2 * size[i]);
        }

        // Positions share a unit, so their cells are cubes.
        double bins = Math.Max(Math.Pow(Regions, 1 / axes), BranchingBins), perMetre = bins / Math.Exp(logVolume / axes);
        for (int i = 0; i < size.Length; i++)
        {
            _coarse[i] *= hasPositions ? perMetre : bins / (2 * size[i]);
            double across = model.IsAngle[i] ? AngleBins : model.IsBranching[i] ? BranchingBins : 0;
            _fine[i] = _coarse[i] > 0 ? _coarse[i] : across / (2 * size[i]);
        }
    }

    /// <param name="state">The state.</param>
    /// <param name="salt">Whatever else tells two apart.</param>
    public long Region(ReadOnlySpan<double> state, long salt) => Hash(state, _coarse, 1, salt);

    /// <param name="state">The state.</param>
    /// <param name="zoom">How many times smaller than at first the cells are.</param>
    /// <param name="salt">Whatever else tells two apart.</param>
    public long Cell(ReadOnlySpan<double> state, double zoom, long salt) =>
        Hash(state, _fine, zoom, salt + BitConverter.DoubleToInt64Bits(zoom));

    private long Hash(ReadOnlySpan<double> state, double[] perUnit, double zoom, long salt)
    {
        long hash = new SplitMix(salt).NextInt64();
        for (int i = 0; i < perUnit.Length; i++)
        {
            if (perUnit[i] > 0)
            {
                double value = model.IsAngle[i] ? Lane.Wrap<Scalar>(state[i]).Value : state[i];
                hash = (hash + (long)Math.Floor((value * perUnit[i] * zoom) + 0.5)) * 0x2545F4914F6CDD1D;
                hash ^= hash >>> 29;
            }
        }

        return hash;
    }
}
