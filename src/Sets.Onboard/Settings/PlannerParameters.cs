namespace Sets.Onboard;

/// <summary>The <c>planner.*</c> and <c>loop.*</c> parameters. What a robot's file leaves out has the planner's own default.</summary>
internal static class PlannerParameters
{
    public static PlannerOptions Read(Declarations p, PlannerOptions d) => new()
    {
        Method = p.Choice<PlannerMethod>("planner.method", "How branches are made and chosen.", d.Method),
        Horizon = p.Integer("planner.horizon", "K: the steps in a plan.", new(1, 1e6), d.Horizon),
        BranchLength =
            p.Integer("planner.branch_length", "H: the steps in a branch; 0 follows the horizon.", new(0, 1e6), d.GivenBranchLength),
        OwnBranches = p.Flag("planner.own_branches", "False takes away every hand-written branch but the stop.", d.OwnBranches),
        Without = ReadWithout(p, d.Without),
        SegmentLength = p.Integer("planner.segment_length", "Steps between linearisations; 0 is once a branch.", new(0), d.SegmentLength),
        TimeBudget = p.Real("planner.time_budget", "Seconds a search; 0 is no limit.", new(0, 1e6), d.TimeBudget),
        MaxSimulations =
            p.Parameters.LongInteger("planner.max_simulations", "Simulations a search; 0 is no limit.", new(0), d.MaxSimulations).Value,
        MaxNodes = p.Integer("planner.max_nodes", "The size of the node pool.", new(2, 2e7), d.MaxNodes),
        Seed = p.Parameters.LongInteger("planner.seed", "Seeds the search.", null, d.Seed).Value,
        Threads = p.Integer("planner.threads", "Threads that share a search.", new(1, 64), d.Threads),
        VectorBits = p.Integer("planner.vector_bits", "64, 128, 256 or 512; 0 is the processor's widest.", new(0, 512), d.VectorBits),
        Discount = p.Real("planner.discount", "The discount of each step.", new(0, 1, excludesMin: true), d.Discount),
        Linearization = p.Choice<Linearization>("planner.linearization", "Once a segment, or at each step.", d.Linearization),
        ModeScales = p.Reals(
            "planner.mode_scales", "The sizes at which each mode is tried.", range: Interval.Positive, fallback: [.. d.ModeScales]),
        MixShare = p.Real("planner.mix_share", "The share of branches that mix the modes.", new(0, 1), d.MixShare),
        FeedbackSteps = p.Integer("planner.feedback_steps", "Riccati steps; 0 is no feedback.", new(0, 1000), d.FeedbackSteps),
        Backup = p.Choice<Backup>("planner.backup", "A node is worth its mean or its best return.", d.Backup),
        Exploration = p.Real("planner.exploration", "The weight of the exploration bonus.", new(0), d.Exploration),
        CompletionBonus = p.Real("planner.completion_bonus", "What reaching the horizon adds to a return.", new(0), d.CompletionBonus),
        RefineShare = p.Real("planner.refine_share", "The share of simulations that start on the best path.", new(0, 1), d.RefineShare),
        RejoinShare = p.Real("planner.rejoin_share", "The share that go on by the best path's choices.", new(0, 1), d.RejoinShare),
        BeamShare = p.Real(
            "planner.beam_share", "The share of simulations that start at the richest nodes of a depth.", new(0, 1), d.BeamShare),
        BeamReach = p.Integer("planner.beam_reach", "The branches in such a simulation.", new(1, 1e6), d.BeamReach),
        BeamCells = p.Reals(
            "planner.beam_cells", "For each state, how near nodes merge; 0 ignores it.", range: new(0), fallback: [.. d.BeamCells]),
        RepeatShare = p.Real("planner.repeat_share", "How often a rollout repeats its last branch.", new(0, 1), d.RepeatShare),
        OwnShare = p.Real("planner.own_share", "How often it otherwise takes one of the model's own branches.", new(0, 1), d.OwnShare),
        GridLevels = p.Integer("planner.grid_levels", "ud_*: the values of each input.", new(2, 101), d.GridLevels),
        WideningExponent = p.Real("planner.widening_exponent", "dpw_*: how fast a node widens.", new(0, 1, true), d.WideningExponent),
        MppiNoise = p.Real("planner.mppi_noise", "mppi: the noise, in half ranges.", Interval.Positive, d.MppiNoise),
        MppiTemperature = p.Real("planner.mppi_temperature", "mppi: the temperature.", Interval.Positive, d.MppiTemperature),
        MppiSamples = p.Integer("planner.mppi_samples", "mppi: simulations an iteration.", new(2, 10_000), d.MppiSamples),
        ScpIterations = p.Integer("planner.scp_iterations", "Convex refinements of each plan; 0 is none.", new(0, 1000), d.ScpIterations),
        ScpSmoothness = p.Real("planner.scp_smoothness", "SCP: the cost of a squared change of input.", new(0), d.ScpSmoothness),
    };

