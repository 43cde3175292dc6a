namespace Sets.Nodes;

internal sealed class SimCommand : ClosedLoopCommand
{
    private readonly Option<bool> _live;
    private readonly Option<string?> _report;

    public SimCommand(CommandLine line)
        : base(line, "sim", "Runs the planner node and a simulated robot in one process, in lock step.")
    {
        _live = AddFlag("--live", "Runs only the simulated robot, as a ROS node in real time.");
        _report = AddReportOutput();
    }

    protected override int Run(ParseResult parsed)
    {
        using NodeSetup setup = SetUp(parsed);
        return parsed.GetValue(_live) ? RunLive(parsed, setup) : RunInLockStep(parsed, setup);
    }

    private int RunInLockStep(ParseResult parsed, NodeSetup setup)
    {
        using var recording = Recording.Of(setup, parsed.GetValue(Record));
        using var run = new LockStep(setup);
        recording?.Start();
        RunReport? page = parsed.GetValue(_report) is null ? null : new RunReport(setup, run.Planner) { Origin = LockStep.Origin };
        RunProgress.Show(run.Simulator, setup, isLive: false, report => run.Run(report));
        page?.Write(parsed.GetValue(_report)!, run.Simulator);
        return Finish(parsed, run.Simulator);
    }

    private int RunLive(ParseResult parsed, NodeSetup setup)
    {
        if (parsed.GetValue(_report) is not null)
        {
            throw new BadInputException("--report needs the planner, which --live does not run. Record the node, and report on a replay");
        }

        setup.RefuseUnknownParameters();
        NodeName name = Line.Ros.NameOf($"{setup.Kind.Name}_sim");
        string planner = setup.Robot.Sim.PlannerNode.Length > 0 ? setup.Robot.Sim.PlannerNode : setup.Kind.Name;
        using var recording = Recording.Of(setup, parsed.GetValue(Record));
        using var simulator = new Simulator(setup, name, planner, setup.Wrap(setup.Connect(name)));
        recording?.Start();
        NodeHost.Run(stopping =>
            RunProgress.Show(simulator, setup, isLive: true, report => LiveRun.Run(simulator, setup, report, stopping)));

        // Being told to stop, as ros2 launch does, is no failure.
        int exitCode = Finish(parsed, simulator);
        return simulator.IsOver || simulator.Violations.Count > 0 ? exitCode : ExitCode.Success;
    }
}
