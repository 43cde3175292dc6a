using Serilog.Events;

namespace Sets.Workbench;

/// <summary>One scenario or bag that every candidate is tried on.</summary>
/// <param name="name">As the user gave it.</param>
internal abstract class StudyCase(string name)
{
    /// <summary>A poor candidate warns at every step. <c>--log-level</c> still shows that.</summary>
    public const LogEventLevel Quiet = LogEventLevel.Fatal;

    public string Name => name;

    /// <summary>
    /// Sets the case up under the starting values, so that whatever is wrong with it is not taken for a candidate's fault.
    /// </summary>
    /// <exception cref="BadInputException">It cannot be run.</exception>
    public abstract CaseInputs Inspect(RobotKind robot, LogEventLevel level);

    /// <summary>What the tuned file is made of: the candidate on top of the user's own parameters.</summary>
    public abstract ParameterSet ParametersOf(Candidate candidate);

    /// <exception cref="BadInputException">The candidate's values are not allowed together.</exception>
    public abstract Outcome Run(Candidate candidate, int seed);

    protected static ParameterSource Seeded(string parameter, int seed) => ParameterSource.FromAssignment($"{parameter}:={seed}");

    protected static double DeadlineShare(Judge judge, Robot robot) => judge.LongestSearch / robot.Loop.LeadTime;
}
