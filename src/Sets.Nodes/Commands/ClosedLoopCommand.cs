namespace Sets.Nodes;

/// <summary>A command that runs a simulated robot, and then reports on the run.</summary>
internal abstract class ClosedLoopCommand : RobotCommand
{
    private readonly Option<bool> _json;
    private readonly Option<string?> _csv, _picture;

    protected ClosedLoopCommand(CommandLine line, string name, string description, RobotKind? defaultRobot = null)
        : base(line, name, description, defaultRobot)
    {
        _json = AddJsonFlag();
        _csv = AddOutput("--csv", "Writes the run, one row a step.");
        _picture = AddOutput("--picture", "Draws the run from above, as SVG.");
        Record = AddRecordOption();
    }

    protected Option<string?> Record { get; }

    /// <summary>Writes the files that were asked for, prints the summary, and returns the exit code.</summary>
    protected int Finish(ParseResult parsed, Simulator simulator, string? defaultPicture = null)
    {
        JsonObject summary = simulator.Summarize();
        if (parsed.GetValue(_csv) is { } csv)
        {
            WholeFile.Write(csv, simulator.Run.WriteCsv);
        }

        if ((parsed.GetValue(_picture) ?? defaultPicture) is { } picture)
        {
            string title = $"{KindOf(parsed).Name}: {simulator.World.Elapsed:F1} s, {simulator.Violations.Count} violations";
            WholeFile.Write(picture, writer => writer.Write(ScenePicture.ToSvg(simulator.Draw(), title)));
            summary["picture"] = Path.GetFullPath(picture);
        }

        Summary.Print(summary, parsed.GetValue(_json));
        return simulator.HasSucceeded ? ExitCode.Success : ExitCode.Failure;
    }
}
