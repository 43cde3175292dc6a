namespace Sets.Planning.Expansion;

/// <summary>
/// Numbers the spectral branches: 0 is the nominal one, and then come each state's mode, both ways, at each scale. Those are the axes of
/// the reachable ellipsoid. Any greater number seeds a random mixture of the modes.
/// </summary>
internal sealed class ModeMenu
{
    private readonly double[] _scales;

    public ModeMenu(Model model, PlannerOptions options)
    {
        BranchingStates = [.. Enumerable.Range(0, model.DynamicStateCount).Where(i => model.IsBranching[i])];
        _scales = [.. options.ModeScales];
    }

    public int[] BranchingStates { get; }

    /// <summary>The branches that are not mixtures.</summary>
    public int Count => 1 + (2 * BranchingStates.Length * _scales.Length);

    /// <summary>Writes, in one lane, how much of each branching state's mode a choice takes. The amplitudes start as zero.</summary>
    public void Decode<T>(int choice, Span<T> amplitudes, int lane)
        where T : unmanaged, ILane<T>
    {
        BranchKind kind = Branch.KindOf(choice);
        if (kind > BranchKind.Mixture)
        {
            return;
        }

        if (choice >= Count)
        {
            var random = new SplitMix(choice);
            double scale = _scales[random.Next(_scales.Length)] * (kind == BranchKind.Mixture ? random.NextScale(0.2, 5) : 1);
            foreach (ref T amplitude in amplitudes)
            {
                Slim.Set(ref amplitude, lane, scale * ((2 * random.NextDouble()) - 1));
            }
        }
        else if (choice > 0)
        {
            (int scale, int ordinal) = Math.DivRem((choice - 1) / 2, amplitudes.Length);
            Slim.Set(ref amplitudes[ordinal], lane, choice % 2 == 1 ? _scales[scale] : -_scales[scale]);
        }
    }
}
