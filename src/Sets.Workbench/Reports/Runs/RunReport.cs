namespace Sets.Workbench;

/// <summary>Watches a node's cycles and makes a page of them. Its memory and the page's size are bounded, however long the run.</summary>
internal sealed class RunReport
{
    private readonly NodeSetup _setup;
    private readonly MapTracks _map;
    private readonly HazardTracks _hazards = new();
    private readonly ScanInput? _lidar;
    private readonly Frames? _frames;
    private readonly Gaps _gaps = new();
    private readonly FigureCharts _figures;
    private readonly Interventions _interventions = new();
    private readonly Track _searches = new(700_000), _statuses = new(60_000);
    private readonly Envelope _milliseconds = new(), _values = new();
    private List<(double Time, Snapshot World)> _recent = [];
    private double[] _command;
    private Trajectory? _plan;
    private RosTime? _clock;
    private double? _start;
    private double _time;
    private long _misses;
    private bool _hasSearched, _isSearchWanted;

    public RunReport(NodeSetup setup)
    {
        Model model = setup.Robot.NewModel();
        _setup = setup;
        _map = new MapTracks(setup.Robot);
        _figures = new FigureCharts(setup.Robot, model);
        Searches = new SearchViews(setup.Robot, model);
        _command = new double[model.Inputs.Count];
    }

    public RunReport(NodeSetup setup, PlannerNode watched)
        : this(setup)
    {
        _lidar = watched.Inputs.Scans;
        _frames = watched.Inputs.Frames;
        watched.KeepsTree = true;
        watched.Cycled += Add;
    }

    public SearchViews Searches { get; }

    /// <summary>What the legend calls the line through the snapshots, where no simulator drew the true one.</summary>
    public string Trail { get; init; } = "odometry";

    /// <summary>The time that the page calls 0. By default it is the first cycle's.</summary>
    public RosTime? Origin { get; init; }

    public void Add(Cycle cycle)
    {
        // Where a bag loops, the page's time runs on.
        double before = _time;
        _time += Math.Max(0, cycle.Time - (_clock ?? Origin ?? cycle.Time));
        _clock = cycle.Time;
        _start = _start ?? _time;
        _plan = cycle.Trajectory ?? _plan;
        _hasSearched |= cycle.Search is not null;
        string mode = ParameterDeclarations.Spelling(cycle.Mode);
        bool begins = NoteInterventions(cycle, mode, before);
        _statuses.Offer(_time, () => new JsonArray(mode, cycle.Reason), begins);
        BodyState? measured = _frames?.Odometry?.LastRead;
        BodyState? known = cycle.World is null ? measured : _setup.Robot.Describe(0, cycle.World.State);
        _gaps.Add(_time, _frames?.Misses > _misses ? known?.Planar : null);
        _misses = _frames?.Misses ?? 0;
        if (cycle.World is not { } world)
        {
            if (measured is not null)
            {
                _map.Add(_time, measured, begins);
            }

            return;
        }

        _hazards.Add(_time, world.Hazards, _lidar?.Returns, begins);
        _map.Add(_time, world, _plan, begins);
        _isSearchWanted |= begins;
        if (cycle.Search is { } search)
        {
            _milliseconds.Add(_time, 1000 * search.Statistics.Seconds);
            _values.Add(_time, search.Plan?.Value ?? double.NaN);
            _searches.Offer(_time, () => Searches.Describe(cycle, _command), _isSearchWanted);
            _isSearchWanted = false;
        }

        if (cycle.Command is { } command)
        {
            _figures.Add(_time, world, _command = command);
        }
    }

    public void AddViolations(IEnumerable<(double Time, string What)> violations)
    {
        foreach ((double time, string what) in violations)
        {
            _interventions.Note(InterventionKind.Violation, $"violation: {what}", time, time);
        }
    }

