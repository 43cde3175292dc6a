namespace Sets.Nodes;

/// <summary>A command of one robot's own, which makes a file out of others. It takes the robot's parameters and <c>--json</c>.</summary>
/// <param name="robot">Whose it is.</param>
/// <param name="name">As it is typed.</param>
/// <param name="description">For the help.</param>
/// <param name="run">Does the work, and says whether it went well.</param>
public sealed class Tool(RobotKind robot, string name, string description, Func<ToolRun, bool> run)
{
    /// <summary>What the help calls the files that it takes.</summary>
    public required (string Name, string Description) Files { get; init; }

    /// <summary>Its <c>--out</c>.</summary>
    public required (string Default, string Description) Output { get; init; }

    internal RobotKind Robot => robot;

    internal string Name => name;

    internal string Description => description;

    internal Func<ToolRun, bool> Run => run;
}

/// <summary>One run of a <see cref="Tool"/>.</summary>
public sealed class ToolRun
{
    private readonly NodeSetup _setup;
    private readonly string _output;

    internal ToolRun(NodeSetup setup, string output, string commandLine, IReadOnlyList<string> files)
    {
        _setup = setup;
        _output = output;
        CommandLine = commandLine;
        Files = files;
    }

    public string CommandLine { get; }

    public IReadOnlyList<string> Files { get; }

    /// <summary>Printed at the end.</summary>
    public JsonObject Summary { get; } = [];

    /// <summary><c>sim.seed</c>.</summary>
    public int Seed => _setup.Robot.Sim.Seed;

    /// <summary>The robot under the user's parameters.</summary>
    public T Configure<T>(Func<Declarations, T> create)
        where T : Robot => _setup.Kind.Create(_setup.Parameters, create);

    /// <summary>As a simulation would have it.</summary>
    public Noise CreateNoise() => new(Seed, _setup.Robot.Sim.Noise, _setup.Robot.Sim.ParameterError);

    /// <summary>Tells the user of something that the result rests on, in the log.</summary>
    public void Warn(string note) => _setup.Log.Warning("{Note:l}", note);

    public BagReader OpenBag(string path) => new(path, _setup);

    /// <summary>Writes the output, whole or not at all, and returns its full path.</summary>
    public string Write(string text)
    {
        WholeFile.Write(_output, writer => writer.Write(text));
        return Path.GetFullPath(_output);
    }
}
