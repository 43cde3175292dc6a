namespace Sets.Nodes;

/// <summary>Writes a model's input for a state.</summary>
internal delegate void Feedback(Model model, ReadOnlySpan<double> state, double time, Span<double> input);

/// <summary>A way to stop a model, and what the log calls it.</summary>
internal sealed record ModelStop(string Name, Feedback Steer)
{
    public static ModelStop Nominal { get; } = new("its nominal input", RestFeedback.Nominal);

    public static ModelStop Branch(int branch) => new($"its own branch {branch}",
        (model, state, time, input) => model.Steer(branch, Scalar.Of(state), time, Scalar.Of(input)));

    /// <summary>What might stop a model: first what it has of its own, and then feedback that looks ever further ahead.</summary>
    public static IEnumerable<ModelStop> Candidates(Model model) =>
    [
        Nominal,
        .. Enumerable.Range(0, model.OwnBranchCount).Select(Branch),
        .. new (int Moves, int Doublings)[] { (1, 0), (2, 0), (3, 0), (6, 0), (6, 1), (6, 2), (6, 3), (6, 4), (6, 5) }.Select(reach =>
            new ModelStop("feedback derived from its dynamics", new RestFeedback(reach.Moves, reach.Doublings).Steer)),
    ];
}
