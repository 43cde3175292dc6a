using Sets.Planning.Refinement;

namespace Sets.Planning;

/// <summary>What one search did.</summary>
/// <param name="Simulations">The rollouts that the paper's tree finished, and one for each horizon's worth of other work.</param>
/// <param name="PlannedSteps">Their safe dynamics steps: no idle lane, Jacobian probe or unfinished rollout.</param>
/// <param name="Seconds">The whole search, with the last rollout and its check.</param>
public readonly record struct SearchStatistics(long Simulations, long PlannedSteps, double Seconds)
{
    /// <summary>How the plan stands to the model's goals.</summary>
    public GoalStatus Goal { get; init; }

    /// <summary>The search's seconds when it first had a checked plan that arrives; null if it never did.</summary>
    public double? FirstArrivalSeconds { get; init; }
}

/// <summary>
/// Spectral Expansion Tree Search (Rivière, Lathrop and Chung, 2024), or one of its baselines, for one model. It allocates when it is
/// made, and not when it searches. It runs one search at a time.
/// </summary>
public sealed class Planner : IDisposable
{
    private readonly Problem _problem;
    private readonly Budget _budget;
    private readonly SharedSearch _search;
    private readonly ISearchStrategy _strategy;
    private readonly Crew _crew;
    private readonly Turns? _turns;
    private readonly Refiner? _refiner;
    private readonly int _mostGoals;
    private long _searches;

    /// <exception cref="ArgumentException">An option is out of range. The message names it.</exception>
    public Planner(Model model, PlannerOptions options)
    {
        ArgumentNullException.ThrowIfNull(model);
        ArgumentNullException.ThrowIfNull(options);
        options.Validate();
        _refiner = options.ScpIterations > 0 ? new Refiner(model, options) : null;
        _mostGoals = model.Goals.Count;
        _problem = new Problem(model, options);
        _budget = new Budget(options);
        _search = new SharedSearch(_problem, _budget);
        _strategy = options.Method switch
        {
            PlannerMethod.Sets or PlannerMethod.UdMcts or PlannerMethod.DpwMcts => new GuidedSearch(_problem),
            PlannerMethod.Mppi => new Mppi(_problem),
            _ => new PredictiveSampling(_problem),
        };
        _turns = options.IsAdaptive ? new Turns(_problem, _budget, _search, _strategy) : null;
        _crew = new Crew([.. Enumerable.Range(0, options.Threads).Select(thread => new Worker(_problem, _search, thread))]);
    }

    public Model Model => _problem.Model;

    public PlannerOptions Options => _problem.Options;

    /// <summary>The last search's larger tree, until the next search starts. A sampling method has none.</summary>
    internal NodePool? Tree => _turns?.Nodes?.Count > _strategy.Nodes?.Count ? _turns!.Nodes!.Link() : _strategy.Nodes;

    /// <summary>The nodes of both trees.</summary>
    internal int TreeSize => (_turns?.Nodes?.Count ?? 0) + (_strategy.Nodes?.Count ?? 0);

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
        CancellationToken cancellation = default) => Search(state, plan, lastInput, guess, Model.Goals, Options.TimeBudget, cancellation);

    /// <summary>The same, toward any goals, and with only some seconds of its time budget.</summary>
    internal SearchStatistics Search(
        ReadOnlySpan<double> state, Plan plan, ReadOnlySpan<double> lastInput, Plan? guess, IReadOnlyList<Goal?> goals, double seconds,
        CancellationToken cancellation)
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

        CheckGoals(goals);
        Array.Clear(_problem.Start);
        Take(state, Model.States, 0, nameof(state));
        if (!lastInput.IsEmpty)
        {
            Take(lastInput, Model.Inputs, state.Length, nameof(lastInput));
        }

        _problem.StopSteps = Model.CountStopSteps(state, _problem.Start.AsSpan(state.Length));
        _problem.Guess.CopyFrom(guess ?? _problem.Guess, guess is null ? int.MaxValue : 0);
        _budget.Reset(seconds, cancellation);
        int steps = Find(plan, goals);
        _problem.Start.AsSpan(0, state.Length).CopyTo(plan.State(0));
        plan.RollOut(Model, steps, Options.Discount);
        _refiner?.Refine(plan, _problem.Start.AsSpan(state.Length), Deadline.Of(seconds, _budget.Seconds, cancellation));
        _problem.AddProgress(plan);
        return new SearchStatistics(_budget.Simulations, _budget.PlannedSteps, _budget.Seconds)
        {
            Goal = _problem.Guide.Compass.Judge(plan),
            FirstArrivalSeconds = plan.HasArrived ? double.MinNumber(_turns?.FirstArrival ?? double.NaN, _budget.Seconds) : null,
        };
    }

    /// <summary>Writes the inputs of the best path, and returns how many there are.</summary>
    private int Find(Plan plan, IReadOnlyList<Goal?> goals)
    {
        long seed = new SplitMix(Options.Seed).NextInt64() + _searches++;
        _problem.Guide.Prepare(_problem.Start, goals, _budget.Limit, _budget.Cancellation);
        _search.Reset(seed);
        _strategy.Reset();
        _crew.Reset();
        if (_turns is not null)
        {
            plan.CopyFrom(_turns.Run(_crew, ~seed));
            return plan.Steps;
        }

        _search.Run(_crew, _strategy, long.MaxValue);
        _crew.First.Replay(_search.Best, plan);
        return _search.Best.Step;
    }

    /// <summary>
    /// Has the JIT compile the search for this model, with a short one from <paramref name="state"/>. Later plans are unchanged.
    /// </summary>
    public void WarmUp(ReadOnlySpan<double> state) => Rehearsal.Run(Model, Options, state);

    public void Dispose() => _crew.Dispose();

    private void CheckGoals(IReadOnlyList<Goal?> goals)
    {
        if (goals.Count > _mostGoals)
        {
            throw new ArgumentException($"The model has {goals.Count} goals, but had places for {_mostGoals} when the planner was made.");
        }

        for (int g = 0; g < goals.Count; g++)
        {
            if (goals[g]?.Terms[^1].State >= Model.DynamicStateCount)
            {
                throw new ArgumentException(
                    $"Goal {g} has more values than the model's {Model.DynamicStateCount} states before its counters.");
            }
        }
    }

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
