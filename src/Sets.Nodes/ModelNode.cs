namespace Sets.Nodes;

/// <summary>Gives a model of your own a ROS 2 node, with the same loop, watchdog, parameters and topics as the built-in robots.</summary>
public static class ModelNode
{
    /// <summary>
    /// Runs the node until SIGINT or SIGTERM. It reads the state from <c>state</c> (sets_msgs/State) and publishes <c>~/plan</c>.
    /// With <c>--sim</c> it drives the model itself in lock step instead, with no network, and prints a summary as JSON.
    /// Unless <c>loop.stop_branch</c> names the model's stop, one is derived and checked, or the node warns that it has none.
    /// </summary>
    /// <param name="name">The node's default name.</param>
    /// <param name="createModel">Makes a new model each time.</param>
    /// <param name="options">The defaults of the <c>planner.*</c> parameters. The node replans once a branch, by default.</param>
    /// <param name="arguments">The command line: <c>--params-file</c>, <c>-p</c>, <c>-r</c> and ROS's other arguments.</param>
    /// <returns>The exit code: 0, or 1 for an unsafe simulation, or 2 for bad input, whose cause is on standard error.</returns>
    public static int Run(string name, Func<Model> createModel, PlannerOptions options, IReadOnlyList<string> arguments)
    {
        ArgumentNullException.ThrowIfNull(createModel);
        ArgumentNullException.ThrowIfNull(options);
        try
        {
            var parsed = RosArguments.Parse(arguments);
            if (parsed.Remaining.FirstOrDefault(argument => argument != "--sim") is { } unknown)
            {
                throw new BadInputException($"unknown argument '{unknown}'");
            }

            using var setup = new NodeSetup(KindOf(name, createModel, options), parsed);
            return parsed.Remaining.Count > 0 ? Simulate(setup) : Serve(setup);
        }
        catch (BadInputException refusal)
        {
            Console.Error.WriteLine($"{name}: {refusal.Message}");
            return 2;
        }
    }

    internal static RobotKind KindOf(string name, Func<Model> createModel, PlannerOptions options)
    {
        double step = createModel().TimeStep, period = Math.Min(options.BranchLength, Math.Max(options.Horizon / 2, 1)) * step;
        string defaults = ParameterFile.Write(
        [
            ("loop.period", period), ("loop.lead_time", period), ("loop.latency", step), ("sim.latency", 0.0),
            ("odometry.timeout", Math.Max(0.5, 3 * step)), ("sim.duration", Math.Min(3 * options.Horizon * step, 1e5)),
        ]);

        // No parameter changes the model, so the trials are run once, and a change does not hold up the watchdog.
        Lazy<ModelStop?>? stop = null;
        ModelStop? FindStop(ModelRobot robot) => (stop ??= new(robot.TryStops)).Value;
        return new RobotKind(name, defaults, p => new ModelRobot(p, createModel, FindStop)) { PlannerDefaults = options };
    }

    private static int Serve(NodeSetup setup)
    {
        NodeHost.RunPlanner(setup);
        return 0;
    }

    private static int Simulate(NodeSetup setup)
    {
        using var run = new LockStep(setup);
        run.Run();
        Console.WriteLine(run.Simulator.Summarize());
        return run.Simulator.HasSucceeded ? 0 : 1;
    }
}