    public static LoopSettings ReadLoop(Declarations p, PlannerOptions planner)
    {
        double period = p.Real("loop.period", "Seconds from one search to the next.", new(0.001, 3600));
        double lead = p.Real("loop.lead_time", "Seconds from the start of a search until its plan is published.", new(0.001, 3600));

        // A time budget that would not fit lengthens the lead, as far as the period allows.
        return new LoopSettings(
            period,
            Math.Min(Math.Max(lead, planner.TimeBudget / LoopSettings.SearchShare), period),
            p.Real("loop.latency", "Seconds from publishing a plan until the robot acts on it.", new(0, 10)),
            p.Real("loop.watch_period", "The longest between two checks of the inputs and the plan, in seconds.", new(0.001, 60)),
            p.Flag("loop.accept_partial_plans", "Publish a safe plan that ends before the horizon."));
    }

    /// <summary>What only the model or the planner can find wrong, in the words of the parameters; or null.</summary>
    public static string? Problem(Robot robot)
    {
        try
        {
            Model model = robot.NewModel();
            CheckSize(model, robot.Planner);
            using var planner = new Planner(model, robot.Planner with { Threads = 1, MaxSimulations = 1 });
            return null;
        }
        catch (ArgumentException refusal)
        {
            string[] words = refusal.Message.Split(' ', 2);
            bool namesOption = words is [[>= 'A' and <= 'Z', ..], string rest] && rest.StartsWith("must", StringComparison.Ordinal);
            string option = System.Text.Json.JsonNamingPolicy.SnakeCaseLower.ConvertName(words[0]);
            return namesOption ? $"planner.{option} {words[1]}" : refusal.Message;
        }
    }

    private static SearchParts ReadWithout(Declarations p, SearchParts fallback)
    {
        const string Name = "planner.without";
        Dictionary<string, SearchParts> parts =
            Enum.GetValues<SearchParts>().Skip(1).ToDictionary(part => ParameterDeclarations.Spelling(part));
        string[] defaults =
            [.. parts.Where(part => part.Value != SearchParts.All && fallback.HasFlag(part.Value)).Select(part => part.Key)];
        return p.Parameters.Texts(Name, "The parts of the search to leave out.", defaults).Value.Aggregate(
            SearchParts.None,
            (all, word) => all | (parts.TryGetValue(word.Trim().ToLowerInvariant(), out SearchParts part)
                ? part
                : throw new BadInputException($"{Name}: '{word}' is not one of {string.Join(", ", parts.Keys)}")));
    }

    /// <summary>Values that are each within their range may still multiply to more memory than there is.</summary>
    private static void CheckSize(Model model, PlannerOptions options)
    {
        const int SimulationsPerThread = 16;
        long width = model.States.Count + model.Inputs.Count;
        long samples = options.Method == PlannerMethod.Mppi ? options.MppiSamples : 0;
        long bytes = options.Depth * sizeof(double) * ((options.Threads * SimulationsPerThread * width) + (samples * model.Inputs.Count));
        if (options.Horizon * width > InputLimits.PlanValues)
        {
            throw new BadInputException($"planner.horizon must be at most {InputLimits.PlanValues / width} for this robot");
        }

        if (bytes > InputLimits.SimulationBytes)
        {
            throw new BadInputException(
                $"the search would need {bytes >> 20} MiB, and the limit is {InputLimits.SimulationBytes >> 20}: "
                + "raise planner.branch_length, "
                + $"or lower planner.horizon{(samples > 0 ? ", planner.mppi_samples" : "")} or planner.threads");
        }
    }
}
