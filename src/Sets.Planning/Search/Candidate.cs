namespace Sets.Planning.Search;

/// <summary>A plan that has been rolled out, with what it is ranked by.</summary>
internal sealed class Candidate(Problem problem)
{
    public Plan Plan { get; } = new(problem.Model, problem.Options.Horizon);

    public Standing Standing { get; set; }

    /// <summary>Rolls the first of the plan's inputs out from the start, in scalar doubles, and ranks the result.</summary>
    public void RollOut(int steps) => Standing = problem.RollOut(Plan, steps);

    public void CopyFrom(Candidate other)
    {
        Plan.CopyFrom(other.Plan);
        Standing = other.Standing;
    }
}
