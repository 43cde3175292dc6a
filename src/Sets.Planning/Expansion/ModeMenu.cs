namespace Sets.Planning.Expansion;

/// <summary>Numbers the spectral branches: 0 is the nominal one, and then come each state's mode, both ways, at each scale.</summary>
internal sealed class ModeMenu
{
    private readonly (int Ordinal, double Amplitude)[] _branches;

    public ModeMenu(Model model, PlannerOptions options)
    {
        int[] all = [.. Enumerable.Range(0, model.DynamicStateCount)], marked = [.. all.Where(i => model.States[i].Branches)];
        BranchingStates = marked.Length > 0 ? marked : all;
        _branches =
        [
            (-1, 0),
            .. from scale in options.ModeScales
               from ordinal in Enumerable.Range(0, BranchingStates.Length)
               from sign in (int[])[1, -1]
               select (ordinal, sign * scale),
        ];
    }

    public int[] BranchingStates { get; }

    public int Count => _branches.Length;

    /// <summary>Which of <see cref="BranchingStates"/> a choice excites, or −1, and its signed scale.</summary>
    public (int Ordinal, double Amplitude) Decode(int choice) => _branches[Math.Max(choice, 0)];
}
