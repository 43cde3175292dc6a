using System.Diagnostics;
using Serilog.Events;
using Sets.Ros.Bags;

namespace Sets.Nodes;

/// <summary>
/// This process is the simulated robot. It starts itself again as the planner node, which ends when its standard input closes.
/// </summary>
internal sealed class DemoCommand : ClosedLoopCommand
{
    /// <summary>Seconds for the planner to start and be discovered, on a slow computer.</summary>
    private const double StartPatience = 60;

    private readonly Option<int?> _plannerDomain = new("--planner-on-domain") { Hidden = true };

    public DemoCommand(CommandLine line)
        : base(line, "demo", "Runs the planner node and a simulated robot as two processes, over DDS on loopback.", line.Robots[0]) =>
        Add(_plannerDomain);

    protected override int Run(ParseResult parsed)
    {
        using NodeSetup setup = SetUpWithClock(parsed);
        setup.PrivateDomain = parsed.GetValue(_plannerDomain) ?? UnusedDomain();
        return parsed.GetValue(_plannerDomain) is null ? RunRobot(parsed, setup) : RunPlanner(setup, parsed.GetValue(Record));
    }

    /// <summary>Not the user's own domain, where a real robot may be listening; and another for each demo that runs at once.</summary>
    private static int UnusedDomain()
    {
        int domain = 20 + (Environment.ProcessId % 79);
        return Environment.GetEnvironmentVariable("ROS_DOMAIN_ID")?.Trim() == $"{domain}" ? 100 : domain;
    }

    private static int RunPlanner(NodeSetup setup, string? record)
    {
        using var orphaned = new CancellationTokenSource();
        Console.OpenStandardInput().CopyToAsync(Stream.Null).ContinueWith(_ => orphaned.Cancel(), TaskScheduler.Default);
        NodeHost.RunPlanner(setup, record, orphaned.Token);
        return ExitCode.Success;
    }

    /// <summary>In the current folder if that can be written.</summary>
    private static string DefaultPicture(string robot)
    {
        string name = $"{robot}_demo.svg";
        try
        {
            WholeFile.CheckWritable(name);
            return name;
        }
        catch (BadInputException)
        {
            return Path.Join(Directory.CreateTempSubdirectory("sets-").FullName, name);
        }
    }

    /// <summary>A demo that runs faster than life needs both processes on the simulator's clock, and leaves a search less time.</summary>
    private NodeSetup SetUpWithClock(ParseResult parsed)
    {
        NodeSetup setup = SetUp(parsed);
        double scale = setup.Robot.Sim.TimeScale == 1 ? setup.Robot.Sim.DemoTimeScale : setup.Robot.Sim.TimeScale;
        if (scale == 1)
        {
            return setup;
        }

        double available = LoopSettings.SearchShare * setup.Robot.Loop.LeadTime / scale, asked = setup.Robot.Planner.TimeBudget;
        double budget = asked > 0 ? Math.Min(asked, available) : available;
        string[] scaled = ["-p", "use_sim_time:=true", "-p", $"sim.time_scale:={scale}", "-p", $"planner.time_budget:={budget}"];
        setup.Dispose();
        return new NodeSetup(KindOf(parsed), RosArguments.Parse([.. Line.Arguments, .. scaled]), LogEventLevel.Warning);
    }

    private int RunRobot(ParseResult parsed, NodeSetup setup)
    {
        // The planner's process records, but a folder in use is this one's to refuse.
        if (parsed.GetValue(Record) is { } folder)
        {
            BagWriter.CheckFree(folder);
        }

        setup.RefuseUnknownParameters();
        NodeName planner = setup.Parameters.Node, name = new(planner.Name + "_sim", planner.Namespace);
        using var simulator = new Simulator(setup, name, planner.FullName, setup.Connect(name));
        using Process node = StartPlanner(setup.PrivateDomain!.Value);
        var waited = Stopwatch.StartNew();
        NodeHost.Run(signalled =>
        {
            using var stopping = CancellationTokenSource.CreateLinkedTokenSource(signalled);
            RunProgress.Show(
                simulator, setup, isLive: true, report => LiveRun.Run(simulator, setup, () => Supervise(report, stopping), stopping.Token));
        });

        node.StandardInput.Close();
        if (!node.WaitForExit(TimeSpan.FromSeconds(10)))
        {
            node.Kill();
        }

        return Finish(parsed, simulator, DefaultPicture(setup.Kind.Name));

        void Supervise(Action report, CancellationTokenSource stopping)
        {
            report();
            if (node.HasExited || (!simulator.HasHeardPlan && waited.Elapsed.TotalSeconds > StartPatience))
            {
                string what = node.HasExited ? "has ended" : $"does not answer. {simulator.Status.Reason}";
                setup.Log.Error("the planner node {What:l}", what);
                stopping.Cancel();
            }
        }
    }

    private Process StartPlanner(int domain)
    {
        string program = Environment.ProcessPath!;
        List<string> arguments = [.. Line.Arguments];
        arguments.InsertRange(arguments.IndexOf(Name) + 1, [_plannerDomain.Name, $"{domain}"]);
        if (Path.GetFileNameWithoutExtension(program) == "dotnet")
        {
            arguments.Insert(0, Environment.GetCommandLineArgs()[0]);
        }

        return Process.Start(new ProcessStartInfo(program, arguments) { RedirectStandardInput = true })!;
    }
}
