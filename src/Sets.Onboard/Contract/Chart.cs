namespace Sets.Onboard;

/// <summary>A report's chart of some of a snapshot's figures over time.</summary>
/// <param name="title">Its heading.</param>
/// <param name="unit">What the figures are measured in.</param>
/// <param name="figures">Their names. A <c>*</c> stands for any text.</param>
public sealed class Chart(string title, string unit, params IReadOnlyList<string> figures)
{
    /// <summary>A level to compare them with.</summary>
    public (string Name, double Value)? Level { get; init; }

    internal string Title => title;

    internal string Unit => unit;

    internal IReadOnlyList<string> Figures => figures;
}
