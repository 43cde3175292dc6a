namespace Sets.Planning.Search;

/// <summary>What paths are ranked by: arriving, and the sooner the better; then being complete; then reward.</summary>
/// <param name="Earned">With the terminal reward and the progress, if it is complete.</param>
/// <param name="Steps">Its safe steps.</param>
/// <param name="IsComplete">Whether it arrives, or reaches the horizon where a plan may end.</param>
/// <param name="HasArrived">Whether it ends at a goal.</param>
internal readonly record struct Standing(double Earned, int Steps, bool IsComplete, bool HasArrived)
{
    /// <summary>A tie keeps the earlier plan, so that equal plans do not take turns.</summary>
    public bool IsBetterThan(in Standing other) =>
        !double.IsNaN(Earned)
        && (HasArrived != other.HasArrived ? HasArrived
            : HasArrived && Steps != other.Steps ? Steps < other.Steps
            : IsComplete != other.IsComplete ? IsComplete
            : Earned > other.Earned + 1e-9 || (Earned >= other.Earned && Steps > other.Steps));
}
