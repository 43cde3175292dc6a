using Sets.Planning.Refinement;

namespace Sets.Planning;

/// <summary>What one search did.</summary>
/// <param name="Simulations">The rollouts that were finished.</param>
/// <param name="PlannedSteps">Their safe dynamics steps: no idle lane, Jacobian probe or unfinished rollout.</param>
/// <param name="Seconds">The whole search, with the last rollout and its check.</param>
public readonly record struct SearchStatistics(long Simulations, long PlannedSteps, double Seconds);

/// <summary>
/// Spectral Expansion Tree Search (Rivière, Lathrop and Chung, 2024), or one of its baselines, for one model. It allocates when it is
/// made, and not when it searches. It runs one search at a time.
/// </summary>
public sealed class Planner : IDisposable
{
    private readonly Problem _problem;
    private readonly SharedSearch _search;
    private readonly Crew _crew;
    private readonly Refiner? _refiner;
    private long _searches;

    /// <exception cref="ArgumentException">An option is out of range. The message names it.</exception>
    public Planner(Model model, PlannerOptions options)
    {
        ArgumentNullException.ThrowIfNull(model);
        ArgumentNullException.ThrowIfNull(options);
        options.Validate();
        _problem = new Problem(model, options);
        _search = new SharedSearch(_problem);
        _refiner = options.ScpIterations > 0 ? new Refiner(model, options) : null;
        _crew = new Crew([.. Enumerable.Range(0, options.Threads).Select(thread => new Worker(_problem, _search, thread))]);
    }

    public Model Model => _problem.Model;

    public PlannerOptions Options => _problem.Options;

    /// <summary>The last search's tree, until the next search starts. A sampling method has none.</summary>
    internal NodePool? Tree => (_search.Strategy as GuidedSearch)?.Nodes;

    /// <summary>The last search's best value, each time that it changed.</summary>
    internal IReadOnlyList<(long Simulations, double Value)> Improvements => _search.Improvements;

    /// <summary>
    /// Searches until a budget is spent, nothing is left to try, or it is cancelled, and returns the best path so far: a complete one if
    /// any was found. The plan has been rolled out again in scalar doubles. Each search of a planner draws new random numbers.
    /// </summary>
    /// <param name="state">The start. It need not be safe, but every later state will be.</param>
    /// <param name="plan">Receives the plan. Its horizon must be that of the options.</param>
    /// <param name="lastInput">The input in force at the start; zero if empty.</param>
    /// <param name="guess">
    /// A plan that starts at or near <paramref name="state"/>, which becomes a branch. It may be <paramref name="plan"/>.
    /// </param>
    /// <param name="cancellation">Ends the search early. Nothing is thrown.</param>
    public SearchStatistics Search(
        ReadOnlySpan<double> state, Plan plan, ReadOnlySpan<double> lastInput = default, Plan? guess = null,
        CancellationToken cancellation = default)
    {
        ArgumentNullException.ThrowIfNull(plan);
        if (plan.Horizon != Options.Horizon || !plan.Fits(Model.States.Count, Model.Inputs.Count))
        {
            throw new ArgumentException($"The plan must be made for this model and a horizon of {Options.Horizon}.", nameof(plan));
        }

        if (Options.TimeBudget == 0 && Options.MaxSimulations == 0 && !cancellation.CanBeCanceled)
        {
            throw new ArgumentException("With no TimeBudget, no MaxSimulations and no way to cancel it, the search would not end.");
        }

        Array.Clear(_problem.Start);
        Take(state, Model.States, 0, nameof(state));
        if (!lastInput.IsEmpty)
        {
            Take(lastInput, Model.Inputs, state.Length, nameof(lastInput));
        }

        _problem.StopSteps = Model.CountStopSteps(state, _problem.Start.AsSpan(state.Length));
        _problem.Guess.CopyFrom(guess ?? _problem.Guess, guess is null ? int.MaxValue : 0);
        _search.Reset(new SplitMix(Options.Seed).NextInt64() + _searches++, cancellation);
        _crew.Run();
        _crew.First.Replay(_search.Best, plan);
        _problem.Start.AsSpan(0, state.Length).CopyTo(plan.State(0));
        plan.RollOut(Model, _search.Best.Step, Options.Discount);
        _refiner?.Refine(plan, _problem.Start.AsSpan(state.Length), Deadline.Of(Options.TimeBudget, _search.Seconds, cancellation));
        return new SearchStatistics(_search.Simulations, _search.PlannedSteps, _search.Seconds);
    }

    /// <summary>
    /// Has the JIT compile the search for this model, with a short one from <paramref name="state"/>. Later plans are unchanged.
    /// </summary>
    public void WarmUp(ReadOnlySpan<double> state)
    {
        // Two short branches, a small pool and a guess reach every part of the search.
        int branchLength = Math.Min(Options.StepsPerSegment, 3);
        PlannerOptions brief = Options with
        {
            Horizon = 2 * branchLength,
            BranchLength = branchLength,
            TimeBudget = Options.TimeBudget > 0 ? 1000 : 0,
            MaxSimulations = 80,
            MaxNodes = 64,
            MppiSamples = 8,
        };
        using var planner = new Planner(Model, brief);
        var plan = new Plan(Model, brief.Horizon);
        planner.Search(state, plan);

        // From an unsafe state the plan is empty, and an empty guess is never followed.
        plan.Steps = brief.Horizon;
        planner.Search(state, plan, guess: plan);
    }

    public void Dispose() => _crew.Dispose();

    private void Take(ReadOnlySpan<double> values, IReadOnlyList<Variable> variables, int offset, string name)
    {
        if (values.Length != variables.Count)
        {
            throw new ArgumentException($"The model needs {variables.Count} values, not {values.Length}.", name);
        }

        for (int i = 0; i < values.Length; i++)
        {
            _problem.Start[offset + i] = double.IsFinite(values[i])
                ? values[i]
                : throw new ArgumentException($"'{variables[i].Name}' is {values[i]}.", name);
        }
    }
}
