using Serilog.Events;

namespace Sets.Workbench;

/// <summary>
/// A closed-loop simulation. Half of its value is for finishing the mission, and half is the reward over <c>sim.duration</c>.
/// </summary>
/// <param name="kind">The robot.</param>
/// <param name="arguments">The user's own parameters.</param>
/// <param name="file">A parameter file on top of those, or null for none.</param>
internal sealed class ScenarioCase(RobotKind kind, RosArguments arguments, string? file) : StudyCase(file ?? "the simulation")
{
    private readonly RosArguments _scenario = arguments.With(file is null ? [] : [ParameterSource.FromFile(file)]);

    public override CaseInputs Inspect(RobotKind robot, LogEventLevel level)
    {
        using var setup = new NodeSetup(robot, _scenario, level);
        new LockStep(setup).Dispose();
        return new CaseInputs(setup);
    }

    public override ParameterSet ParametersOf(Candidate candidate)
    {
        using var setup = new NodeSetup(kind, arguments.With(candidate.Sources), Quiet);
        setup.RefuseUnknownParameters();
        return setup.Parameters;
    }

    public override Outcome Run(Candidate candidate, int seed)
    {
        // The plant keeps the starting values: a candidate with a narrower footprint does not get a narrower vehicle.
        RosArguments seeded = _scenario.With(Seeded("planner.seed", seed), Seeded("sim.seed", seed));
        var controller = new Candidate(candidate.Values.Where(value => value.Name.StartsWith("controller.", StringComparison.Ordinal)));
        using NodeSetup planner = new(kind, seeded.With(candidate.Sources), Quiet),
            plant = new(kind, seeded.With(controller.Sources), Quiet);
        using var run = new LockStep(planner, plant: plant);
        var judge = new Judge(plant.Robot);
        run.Planner.Cycled += judge.WatchRobot;
        run.Run();

        // The time that finishing saves earns in full, so sooner is better; the time after a crash or a landing earns nothing.
        bool hasFinished = run.Simulator.Robot.HasSucceeded;
        double duration = Math.Max(plant.Robot.Sim.Duration, judge.Seconds), saved = hasFinished ? duration - judge.Seconds : 0;
        double value = ((hasFinished ? 1 : 0) + ((judge.Earned + saved) / duration)) / 2;
        return new Outcome(run.Simulator.Violations.Count, Math.Min(value, 1), hasFinished, DeadlineShare(judge, planner.Robot));
    }
}