    /// <summary>Writes the page of a simulation, with the true path and its violations.</summary>
    public void Write(string path, Simulator simulator)
    {
        AddViolations(simulator.Violations);
        var truth = new Scene();
        simulator.Robot.Draw(truth, simulator.Run);
        _time = Math.Max(_time, simulator.World.Elapsed);
        Write(path, "simulation", simulator.Summarize(), truth);
    }

    /// <param name="path">The file.</param>
    /// <param name="what">What was run, for the heading.</param>
    /// <param name="summary">The command's own.</param>
    /// <param name="truth">The run as a simulator drew it, if one did.</param>
    public void Write(string path, string what, JsonObject summary, Scene? truth = null)
    {
        var run = new JsonObject
        {
            ["start"] = Json.Thousandths(_start ?? 0),
            ["end"] = Json.Thousandths(_time),
            ["trail"] = Trail,
            ["events"] = _interventions.ToJson(),
            ["unlisted"] = _interventions.Unlisted,
            ["gaps"] = _gaps.ToJson(),
            ["statuses"] = _statuses.ToJson(),
            ["searches"] = _searches.ToJson(),
            ["charts"] = Json.List(_figures.Charts(), chart => chart.ToJson()),
        };
        _hazards.WriteTo(run);
        _map.WriteTo(run, truth ?? new Scene());
        PlannerOptions options = _setup.Robot.Planner;
        string method =
            $"{ParameterDeclarations.Spelling(options.Method)}, {options.Horizon:N0} steps in branches of {options.BranchLength:N0}";
        var page = new Page($"{_setup.Kind.Name}: {what}", $"Planned by {method}, seed {options.Seed}.", summary) { Run = run };
        page.Add("The planner", "", PlannerCharts());
        page.Add("Parameters", "", new Listing("Every value in force, as a parameter file", _setup.Parameters.ToYaml()));
        page.Write(path);
    }

    private bool NoteInterventions(Cycle cycle, string mode, double before)
    {
        if (cycle.Mode is LoopMode.Planning)
        {
            return Override(cycle) is { } how && _interventions.Note(InterventionKind.Override, how, before, _time);
        }

        // Holding still until the first search ends is routine.
        return _hasSearched
            && _interventions.Note(InterventionKind.Fallback, cycle.Reason.Length > 0 ? $"{mode}: {cycle.Reason}" : mode, before, _time);
    }

    /// <summary>A command answers what the person asked for when its search began, so to lag behind them is no override.</summary>
    private string? Override(Cycle cycle)
    {
        const int MostRemembered = 4;
        if (cycle is not { World: { } world, Command: { } command })
        {
            return null;
        }

        LoopSettings loop = _setup.Robot.Loop;
        _recent.RemoveAll(earlier => _time - earlier.Time > loop.Period + loop.LeadTime + loop.Latency);
        bool isLagging = _recent.Exists(earlier => earlier.World.Intervention(command) is null);
        _recent = [.. _recent.Append((_time, world)).TakeLast(MostRemembered)];
        return isLagging ? null : world.Intervention(command);
    }

    private IEnumerable<LineChart> PlannerCharts()
    {
        var searches = new Series("search", _milliseconds.Points, _milliseconds.Points.Count < 50 ? SeriesStyle.Marked : SeriesStyle.Line);
        if (searches.Points.Count == 0)
        {
            yield break;
        }

        var deadline = new Series(
            "deadline", [(_start ?? 0, 1000 * _setup.Robot.Loop.LeadTime), (_time, 1000 * _setup.Robot.Loop.LeadTime)]);
        yield return new LineChart(
            "Planning time against the deadline",
            Axis.Time,
            new Axis("ms") { Includes = [0] },
            [searches, deadline with { Style = SeriesStyle.Reference }],
            "Measured on the computer that made this report. Its clock waited for each search; a robot's will not.");
        if (_values.Points.Count > 1)
        {
            yield return new LineChart(
                "Value of each plan", Axis.Time, new Axis("value"), [searches with { Name = "plan", Points = _values.Points }]);
        }
    }
}
